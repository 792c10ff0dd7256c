// What the text of a class shows of its members.
import { type ClassBody, parseExpressionAt } from 'acorn';
import { getOrMake } from '../language/tables.ts';
import { sourceOf } from '../language/values.ts';
import { type Reading, readText } from './reading.ts';

/** The members in a class's text. Undefined for a class in the ES5 style, and for syntax that acorn does not know. */
function membersIn(text: string): ClassBody['body'] | undefined {
  try {
    const node = parseExpressionAt(text, 0, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      checkPrivateFields: false,
    });
    return node.type === 'ClassExpression' ? node.body.body : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether a class surely has no constructor and no instance fields, so that its objects are complete once the parent's
 * constructor has returned.
 */
export const buildsNothing = (Class: object): boolean =>
  !!membersIn(sourceOf(Class))?.every((member) =>
    member.type === 'MethodDefinition' ? member.kind !== 'constructor' : member.type === 'StaticBlock' || member.static,
  );

export type PrivateMember =
  | { readonly kind: 'method' | 'get'; readonly reading: Reading }
  | { readonly kind: 'field'; readonly startsPrimitive: boolean };

const privateMembers = new WeakMap<object, Map<string, PrivateMember>>();

/** The #private members that a class declares, by their names without the `#`. Setters are left out. */
export const privateMembersOf = (Class: object): Map<string, PrivateMember> =>
  getOrMake(privateMembers, Class, () => {
    const text = sourceOf(Class);
    const found = new Map<string, PrivateMember>();
    for (const member of membersIn(text) ?? []) {
      if (member.type === 'StaticBlock' || member.key.type !== 'PrivateIdentifier') continue;
      if (member.type === 'PropertyDefinition') {
        const { value } = member;
        const isLiteral = value?.type === 'Literal' && value.value !== null && !value.regex;
        const isSigned = value?.type === 'UnaryExpression' && value.operator !== 'void';
        found.set(member.key.name, { kind: 'field', startsPrimitive: isLiteral || isSigned });
      } else if (member.kind === 'method' || member.kind === 'get') {
        found.set(member.key.name, { kind: member.kind, reading: readText(text.slice(member.start, member.end)) });
      }
    }
    return found;
  });
