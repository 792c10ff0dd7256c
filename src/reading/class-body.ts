// What the text of a class shows of its members.
import { type ClassBody, parseExpressionAt } from 'acorn';
import { getOrMake } from '../language/tables.ts';
import { sourceOf } from '../language/values.ts';
import { privateStoreAt } from './private-helpers.ts';
import { type Reading, readText } from './reading.ts';
import { type Node, writtenBy } from './tree.ts';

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

const givenValues = new WeakMap<object, Map<string, Node[]>>();

/** For each #private field of a class, by its name without the `#`: the expressions that the class's text gives it. */
export const givenToPrivateFields = (Class: object): Map<string, Node[]> =>
  getOrMake(givenValues, Class, () => {
    const text = sourceOf(Class);
    const found = new Map<string, Node[]>();
    const give = (name: string, value: Node): unknown => getOrMake(found, name, (): Node[] => []).push(value);
    for (const member of membersIn(text) ?? []) {
      if (member.type === 'StaticBlock' || !member.value) continue;
      const isField = member.type === 'PropertyDefinition';
      if (isField && member.key.type === 'PrivateIdentifier') give(member.key.name, member.value);
      const code = text.slice(member.value.start, member.value.end);
      for (const node of readText(isField ? `() => (${code})` : `method${code}`).nodes) {
        const stored = privateStoreAt(node);
        if (stored) give(...stored);
        for (const target of writtenBy(node)) {
          if (target.type !== 'MemberExpression' || target.property.type !== 'PrivateIdentifier') continue;
          give(target.property.name, node.type === 'AssignmentExpression' && node.left === target ? node.right : node);
        }
      }
    }
    return found;
  });
