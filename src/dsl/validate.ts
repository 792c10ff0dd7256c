// What can be seen to be wrong within one block. It waits for the block's end, since modifiers come in any order.

import { badArgument, declaredTwice, doesNotFit, reservedName, staticNamesake } from '../errors/definition.ts';
import { isAsync, isGenerator } from '../language/values.ts';
import { arePaired, type Declaration, type Definition, declarationLabel, isChained } from './definition.ts';

/** Pairs of words that cannot describe one member. */
function misfitOf(member: Declaration): [what: string, where: string] | undefined {
  const { kind, body } = member;
  const isAttribute = kind === 'attr';
  const chained = isChained(member);
  const awaited = kind === 'dtor' || member.name !== undefined;
  const states = (word: string): boolean => member.clauses.some(({ statement }) => statement === word);
  const rules: [broken: unknown, what: string, where?: string][] = [
    [member.readable && !isAttribute, member.writable ? '.writable()' : '.readable()'],
    [member.immutable && !isAttribute, '.immutable()'],
    [member.opaque && !isAttribute, '.opaque()'],
    [member.abstract && (isAttribute || chained), '.abstract()'],
    [member.mayBeAbsent, '.mayBeAbsent()', 'contract class'],
    [member.private && chained, '.private()'],
    [member.static && kind === 'clon', '.static()'],
    [member.private && member.readable, '.private()', 'readable attr'],
    [member.opaque && member.immutable, '.opaque()', 'immutable attr'],
    [body && isAttribute, 'a body'],
    [body && member.abstract, 'a body', `abstract ${kind}`],
    [chained && isGenerator(body), 'a generator body'],
    [chained && isAsync(body) && (!awaited || (member.static && kind === 'ctor')), 'an async body'],
    [(isAttribute || chained) && states('returns'), 'returns()'],
    [isAttribute && states('raises'), 'raises()'],
  ];
  const rule = rules.find(([broken]) => broken);
  return rule && [rule[1], rule[2] ?? kind];
}

function isReserved({ kind, name, static: isStatic, private: isPrivate, readable }: Declaration): boolean {
  const onClass = kind === 'ctor' || (isStatic && (kind === 'attr' ? readable : !isPrivate));
  return (onClass ? /^(constructor|__proto__|name|length|prototype)$/ : /^(constructor|__proto__)$/).test(String(name));
}

export function validate({ members, parents }: Definition): void {
  const byName = new Map<unknown, Declaration[]>();
  for (const member of members) {
    const at = declarationLabel(member);
    const misfit = misfitOf(member);
    if (misfit) throw doesNotFit(at, ...misfit);
    if (isReserved(member)) throw reservedName(at);
    for (const parent of member.forwards?.keys() ?? []) {
      if (!parents.includes(parent)) throw badArgument(at, 'forward', 'a class that inherits() names');
    }
    const namesakes = byName.get(member.name) ?? [];
    const rival = namesakes.find((other) => clash(member, other));
    if (rival && rival.static !== member.static && !isChained(rival) && !isChained(member)) {
      throw staticNamesake('DECLARED_TWICE', at, 'declared twice, for the class and for its objects');
    }
    if (rival) throw declaredTwice(at);
    byName.set(member.name, [...namesakes, member]);
  }
}

function clash(one: Declaration, other: Declaration): boolean {
  if (one.name === undefined) return one.kind === other.kind && one.static === other.static;
  // A named constructor lives on the class, so it leaves the name free on objects.
  if ((one.kind === 'ctor') !== (other.kind === 'ctor')) return !!(one.kind === 'ctor' ? other : one).static;
  return !arePaired(one, other) || one.static !== other.static;
}
