// One-line bugs, made by rule and picked by seed, so that nobody chooses them.
import fc from 'fast-check';

const RULES = [
  [/ < /g, ' <= '],
  [/ <= /g, ' < '],
  [/ > /g, ' >= '],
  [/ >= /g, ' > '],
  [/ [!=]==? /g, (found) => (found.includes('!') ? ' === ' : ' !== ')],
  [/ \+ /g, ' - '],
  [/ - /g, ' + '],
  [/ [+-] 1\b/g, ''],
  [/ && /g, ' || '],
  [/ \|\| /g, ' && '],
  [/\b0\b/g, '1'],
  [/\b1\b/g, '2'],
  [/ & this\._capacityMask/g, ''],
  [/#oldCache/g, '#cache'],
  [/#cache/g, '#oldCache'],
  // A whole assignment or call is left out.
  [/^\s*(?!var|let|const|return|throw|break|continue|yield|if|else|for)[\w#.[\]]+(?: [+<]*= |\(|\+\+|--).*;$/g, ';'],
];

/** `count` of all the bugs that the rules can plant in `source`. */
export function mutantsOf(source, { from, to, unused, skipped }, count, seed) {
  const blank = (text) => text.replace(/./g, ' ');
  const [start, end] = [source.indexOf(from), source.indexOf(to)];
  const open = (blank(source.slice(0, start)) + source.slice(start, end))
    .replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, blank)
    .replace(skipped ?? /^$/, blank);
  const lines = source.split('\n');
  const all = open.split('\n').flatMap((line, index) =>
    (unused.test(line) ? [] : RULES).flatMap(([pattern, replacement]) =>
      [...line.matchAll(pattern)].map(({ 0: found, index: at }) => {
        const text = typeof replacement === 'string' ? replacement : replacement(found);
        const changed = line.slice(0, at) + text + line.slice(at + found.length);
        const label = `${index + 1}: ${line.trim()}  ->  ${changed.trim()}`;
        return { label, source: () => lines.with(index, changed).join('\n') };
      }),
    ),
  );
  const picks = fc.noBias(fc.shuffledSubarray(all, { minLength: count, maxLength: count }));
  return fc.sample(picks, { seed, numRuns: 1 })[0];
}
