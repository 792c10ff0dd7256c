// Random old expressions, against the same expression on an unchecked object that stopped one call earlier.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { createInstrumenter } from 'istanbul-lib-instrument';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { outputOf, scratch } from '../support/helpers.js';
import { changes, initial } from './old.property.suite.ts';

const SEED = Number(process.env.SEED ?? 12);
const COUNT = Number(process.env.TRIALS ?? 20);

/** One of `forms`, in which each `<kind>` is filled with a random expression of that kind. */
const grammar = (tie, ...forms) =>
  fc.oneof(
    { maxDepth: 4, depthIdentifier: 'expression' },
    ...forms.map((form) =>
      fc
        .tuple(...form.split(/<(\w+)>/).map((part, at) => (at % 2 ? tie(part) : fc.constant(part))))
        .map((parts) => parts.join('')),
    ),
  );

const FORMS = {
  index: ['i', '0', '-1', 'i + 1', 'list[0]', 'self.n', '<number>', '<number> - 1', 'i % 2'],
  key: ['key', "'a'", "key + ''", '<item>?.tags[0]'],
  number: [
    'old(self).n',
    'old(self).size',
    'old(self).count()',
    'old(self).sum()',
    'old(self).map.size',
    'old(self).config.limits.most',
    '<numbers>.length',
    '<numbers>[<index>]',
    '<numbers>.at(<index>)',
    '<numbers>.indexOf(<index>)',
    '<item>?.id',
    '<item>.tags.length',
  ],
  numbers: ['old(self).numbers', 'old(list)', '<numbers>.slice(<index>)', 'old(self).items.map((item) => item.id)'],
  item: [
    'old(self).top()',
    'old(self).items[<index>]',
    'old(self).items.at(<index>)',
    'old(self).map.get(<key>)',
    'old(self).at(<index>)',
  ],
  other: [
    'old(self).has(<key>)',
    'old(self).map.has(<key>)',
    'old(self).set.has(<key>)',
    'old(self).config.owner?.name',
    'old(self).config',
    '<numbers>.includes(<index>)',
    '<numbers>.join()',
    '<numbers>.every((each) => each < <number>)',
    '[...old(self).map.keys()]',
    '<item>?.tags.includes(<key>)',
  ],
  any: ['<number>', '<numbers>', '<item>', '<other>', '[<any>, <any>]', 'i > 0 && <other>', '(i ? <number> : <item>)'],
};

