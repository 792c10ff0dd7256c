// What the text of a class shows of the functions that it keeps in fields.
import { nameIn, someToken, textAt } from '../language/tokens.ts';
import { type Bag, sourceOf, tokensOf } from '../language/values.ts';
import { readText } from '../reading/reading.ts';
import { type Node, nodesIn } from '../reading/tree.ts';

export interface FunctionFields {
  /** The fields that are given a function literal, except where that function calls the method which it overrides. */
  readonly names: string[];
  /** Whether the class hands `this` to some function, which may be `retrofit` under any name. */
  readonly mayGuardItself: boolean;
}

const nameOfKey = (key: Node, isComputed: boolean): unknown =>
  key.type === 'Literal' ? key.value : !isComputed && key.type === 'Identifier' && key.name;

/** A field as it is written, or as compilers lower it: to an assignment, or to a helper's call with `this` and its name. */
function fieldIn(node: Node): [name: unknown, value: Node | null | undefined] | undefined {
  if (node.type === 'PropertyDefinition') return [nameOfKey(node.key, node.computed), node.value];
  const step = node.type === 'ExpressionStatement' ? node.expression : node;
  if (step.type === 'AssignmentExpression' && step.left.type === 'MemberExpression') {
    const { object, property, computed } = step.left;
    return object.type === 'ThisExpression' ? [nameOfKey(property, computed), step.right] : undefined;
  }
  const [self, key, value] = step.type === 'CallExpression' ? step.arguments : [];
  return self?.type === 'ThisExpression' && key?.type === 'Literal' ? [key.value, value] : undefined;
}

const isNamed = (node: Node, name: string): boolean => node.type === 'Identifier' && node.name === name;

const handsThisOver = (node: Node): boolean =>
  node.type === 'CallExpression' &&
  node.arguments[0]?.type === 'ThisExpression' &&
  !fieldIn(node) &&
  !nodesIn(node.callee).some((each) => isNamed(each, 'constructed'));

/** Whether the text of `Class` may assign to one of `names`. This quick test spares most classes from being parsed. */
export const mayAssign = (Class: Bag, names: ReadonlySet<unknown>): boolean =>
  someToken(tokensOf(Class), (token, index, list) => {
    // A compiler may hand a field's name, as a string, to a helper.
    const next = textAt(list, index + 1);
    return names.has(nameIn(token)) && (next === '=' || (next === ',' && !token.isName));
  });

/** Undefined if the text of `Class` cannot be parsed as a `class`. */
export function functionFieldsOf(Class: Bag): FunctionFields | undefined {
  const tree = readText(`() => ${sourceOf(Class)}`).syntax?.tree.body;
  if (tree?.type !== 'ClassExpression') return undefined;
  const members = tree.body.body.filter((member) => member.type !== 'StaticBlock' && !member.static);
  const steps = members.flatMap((member): Node[] =>
    member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value.body.body : [member],
  );
  const names = steps.flatMap((step) => {
    const [name, value] = fieldIn(step) ?? [];
    if (typeof name !== 'string' || !value?.type.endsWith('FunctionExpression')) return [];
    const callsOverridden = nodesIn(value).some(
      (node) =>
        node.type === 'MemberExpression' &&
        node.object.type !== 'ThisExpression' &&
        isNamed(node.property, name) &&
        (node.object.type === 'Super' || nodesIn(node.object).some((each) => isNamed(each, 'prototype'))),
    );
    return callsOverridden ? [] : name;
  });
  return { names, mayGuardItself: members.flatMap(nodesIn).some(handsThisOver) };
}
