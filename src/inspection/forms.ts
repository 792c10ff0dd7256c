// Eiffel's flat and short forms, as text or Markdown.

import { checkedOptions } from '../errors/options.ts';
import type {
  ClauseDescription,
  Describable,
  Description,
  MemberDescription,
  RaisesDescription,
} from '../types/description.ts';
import { describe } from './describe.ts';

/** The options of `flat` and `short`. */
export interface FormOptions {
  /** `'text'` by default. */
  format?: 'text' | 'markdown';
}

interface Line {
  readonly keyword: string;
  readonly condition: string;
  readonly notes: string[];
}

/** A member, or the invariants. */
interface FormSection {
  readonly signature: string | undefined;
  readonly notes: string[];
  readonly lines: Line[];
}

const ABSENT = 'Its clauses are absent: it comes from the production build, or has no contract.';

function signatureOf(owner: string, member: MemberDescription): string {
  const { name, kind, parameters } = member;
  const call = `(${parameters.join(', ')})`;
  const isUnnamed = kind === 'ctor' && name === 'constructor';
  const core = {
    attr: `${member.writable ? 'writable ' : member.public ? 'readable ' : ''}attribute ${name}`,
    method: name + call,
    getter: `get ${name}`,
    setter: `set ${name}${call}`,
    ctor: member.static
      ? `constructor${isUnnamed ? '' : ` ${name}`}${call}`
      : isUnnamed
        ? `new ${owner}${call}`
        : `${owner}.${name}${call}`,
    clon: 'on clone',
    dtor: 'destructor',
  }[kind];
  const modifiers = (['static', 'abstract', 'async', 'immutable', 'opaque'] as const).filter((each) => member[each]);
  return [...(member.public ? [] : ['private']), ...modifiers, core].join(' ');
}

const inWords = ({ error = 'nothing', when, ...clause }: RaisesDescription): ClauseDescription => ({
  ...clause,
  condition: when === undefined ? error : `${error} when ${when}`,
});

function sectionsOf(description: Description, isShort: boolean): FormSection[] {
  const originOf = (from: string): string[] => (from === description.name ? [] : [`from ${from}`]);
  const linesOf = (keyword: string, clauses: ClauseDescription[], joiner = 'and'): Line[] =>
    clauses.map(({ condition, from, optional, message }, index) => ({
      keyword: index === 0 ? keyword : joiner,
      condition,
      notes: [...(message ? [`"${message}"`] : []), ...(optional ? ['optional'] : []), ...originOf(from)],
    }));
  const members = description.members
    .filter((member) => !isShort || (member.public && !(member.static && member.name === 'constructor')))
    .map((member) => ({
      signature: signatureOf(description.name, member),
      notes: [...(member.mayBeAbsent ? ['may be absent'] : []), ...originOf(member.from)],
      lines: [
        ...member.preconditions.flatMap((group, index) => linesOf(index === 0 ? 'require' : 'or else', group)),
        ...linesOf('ensure', member.postconditions),
        ...member.raises.flatMap((list, index) => linesOf(index === 0 ? 'raise' : 'but only', list.map(inWords), 'or')),
      ],
    }));
  const lines = [
    ...linesOf('invariant', description.invariants),
    ...linesOf('static invariant', description.staticInvariants),
  ];
  return lines.length > 0 ? [...members, { signature: undefined, notes: [], lines }] : members;
}

const kindOf = ({ abstract, kind }: Description): string => (abstract ? `abstract ${kind}` : kind);

const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, ' ');

function asText(description: Description, sections: FormSection[]): string {
  const { name, kind, parents, checked, friends } = description;
  const noted = (text: string, notes: string[]): string =>
    oneLine(notes.length > 0 ? `${text}  -- ${notes.join(', ')}` : text);
  const blocks = sections.map(({ signature, notes, lines }) => {
    const width = Math.max(...lines.map(({ keyword }) => keyword.length));
    const clauses = lines.map(
      (line) => `${signature ? '  ' : ''}${noted(`${line.keyword.padEnd(width)}  ${line.condition}`, line.notes)}`,
    );
    return signature ? [noted(signature, notes), ...clauses] : clauses;
  });
  const absent = checked ? [] : [`  -- ${ABSENT}`];
  if (kind === 'function') return [`function ${blocks.flat().join('\n')}`, ...absent].join('\n');
  const heading = oneLine(
    `${kindOf(description)} ${name}${parents.length > 0 ? ` inherits ${parents.join(', ')}` : ''}`,
  );
  // Members with no clauses stand close together, and each of the others stands apart.
  const body = blocks.flatMap((block, index) => {
    const standsApart = index === 0 || sections[index]?.lines.length || sections[index - 1]?.lines.length;
    return [...(standsApart ? [''] : []), ...block.map((line) => `  ${line}`)];
  });
  const opensTo = friends ? [oneLine(`  friend ${friends.join(', ')}`)] : [];
  return [heading, ...absent, ...opensTo, ...body].join('\n');
}

/** A code span, fenced by more backticks than it holds in a row. */
function code(text: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)));
  const padding = text.includes('`') ? ' ' : '';
  return fence + padding + oneLine(text) + padding + fence;
}

const prose = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|&~$#]/g, '\\$&');

function asMarkdown(description: Description, sections: FormSection[]): string {
  const { name, parents, checked, friends } = description;
  const aside = (notes: string[]): string => (notes.length > 0 ? ` (${prose(notes.join(', '))})` : '');
  const blocks = sections.flatMap(({ signature, notes, lines }) => [
    `### ${signature ? code(signature) : 'Invariants'}${aside(notes)}`,
    lines.map((line) => `- *${line.keyword}* ${code(line.condition)}${aside(line.notes)}`).join('\n'),
  ]);
  const inherits = parents.length > 0 && `Inherits ${parents.map(code).join(', ')}.`;
  const opensTo = friends && `Friends: ${friends.map(code).join(', ')}.`;
  return [`## ${kindOf(description)} ${code(name)}`, inherits, opensTo, !checked && ABSENT, ...blocks]
    .filter(Boolean)
    .join('\n\n');
}

function formOf(form: 'flat' | 'short', target: Describable, options: FormOptions): string {
  const { format } = checkedOptions(form, options, {
    format: [(value) => value === 'text' || value === 'markdown', "'text' or 'markdown'"],
  });
  const description = describe(target);
  return (format === 'markdown' ? asMarkdown : asText)(description, sectionsOf(description, form === 'short'));
}

/** Every member and clause, the inherited ones marked with their origin. */
export const flat = (target: Describable, options: FormOptions = {}): string => formOf('flat', target, options);

/** The public part of the flat form: all that a caller needs. */
export const short = (target: Describable, options: FormOptions = {}): string => formOf('short', target, options);
