// Likely causes of a failure that the values alone do not give away.

import { methodNamed } from '../analysis/built-ins.ts';
import { peek } from '../analysis/members.ts';
import { hasKey } from '../copying/built-ins.ts';
import { natureOf } from '../copying/classify.ts';
import { testOf } from '../dsl/conditions.ts';
import { isFunction, isObject, isPromise } from '../language/values.ts';
import { insideLinkOf } from '../objects/storage.ts';
import { freeCallee } from '../reading/names.ts';
import { printBare } from '../reading/print.ts';
import { read } from '../reading/reading.ts';
import { keyOf, type Node, parentOf, startOfChain } from '../reading/tree.ts';
import { bodyParameter } from './arguments.ts';
import type { FailedCall, Failure } from './failure.ts';
import { clip } from './render.ts';
import { leadingCount, type Replay } from './replay.ts';

const short = (node: Node): string => clip(printBare(node), 60);

/** The two sides of `a === b`, `a !== b` or `Object.is(a, b)`, and whether the condition wants them to be one. */
function comparisonAt(node: Node): { sides: Node[]; wantsSame: boolean } | undefined {
  const parent = parentOf(node);
  const isNegated = parent?.type === 'UnaryExpression' && parent.operator === '!';
  if (node.type === 'BinaryExpression' && ['===', '==', '!==', '!='].includes(node.operator)) {
    return { sides: [node.left, node.right], wantsSame: node.operator.startsWith('!') === isNegated };
  }
  const isObjectIs =
    node.type === 'CallExpression' && node.arguments.length === 2 && printBare(node.callee) === 'Object.is';
  return isObjectIs ? { sides: node.arguments, wantsSame: !isNegated } : undefined;
}

function identityHints(replay: Replay, node: Node, { earlier }: Failure): string[] {
  const { sides, wantsSame } = comparisonAt(node) ?? {};
  const values = sides && replay.valuesAt(sides);
  if (!sides || !values?.every(isObject)) return [];
  return [0, 1].flatMap((at) => {
    const [one, other] = [short(sides[at] as Node), short(sides[1 - at] as Node)];
    const [value, otherValue] = [values[at], values[1 - at]];
    if (wantsSame && insideLinkOf(value)?.handle === otherValue) {
      return `${other} is the handle of ${one}, and so never ${one} itself; compare it with outer(${one})`;
    }
    // A whole argument is always the same object, so comparing that can only mean "unchanged".
    const isPart = freeCallee(replay.syntax, sides[1 - at] as Node) !== 'old';
    if (wantsSame && isPart && value !== otherValue && earlier?.(value) === otherValue) {
      return (
        `${one} and ${other} are one object, but the call changed it or something that it holds, so old gives a copy; ` +
        'if only its identity matters, use capture() or mark the attribute .opaque()'
      );
    }
    const isOld = freeCallee(replay.syntax, startOfChain(sides[at] as Node)) === 'old';
    return !wantsSame && isOld && value === otherValue && !natureOf(value as object).type
      ? `${one} cannot be copied, so it is ${other} even if the call changed it; compare one of its properties or queries`
      : [];
  });
}

/** `list.includes(item)`, where the list holds the item's handle, or its earlier copy. */
function membershipHints(replay: Replay, node: Node, { earlier }: Failure): string[] {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
  const [item] = node.arguments;
  if (!item || !methodNamed(keyOf(node.callee)).seeks || replay.valueAt(node)?.[0] !== false) return [];
  const [collection, sought] = replay.valuesAt([node.callee.object, item]) ?? [];
  const isList = isObject(collection) && natureOf(collection).type === 'Array';
  const holds = (other: unknown): boolean =>
    isObject(other) && (isList ? Array.prototype.includes.call(collection, other) : hasKey(collection, other));
  const [list, name] = [short(node.callee.object), short(item)];
  if (holds(insideLinkOf(sought)?.handle)) return [`${list} holds the handle of ${name}; look for outer(${name})`];
  return holds(earlier?.(sought))
    ? [`${list} holds a copy of ${name}, as the call changed it or something that it holds; ask with capture()`]
    : [];
}

/** The indexes of the arguments that the failed clause is about, and has no default of its own for. */
function argumentsJudged(call: FailedCall, failure: Failure): number[] {
  const { clause, kind, mismatch } = failure;
  if (mismatch) return mismatch.index === undefined ? [] : [mismatch.index];
  const { syntax } = clause.statement === kind && kind !== 'invar' ? read(testOf(clause)) : { syntax: undefined };
  return (syntax?.tree.params ?? []).flatMap((parameter, position) => {
    const mentions = syntax?.scopes.variableOf(parameter)?.mentions.length ?? 0;
    const index = position - leadingCount(call, failure);
    return index >= 0 && (mentions > 1 || parameter.type.endsWith('Pattern')) && parameter.type !== 'AssignmentPattern'
      ? index
      : [];
  });
}

function defaultHints(call: FailedCall, failure: Failure): string[] {
  return argumentsJudged(call, failure).flatMap((index) => {
    const parameter = failure.scope.args[index] === undefined ? bodyParameter(call, index) : undefined;
    if (!parameter?.hasDefault) return [];
    const mend = failure.mismatch ? 'put its type in maybe()' : "give the condition's parameter the same default";
    return `argument ${index + 1} was left out, and its default (${clip(parameter.text, 60)}) applies only in the body; ${mend}`;
  });
}

/** A result that was waited for is never a thenable. */
function thenableHints({ declarations }: FailedCall, { kind, result: [result] = [undefined] }: Failure): string[] {
  const isThenable = kind === 'post' && isObject(result) && isFunction(peek(result, 'then')?.[0]);
  return isThenable && !isPromise(result) && declarations[0]?.kind !== 'attr'
    ? [
        'the result is a thenable but no promise, so it was not waited for; make the body async to have it awaited first',
      ]
    : [];
}

/** The warning comes only once, and may be long past. */
const inexactHints = ({ notices = [] }: Failure): string[] =>
  notices.flatMap(([kind, text]) =>
    kind === 'large' || kind === 'writes' || kind === 'writes later'
      ? []
      : `${text} may be inexact, so the code may well be right; take what the condition needs with capture()`,
  );

/** Without `replay`, only those for which nothing has to run. */
export function hintsFor(call: FailedCall, failure: Failure, replay: Replay | undefined): string[] {
  const fromValues = replay?.reading.nodes.flatMap((node) => {
    try {
      return [...identityHints(replay, node, failure), ...membershipHints(replay, node, failure)];
    } catch {
      return []; // something that only poses as a collection
    }
  });
  return [
    ...new Set([
      ...(fromValues ?? []),
      ...defaultHints(call, failure),
      ...thenableHints(call, failure),
      ...inexactHints(failure),
    ]),
  ];
}
