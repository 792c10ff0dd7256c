// Finds where a condition changes the object, an argument or the result.
import type { CallExpression } from 'acorn';
import { type Bag, isObject } from '../../language/values.ts';
import { methodCalledBy, type Node, parentOf, receiverOf, writtenBy } from '../../reading/tree.ts';
import { methodNamed, nativeName } from '../built-ins.ts';
import { effectsOf } from '../effects.ts';
import { HIDDEN, type Values, valuesAt } from '../live.ts';
import { memberOf } from '../members.ts';
import { globalCalledBy, isShared, type Provenance, provenanceOf, type Source } from '../provenance.ts';
import type { Finder, Trap } from './trap.ts';

function adviceFor({ root, isOld }: Provenance): string {
  const part = root === 'self' ? 'the object' : root === 'value' ? 'the result' : 'an argument';
  const harm = isOld
    ? 'what old() gave, which may be shared with the live value'
    : `${part}, but only while checks are on`;
  return `changes ${harm}. Only read, as at(-1) and toSorted() do, or keep what you need in callstate()`;
}

function sharedPath(source: Source, node: Node | undefined): Provenance | undefined {
  const path = node && provenanceOf(source, node);
  return path && isShared(path) ? path : undefined;
}

/**
 * For a `path` that ends at a getter of a #private field: the field's value, read through the getter if that changes
 * nothing, and else `HIDDEN`. The value may turn out to be an immutable list, whose `pop` is harmless.
 */
function behindGetter(path: Provenance, values: Values): unknown[] {
  const last = path.steps.at(-1);
  if (typeof last !== 'object') return [HIDDEN];
  return valuesAt({ ...path, steps: path.steps.slice(0, -1) }, values).map(({ value: holder }) =>
    isObject(holder) && effectsOf(holder, last.key, 'get').writes === 'no' ? (holder as Bag)[last.key] : HIDDEN,
  );
}

/**
 * A trap for a call such as `self.items.sort()`. The name alone proves nothing, so the live receiver decides: `add` of
 * a sum of money, or `sort` on what a getter has just made, is harmless.
 */
function changingCall(source: Source, call: CallExpression): Trap[] {
  const key = methodCalledBy(call) ?? '';
  const path = methodNamed(key).writes ? sharedPath(source, receiverOf(call)) : undefined;
  if (!path) return [];
  const { type } = parentOf(call) as Node;
  const isUsedAsObject = type === 'MemberExpression' || type === 'CallExpression' || type === 'VariableDeclarator';
  const harmless = new WeakSet<object>();
  const changes = (receiver: unknown): boolean => {
    if (receiver === HIDDEN) return !!methodNamed(key).writesOnAnyType || type === 'ExpressionStatement';
    const { body, takesSelf } = (isObject(receiver) && memberOf(receiver, key)) || {};
    if (!body || harmless.has(body)) return false;
    // An immutable collection's methods have writes in their text too, for batches. If the result is used as an object,
    // the receiver may be such a collection.
    const mayBePersistent = isUsedAsObject && !takesSelf && nativeName(body) === undefined;
    if (!mayBePersistent && effectsOf(receiver, key).writes === 'yes') return true;
    harmless.add(body);
    return false;
  };
  const isSprung: Trap['isSprung'] = (values) =>
    valuesAt(path, values).some(
      ({ value, isCopied }) =>
        !isCopied && changes(value) && (value !== HIDDEN || behindGetter(path, values).some(changes)),
    );
  return [{ node: call, advice: adviceFor(path), isSprung }];
}

function changesAt(source: Source, node: Node): Trap[] {
  const holders: (Node | undefined)[] = writtenBy(node).map((target) =>
    target.type === 'MemberExpression' ? target.object : undefined,
  );
  if (node.type === 'CallExpression') {
    if (globalCalledBy(source.syntax, node) !== 'Object.assign') return changingCall(source, node);
    holders.push(node.arguments[0]);
  }
  const path = holders.map((holder) => sharedPath(source, holder)).find(Boolean);
  if (!path) return [];
  // A getter on the way may give a copy, which only the live object tells.
  const isSprung: Trap['isSprung'] = (values) => valuesAt(path, values).some(({ isCopied }) => !isCopied);
  return [{ node, advice: adviceFor(path), ...(path.steps.length > 0 && { isSprung }) }];
}

export const changes: Finder = (source, nodes) => nodes.flatMap((node) => changesAt(source, node));
