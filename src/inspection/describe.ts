import { type Clause, isPrecondition, isRaises } from '../dsl/definition.ts';
import { type Bag, type Fn, isAsync } from '../language/values.ts';
import { argumentParameters, read } from '../reading/reading.ts';
import type { Describable, Description, MemberDescription } from '../types/description.ts';
import { conditionsOf, describeClause, describeRaises } from './clauses.ts';
import { type Outline, type OutlinedMember, outlineOf } from './outline.ts';

/** Leaves out the clauses that were defined under the production build, which have no `origin`. */
const present = ({ isChecked }: Outline, clauses: Clause[]): Clause[] =>
  clauses.filter(({ origin }) => isChecked && origin);

/**
 * The names of a member's parameters. Each comes from the body or else from the first condition that names it. Default
 * values are left out, as they belong to the implementation.
 */
function parametersOf({ form }: Outline, { kind, body, declarations }: OutlinedMember): string[] {
  if (kind === 'attr') return [];
  const namesIn = (fn: Fn, takesSelf: boolean): string[] =>
    argumentParameters(read(fn), takesSelf).map(
      ({ name, isRest }, index) => `${isRest ? '...' : ''}${name ?? `arg${index + 1}`}`,
    );
  const conditions = declarations.flatMap(({ clauses }) => clauses).flatMap(conditionsOf);
  const lists = [
    body ? namesIn(body, form === 'contract') : [],
    ...conditions.map(([fn, skipped]) => namesIn(fn, form !== 'function').slice(skipped)),
  ];
  const longest = Math.max(...lists.map((list) => list.length));
  const nameAt = (index: number): string | undefined =>
    lists.map((list) => list[index]).find((name) => name && !/^_+$/.test(name));
  return Array.from({ length: longest }, (_, index) => nameAt(index) ?? `arg${index + 1}`);
}

function describeMember(outline: Outline, member: OutlinedMember): MemberDescription {
  const { key, kind, declarations } = member;
  const stated = declarations.map(({ clauses }) => clauses.filter(isPrecondition)).filter((group) => group.length > 0);
  const groups = stated.map((group) => present(outline, group).map(describeClause));
  return {
    name: typeof key === 'symbol' ? `[${key.description}]` : String(key),
    kind,
    from: outline.form === 'function' ? outline.name : member.from.name,
    parameters: parametersOf(outline, member),
    public: kind === 'attr' ? !!member.readable : !member.private,
    static: !!member.static,
    abstract: !!member.abstract,
    ...(member.mayBeAbsent && { mayBeAbsent: true }),
    async: isAsync(member.body),
    writable: !!member.writable,
    immutable: !!member.immutable,
    opaque: !!member.opaque,
    // The preconditions of an ancestor from the production build count as true. Groups are alternatives, so nothing is
    // then required.
    preconditions: groups.some((group) => group.length === 0) ? [] : groups,
    postconditions: present(
      outline,
      declarations.flatMap(({ clauses }) => clauses.filter((each) => !isPrecondition(each) && !isRaises(each))),
    ).map(describeClause),
    raises: declarations
      .map(({ clauses }) => present(outline, clauses.filter(isRaises)).map(describeRaises))
      .filter((list) => list.length > 0),
  };
}

/** `targets` and their ancestors, ancestors first, each once. */
export function withAncestors(asker: string, targets: unknown[], found = new Map<Bag, Outline>()): Map<Bag, Outline> {
  for (const target of targets as Bag[]) {
    if (found.has(target)) continue;
    const outline = outlineOf(asker, target);
    withAncestors(asker, outline.parents, found).set(target, outline);
  }
  return found;
}

/** The members, clauses and ancestors of a class, a protocol or a function as plain data, with no bodies and no state. */
export function describe(target: Describable): Description {
  const outline = outlineOf('describe', target);
  const members = outline.members.map((member) => describeMember(outline, member));
  return {
    name: outline.name,
    kind: outline.form === 'function' || outline.form === 'protocol' ? outline.form : 'class',
    checked: outline.isChecked,
    abstract: members.some((member) => member.abstract),
    parents: outline.parents.map(({ name }) => name),
    ancestors: [...withAncestors('describe', outline.parents).keys()].map(({ name }) => name),
    ...(outline.friends?.length ? { friends: outline.friends } : {}),
    members,
    invariants: present(outline, outline.invariants).map(describeClause),
    staticInvariants: present(outline, outline.staticInvariants).map(describeClause),
  };
}
