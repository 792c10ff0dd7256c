// The calls that an exercise can make: how to make each, and how to write it as code.
import { type Bag, type Fn, isFunction, isGenerator, isObject } from '../common/functions.ts';
import { badSetting } from '../errors/usage.ts';
import type { Outline, OutlinedMember } from '../inspection/outline.ts';
import type { Arbitraries } from '../types/exercise.ts';

export interface Move {
  /** As the tally names it. */
  readonly label: string;
  /** As a violation names it. */
  readonly member: string;
  readonly arbitraries: Arbitraries;
  /** A generator must be run to its end for its postconditions to be checked. */
  readonly generates?: 'sync' | 'async' | undefined;
  make(subject: Bag, args: unknown[]): unknown;
  write(args: string): string;
}

export interface Repertoire {
  /** Make the object. A function has none. */
  readonly openings: Move[];
  readonly moves: Move[];
}

interface Given {
  readonly ctor?: Arbitraries;
  readonly ctors?: Record<string, Arbitraries>;
  readonly args?: Bag;
  readonly skip?: readonly PropertyKey[];
}

export const areArbitraries = (value: unknown): boolean =>
  Array.isArray(value) && value.every((each) => isObject(each) && isFunction(each.generate));

const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

function access(key: PropertyKey): string {
  if (typeof key !== 'symbol') return isIdentifier(String(key)) ? `.${String(key)}` : `[${JSON.stringify(key)}]`;
  return `[${Symbol.keyFor(key) === undefined ? key.description : `Symbol.for(${JSON.stringify(key.description)})`}]`;
}

const generatesOf = (body: Fn | undefined): Move['generates'] =>
  isGenerator(body) ? (/^Async/.test((body as Bag)[Symbol.toStringTag]) ? 'async' : 'sync') : undefined;

function moveFor({ key, kind, body }: OutlinedMember, given: Arbitraries | undefined): Move | [] {
  const member = String(key);
  const path = `subject${access(key)}`;
  if (kind === 'getter')
    return { label: member, member, arbitraries: [], make: (subject) => subject[key], write: () => path };
  if (kind === 'setter') {
    const make: Move['make'] = (subject, [value]) => void Reflect.set(subject, key, value);
    return given
      ? { label: `set ${member}`, member, arbitraries: given, make, write: (args) => `${path} = ${args}` }
      : [];
  }
  const make: Move['make'] = (subject, args) => subject[key](...args);
  return {
    label: member,
    member,
    arbitraries: given ?? [],
    generates: generatesOf(body),
    make,
    write: (args) => `${path}(${args})`,
  };
}

export function repertoireOf(
  target: Bag,
  outline: Outline,
  { ctor, ctors = {}, args = {}, skip = [] }: Given,
): Repertoire {
  const name = isIdentifier(outline.name) ? outline.name : 'Subject';
  if (outline.form === 'function') {
    const arbitraries = Array.isArray(args) ? args : (args[outline.name] ?? []);
    if (!Array.isArray(args) && Object.keys(args).some((key) => key !== outline.name)) {
      throw badSetting('exercise()', 'the args of a function must be an array of arbitraries');
    }
    const make: Move['make'] = (_, values) => (target as Fn)(...values);
    const generates = generatesOf(outline.members[0]?.body);
    return {
      openings: [],
      moves: [
        {
          label: outline.name,
          member: outline.name,
          arbitraries,
          generates,
          make,
          write: (text) => `${name}(${text})`,
        },
      ],
    };
  }

  const isDisposal = (key: PropertyKey): boolean => typeof key === 'symbol' && /dispose/i.test(key.description ?? '');
  const members = outline.members.filter(
    (each) =>
      ['method', 'getter', 'setter'].includes(each.kind) && !each.static && !each.private && !isDisposal(each.key),
  );
  for (const key of [...Reflect.ownKeys(args), ...skip]) {
    if (!members.some((each) => each.key === key))
      throw badSetting('exercise()', `${outline.name} has no public member ${String(key)}`);
  }
  const openings = Object.entries(ctors).map(([key, arbitraries]): Move => {
    if (!isFunction(target[key])) throw badSetting('exercise()', `${outline.name} has no named constructor ${key}`);
    const make: Move['make'] = (_, values) => target[key](...values);
    return { label: key, member: key, arbitraries, make, write: (text) => `${name}${access(key)}(${text})` };
  });
  if (ctor || openings.length === 0) {
    const make: Move['make'] = (_, values) => Reflect.construct(target as Fn, values);
    openings.push({
      label: 'constructor',
      member: 'constructor',
      arbitraries: ctor ?? [],
      make,
      write: (text) => `new ${name}(${text})`,
    });
  }
  const given = (key: PropertyKey): Arbitraries | undefined => (Object.hasOwn(args, key) ? args[key] : undefined);
  return {
    openings,
    moves: members.filter(({ key }) => !skip.includes(key)).flatMap((each) => moveFor(each, given(each.key))),
  };
}
