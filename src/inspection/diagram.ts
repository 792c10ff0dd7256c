import { wrongArgument } from '../errors/usage.ts';
import type { Describable, Description, MemberDescription } from '../types/description.ts';
import { describe, withAncestors } from './describe.ts';

/** Mermaid reads labels as its own syntax, then as Markdown, then as HTML. A numeric entity is text to all three. */
const escaped = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/[^\p{L}\p{N} ,.=!?/]|(?<=direction|www)[ .]/gu, (char) => `#${char.codePointAt(0)};`);

function memberLine(member: MemberDescription): string {
  const { kind, name, parameters } = member;
  const prefix = kind === 'getter' ? 'get ' : kind === 'setter' ? 'set ' : '';
  const call = kind === 'attr' || kind === 'getter' ? '' : `(${escaped(parameters.join(', '))})`;
  const classifier = member.abstract ? '*' : member.static ? '$' : '';
  return `${member.public ? '+' : '#'}${prefix}${escaped(name)}${call}${classifier}`;
}

function boxOf(id: string, description: Description): string[] {
  const { name, kind, members, checked, friends = [] } = description;
  const isOwn = ({ from }: { from: string }): boolean => from === name;
  const isRefined = (member: MemberDescription): boolean =>
    [...member.preconditions.flat(), ...member.postconditions, ...member.raises.flat()].some(isOwn);
  const isInterface = kind === 'protocol' || (members.length > 0 && members.every((member) => member.abstract));
  const stereotype = kind === 'function' ? 'function' : isInterface ? 'interface' : description.abstract && 'abstract';
  const lines = [
    ...(stereotype ? [`<<${stereotype}>>`] : []),
    ...members.filter((each) => isOwn(each) || isRefined(each)).map(memberLine),
  ];
  const invariants = [...description.invariants, ...description.staticInvariants].filter(isOwn);
  const notes = [
    ...(checked ? invariants.map(({ condition }) => escaped(`invariant ${condition}`)) : ['clauses are absent']),
    ...friends.map((friend) => escaped(`friend ${friend}`)),
  ];
  const head = `class ${id}["${escaped(name || 'Anonymous')}"]`;
  return [
    ...(lines.length > 0 ? [`${head} {`, ...lines.map((line) => `  ${line}`), '}'] : [head]),
    ...(notes.length > 0 ? [`note for ${id} "${notes.join('<br>')}"`] : []),
  ];
}

/** A Mermaid class diagram of the targets and their ancestors: what each declares, with its invariants as a note. */
export function diagram(...targets: Describable[]): string {
  if (targets.length === 0) throw wrongArgument('diagram', 'at least one class or function');
  const outlines = withAncestors('diagram', targets);
  const ids = new Map<unknown, string>();
  // Numbered, since two classes may share a name and a name may be one of Mermaid's own words.
  for (const [target, { name }] of outlines)
    ids.set(target, `${name.replace(/[^A-Za-z]/g, '') || 'C'}_${ids.size + 1}`);
  const boxes = [...ids].flatMap(([target, id]) => boxOf(id, describe(target as Describable)));
  const isProtocol = (target: object): boolean => outlines.get(target)?.form === 'protocol';
  // A class that implements a protocol gets UML's dotted arrow.
  const arrowFor = (parent: object, heir: object): string =>
    isProtocol(parent) && !isProtocol(heir) ? '<|..' : '<|--';
  const arrows = [...outlines].flatMap(([target, { parents }]) =>
    parents.map((parent) => `${ids.get(parent)} ${arrowFor(parent, target)} ${ids.get(target)}`),
  );
  return ['classDiagram', ...[...boxes, ...arrows].map((line) => `  ${line}`)].join('\n');
}