const { any } = fc.letrec((tie) =>
  Object.fromEntries(Object.entries(FORMS).map(([kind, forms]) => [kind, grammar(tie, ...forms)])),
);
const call = fc.tuple(fc.nat(changes.length - 1), fc.nat(2), fc.constantFrom('a', 'b', 'c'));
// These write to `self`, and so are left out of the two forms that hide its state.
const writesSelf = (text) => /hit\(|least\(/.test(text);
const WRITERS = ['old(self).recent.get(key)', 'old(self).hit()', 'old(self).hit() + i', 'old(self).least()'];

/** Each would give the present on a copy. Where the condition always reaches it, its answer must be exact. */
const AROUND_COPY = ['arrow()', 'bound()', 'coins()', 'vault.total()', 'ages()', 'shelved()'].map(
  (query) => `old(self).${query}`,
);

/** These may run after the call, so an answer is right or comes with a warning. */
const { unsure } = fc.letrec((tie) => ({
  query: fc.constantFrom(...AROUND_COPY, 'old(self).least()', 'old(self).hit()'),
  unsure: grammar(
    tie,
    'i > 1 || <query>',
    '(i ? <query> : <query>)',
    '[i].map(() => <query>)',
    'old(self).plus(list)',
    'old(self).coinsPlus(list)',
    '[...old(self).crew].map((member) => member.age)',
    '[...old(self).crew.values()].map((member) => [member][0].age)',
    '[old(self).vault][0].total()',
  ),
}));

function trialsFor(seed) {
  const sampled = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
  const unsureTexts = sampled(unsure, COUNT / 2);
  const texts = [...WRITERS, ...AROUND_COPY, ...unsureTexts, ...sampled(any, COUNT)];
  return sampled(fc.array(call, { minLength: 6, maxLength: 6 }), texts.length).map((calls, at) => {
    const text = texts[at];
    const hasMovingOperand = /self\.n|list\[/.test(text);
    return { text, calls, hasMovingOperand, writesSelf: writesSelf(text), mayBeUnsure: unsureTexts.includes(text) };
  });
}

const codeOf = (trial) => `{ ...JSON.parse(${JSON.stringify(JSON.stringify(trial))}),
  condition: (self, i, key, list, seen) => seen.push(${trial.text}) > 0 }`;

const FIELDS = Object.keys(initial);
const STATE = `{ ${FIELDS.map((field) => `${field}: $.${field}`)} }`;
const RUN = 'i, key, list, seen, change';
const AROUND = '$.vault.put(i); for (const member of $.crew) member.age += i; shelves[$.shelf].push(i)';
const METHODS = [
  ['count', '', 'return $.items.length'],
  ['sum', '', 'let sum = 0; for (const each of $.numbers) sum += each; return sum'],
  ['top', '', 'return $.items.at(-1)'],
  ['at', 'i', 'return $.items[i]'],
  ['has', 'key', 'return $.map.has(key)'],
  ['hit', '', 'return ++$.hits + $.n'],
  ['least', '', 'return least($.numbers)'],
  ['coins', '', 'return $.vault.total()'],
  ['ages', '', 'return [...$.crew].reduce((sum, member) => sum + member.age, 0)'],
  ['shelved', '', 'return shelves[$.shelf].length'],
  ['plus', 'list', 'return list[0] + $.n'],
  ['coinsPlus', 'list', 'return list[0] + $.vault.total()'],
  ['dump', '', `return { ...${STATE}, shelf: shelves[$.shelf] }`],
  // `recent` always changes, as a condition must not write to what the call has left unchanged.
  [
    'run',
    RUN,
    `changes[change](${STATE}, i, key, list); $.n = i; $.recent.entries.set($.recent.entries.size, 0); ${AROUND}`,
  ],
];

const classWith = (prefix, decorator = '') =>
  `class Subject {
    ${FIELDS.map((field) => `${prefix}${field} = initial.${field}();`).join('\n')}
    ${prefix && FIELDS.map((field) => `get ${field}() { return $.${field}; }`).join('\n')}
    arrow = () => $.n + $.numbers.length;
    bound = this.sum.bind(this);
    get size() { return $.items.length; }
    ${METHODS.map(([name, list, body]) => `${name === 'run' ? decorator : ''} ${name}(${list}) { ${body}; }`).join('\n')}
  }`.replaceAll('$.', `this.${prefix}`);

const contractClass = `const Subject = contract(({ attr, ctor, getter, method }) => {
  ${FIELDS.map((field) => `attr('${field}');`).join('\n')}
  attr('arrow'); attr('bound');
  ctor().impl((self) => { self.arrow = () => $.n + $.numbers.length; self.bound = () => self.sum(); ${FIELDS.map((field) => `$.${field} = initial.${field}();`).join('\n')} });
  getter('size').impl((self) => $.items.length);
  ${METHODS.map(([name, list, body]) => `method('${name}').impl((self, ${list}) => { ${body}; })`).join(';\n')}.post(condition);
})`.replaceAll('$.', 'self.');

const retrofitted = (prefix) =>
  `${classWith(prefix)}; retrofit(Subject, ({ method }) => method('run').post(condition))`;
const SUBJECTS = {
  contract: contractClass,
  retrofit: retrofitted(''),
  'retrofit, private': retrofitted('#'),
  decorators: classWith('', '@ensures(condition)'),
  'decorators, private': classWith('#', '@ensures(condition)'),
};

const sourceFor = (trials) => `${readFileSync(new URL('old.property.suite.ts', import.meta.url), 'utf8')}
  const Plain = ${classWith('')};
  const subjects = {
    ${Object.entries(SUBJECTS).map(
      ([form, text]) => `'${form}'(condition) {
        ${text};
        const object = new Subject();
        return [object, (...args) => object.run(...args)];
      }`,
    )},
    func(condition) {
      const object = new Plain();
      const run = func((self, ${RUN}) => self.run(${RUN}), ({ post }) => post(condition));
      return [object, (...args) => run(object, ...args)];
    },
  };
  runTrials(Plain, subjects, [${trials.map(codeOf)}]);`;

const tsc = (source, module) =>
  ts.transpileModule(source, { compilerOptions: { module, target: 'es2022' } }).outputText;
const esbuild = (source, options) =>
  transformSync(source, { loader: 'ts', format: 'esm', target: 'es2022', ...options }).code;

test.each([
  ['by tsc as CommonJS', 'cjs', 0, (source) => tsc(source, 'commonjs')],
  ['as tsx does', 'mjs', 1, (source) => esbuild(source, { keepNames: true, minifyWhitespace: true })],
  ['and minified', 'mjs', 2, (source) => esbuild(source, { minify: true })],
  [
    'under coverage',
    'mjs',
    3,
    (source) => createInstrumenter({ esModules: true }).instrumentSync(esbuild(source), 'trials.js'),
  ],
])('old gives the earlier state and leaves the object alone, compiled %s', (_, extension, offset, compile) => {
  const file = join(scratch(), `trials.${extension}`);
  const trials = trialsFor(SEED + offset);
  writeFileSync(file, compile(sourceFor(trials)));
  expect(outputOf(process.execPath, [file])).toBe(
    `${trials.length * 6 - trials.filter((each) => each.writesSelf).length * 2}\n`,
  );
});
