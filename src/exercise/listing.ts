// Writes the calls that a failing sequence made as code, which the user can paste to reproduce the failure.
import { isCall, isWait, type Loop, type MadeCall, type PassedValue, type TraceItem, type Wait } from './trace.ts';

/** Leaves out the calls that were dropped, and the waits that the code does not need. */
function shownOf(items: TraceItem[]): TraceItem[] {
  return items.flatMap((item): TraceItem[] => {
    if ('round' in item) return item.times === 1 ? shownOf(item.round) : [{ ...item, round: shownOf(item.round) }];
    if (!isWait(item)) return isCall(item) && item.outcome === 'dropped' ? [] : [item];
    const waitsFor = item.waitsFor.filter(({ outcome, move }) => outcome !== 'dropped' && !move.generates);
    return waitsFor.length === 0 && item.waitsFor.length > 0 ? [] : [{ waitsFor }];
  });
}

const operandsIn = (item: TraceItem): PassedValue[] =>
  'round' in item ? item.round.flatMap(operandsIn) : isCall(item) ? item.operands : [];

/** A variable for each function or symbol that is passed twice. Written out twice, it would be two different values. */
function sharedValuesIn(operands: PassedValue[]): Map<unknown, string> {
  const values = operands.flatMap((each) => ('literal' in each ? [each.literal] : []));
  const isRepeated = (value: unknown, index: number): boolean =>
    (typeof value === 'function' || typeof value === 'symbol') && values.indexOf(value) < index;
  return new Map([...new Set(values.filter(isRepeated))].map((value, index) => [value, `value${index + 1}`]));
}

export function listingOf(trace: TraceItem[], stringify: (value: unknown) => string): string[] {
  const shown = shownOf(trace);
  const used = new Set<PassedValue>(shown.flatMap(operandsIn));
  const results = new Map<MadeCall | undefined, string>();
  const promises = new Map<MadeCall, string>();
  const sharedValues = sharedValuesIn([...used]);
  let resultCount = 0;

  const expressionOf = ({ move, receiver, operands }: MadeCall): string => {
    const args = operands.map((each) =>
      'literal' in each ? (sharedValues.get(each.literal) ?? stringify(each.literal)) : results.get(each),
    );
    return move.write(results.get(receiver) ?? '', args.join(', '));
  };
  /** The statement that makes a synchronous call or awaits an async one, and keeps the result if that is used later. */
  const ending = (call: MadeCall, expression: string): string[] => {
    const name = call.name ?? (used.has(call) ? `result${++resultCount}` : undefined);
    if (name) results.set(call, name);
    const { generates } = call.move;
    const statement = generates
      ? `for ${generates === 'async' ? 'await ' : ''}(const _ of ${expression});`
      : `${name && call.outcome !== 'raised' ? `const ${name} = ` : ''}${expression};`;
    if (call.outcome === 'raised' && !promises.has(call)) return [`try { ${statement} } catch {}`];
    return [statement, ...((call.name && call.move.writeAfter?.(call.name)) || [])];
  };
  const waitLines = ({ waitsFor }: Wait): string[] => {
    const [first] = waitsFor;
    if (!first) return ['await null;'];
    if (waitsFor.length > 1) return [`await Promise.all([${waitsFor.map((each) => promises.get(each)).join(', ')}]);`];
    return promises.has(first) ? ending(first, `await ${promises.get(first)}`) : [];
  };
  const callLines = (call: MadeCall, next: TraceItem | undefined): string[] => {
    const expression = expressionOf(call);
    if (!call.promise || call.move.generates) return ending(call, expression);
    const isAwaitedAtOnce = next && isWait(next) && next.waitsFor.length === 1 && next.waitsFor[0] === call;
    if (isAwaitedAtOnce) return ending(call, `await ${expression}`);
    promises.set(call, `call${promises.size + 1}`);
    return [`const ${promises.get(call)} = ${expression}${call.outcome === 'raised' ? '.catch(() => {})' : ''};`];
  };
  const loopLines = ({ round, times }: Loop): string[] => {
    const head = `for (let round = 0; round < ${times}; round++)`;
    const lines = linesOf(round);
    return lines.length === 1 ? [`${head} ${lines[0]}`] : [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
  };
  const linesOf = (items: TraceItem[]): string[] =>
    items.flatMap((item, index) => {
      if (isCall(item)) return callLines(item, items[index + 1]);
      if (isWait(item)) return waitLines(item);
      if ('round' in item) return loopLines(item);
      if ('failedFor' in item) return `// Here the function in args.${item.failedFor.member} failed.`;
      return `// ${item.omittedRounds} more rounds are left out here, as their arguments vary. The seed repeats them.`;
    });

  return [...[...sharedValues].map(([value, name]) => `const ${name} = ${stringify(value)};`), ...linesOf(shown)];
}
