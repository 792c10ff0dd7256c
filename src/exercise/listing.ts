// What a play did, as code to paste.
import type { Move } from './moves.ts';

/** An argument: a value to write out, or what an earlier call made. */
export type Operand = { readonly literal: unknown } | MadeCall;

export interface MadeCall {
  readonly move: Move;
  /** The call that made the receiver. */
  readonly receiver: MadeCall | undefined;
  readonly operands: Operand[];
  /** For a call that makes an object, its variable. */
  readonly name: string | undefined;
  /** For an async call, or a generator that is being run. */
  promise?: Promise<unknown>;
  /** Whether it failed its precondition at once, though its promise has yet to say so. */
  isRefused?: boolean;
  outcome?: 'returned' | 'raised' | 'dropped' | 'failed';
  result?: unknown;
}

/** With no calls, one turn of the microtask queue. */
interface Wait {
  readonly waitsFor: MadeCall[];
}

export type Entry = MadeCall | Wait;

const isWait = (entry: Entry): entry is Wait => 'waitsFor' in entry;

/** Without dropped calls, and without waits that the code does not need. */
function shownOf(entries: Entry[]): Entry[] {
  return entries.flatMap((entry): Entry[] => {
    if (!isWait(entry)) return entry.outcome === 'dropped' ? [] : [entry];
    const waitsFor = entry.waitsFor.filter(({ outcome, move }) => outcome !== 'dropped' && !move.generates);
    return waitsFor.length === 0 && entry.waitsFor.length > 0 ? [] : [{ waitsFor }];
  });
}

/** A name for each function or symbol that is passed twice: written out twice, it would be two. */
function constantsFor(operands: Operand[]): Map<unknown, string> {
  const values = operands.flatMap((each) => ('literal' in each ? [each.literal] : []));
  const isRepeated = (value: unknown, index: number): boolean =>
    (typeof value === 'function' || typeof value === 'symbol') && values.indexOf(value) < index;
  return new Map([...new Set(values.filter(isRepeated))].map((value, index) => [value, `value${index + 1}`]));
}

export function codeOf(entries: Entry[], stringify: (value: unknown) => string): string[] {
  const shown = shownOf(entries);
  const used = new Set<Operand>(shown.flatMap((entry) => (isWait(entry) ? [] : entry.operands)));
  const results = new Map<MadeCall | undefined, string>();
  const promises = new Map<MadeCall, string>();
  const constants = constantsFor([...used]);
  let resultCount = 0;

  const expressionOf = ({ move, receiver, operands }: MadeCall): string => {
    const args = operands.map((each) =>
      'literal' in each ? (constants.get(each.literal) ?? stringify(each.literal)) : results.get(each),
    );
    return move.write(results.get(receiver) ?? '', args.join(', '));
  };
  /** The statement in which `call` ends. */
  const ending = (call: MadeCall, expression: string): string => {
    const name = call.name ?? (used.has(call) ? `result${++resultCount}` : undefined);
    if (name) results.set(call, name);
    const { generates } = call.move;
    const statement = generates
      ? `for ${generates === 'async' ? 'await ' : ''}(const _ of ${expression});`
      : `${name && call.outcome !== 'raised' ? `const ${name} = ` : ''}${expression};`;
    return call.outcome === 'raised' && !promises.has(call) ? `try { ${statement} } catch {}` : statement;
  };
  const waitLines = ({ waitsFor }: Wait): string[] => {
    const [first] = waitsFor;
    if (!first) return ['await null;'];
    if (waitsFor.length > 1) return [`await Promise.all([${waitsFor.map((each) => promises.get(each)).join(', ')}]);`];
    return promises.has(first) ? [ending(first, `await ${promises.get(first)}`)] : [];
  };

  const lines = shown.flatMap((entry, index) => {
    if (isWait(entry)) return waitLines(entry);
    const expression = expressionOf(entry);
    if (!entry.promise || entry.move.generates) return ending(entry, expression);
    const next = shown[index + 1];
    const isAwaitedAtOnce = next && isWait(next) && next.waitsFor.length === 1 && next.waitsFor[0] === entry;
    if (isAwaitedAtOnce) return ending(entry, `await ${expression}`);
    promises.set(entry, `call${promises.size + 1}`);
    return `const ${promises.get(entry)} = ${expression}${entry.outcome === 'raised' ? '.catch(() => {})' : ''};`;
  });
  return [...[...constants].map(([value, name]) => `const ${name} = ${stringify(value)};`), ...lines];
}
