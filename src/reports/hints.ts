// Hints for a report: likely causes of a failure that the values alone do not show.

import { methodNamed } from '../analysis/built-ins.ts';
import { elementsOf } from '../analysis/live.ts';
import { peek } from '../analysis/members.ts';
import { resolve } from '../analysis/resolve.ts';
import { natureOf } from '../copying/classify.ts';
import { entriesOf } from '../copying/shallow.ts';
import { testOf } from '../dsl/conditions.ts';
import { isFunction, isObject, isPromise } from '../language/values.ts';
import { insideLinkOf } from '../objects/storage.ts';
import type { OldNotice } from '../old/notices.ts';
import { freeCallee } from '../reading/names.ts';
import { printBare } from '../reading/print.ts';
import { read } from '../reading/reading.ts';
import { keyOf, type Node, parentOf, startOfChain } from '../reading/tree.ts';
import { bodyParameter } from './arguments.ts';
import type { FailedCall, Failure } from './failure.ts';
import { clip } from './render.ts';
import { leadingCount, type Replay } from './replay.ts';

const short = (node: Node): string => clip(printBare(node), 60);

const KEEP_IDENTITY = 'if only its identity matters, use capture() or mark the attribute .opaque()';

/** Limits the cost of a report: at most so many objects are tried for each side of a comparison. */
const MOST_CANDIDATES = 200;

/**
 * The objects that `node` may have stood for: its value, or several if it uses the variable of a callback or a loop.
 */
function candidatesAt(replay: Replay, node: Node): object[] {
  const found = replay.valueAt(node);
  if (found) return found.filter(isObject);
  const property = (holders: object[], key: string | undefined): object[] =>
    key === undefined ? holders.flatMap(elements) : holders.map((each) => peek(each, key)?.[0]).filter(isObject);
  const elements = (collection: object): object[] => elementsOf(collection, MOST_CANDIDATES).filter(isObject);
  const among = (collection: Node): object[] => candidatesAt(replay, collection).flatMap(elements);
  let candidates: object[] | undefined;
  if (node.type === 'MemberExpression') candidates = property(candidatesAt(replay, node.object), keyOf(node));
  else if (node.type === 'ArrayExpression') {
    candidates = [node.elements.flatMap((each) => (each?.type === 'SpreadElement' ? among(each.argument) : []))];
  } else if (node.type === 'Identifier') {
    const expression = (value: Node): object[] => candidatesAt(replay, value);
    candidates = resolve(replay.syntax, node, { expression, property, element: among });
  }
  return candidates?.slice(0, MOST_CANDIDATES) ?? [];
}

/** The two sides of `a === b`, `a !== b` or `Object.is(a, b)`, and whether the condition wants them to be the same. */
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
  if (!sides) return [];
  const candidates = sides.map((side) => candidatesAt(replay, side));
  return [0, 1].flatMap((at) => {
    const [one, other] = [short(sides[at] as Node), short(sides[1 - at] as Node)];
    const [values = [], others] = [candidates[at], new Set<unknown>(candidates[1 - at])];
    const unmatched = wantsSame ? values.filter((value) => !others.has(value)) : [];
    if (unmatched.some((value) => others.has(insideLinkOf(value)?.handle))) {
      return `${other} is the handle of ${one}, and so never ${one} itself; compare it with outer(${one})`;
    }
    // No hint for `list === old(list)`: an argument stays the same object, so that can only be a test for "unchanged".
    const isPart = freeCallee(replay.syntax, sides[1 - at] as Node) !== 'old';
    if (isPart && unmatched.some((value) => others.has(earlier?.(value)))) {
      return (
        `${one} and ${other} are one object, but the call changed it or something that it holds, so old gives a copy; ` +
        KEEP_IDENTITY
      );
    }
    const isOld = freeCallee(replay.syntax, startOfChain(sides[at] as Node)) === 'old';
    return !wantsSame && isOld && values.some((value) => others.has(value) && !natureOf(value).type)
      ? `${one} cannot be copied, so it is ${other} even if the call changed it; compare one of its properties or queries`
      : [];
  });
}

/**
 * Hints for a `list.includes(item)` that fails as the list holds the item's handle, its earlier copy, or its original.
 */
function membershipHints(replay: Replay, node: Node, { earlier }: Failure): string[] {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
  const [item] = node.arguments;
  if (!item || !methodNamed(keyOf(node.callee)).seeks) return [];
  const [list, name] = [short(node.callee.object), short(item)];
  return candidatesAt(replay, node.callee.object).flatMap((collection) => {
    const { type } = natureOf(collection);
    if (type !== 'Array' && type !== 'Map' && type !== 'Set') return [];
    const held = new Set(
      type === 'Array' ? Object.values(collection) : entriesOf(collection, type).map(([key]) => key),
    );
    const asTheyWere = new Set([...held].map((each) => earlier?.(each)));
    const holds = (other: unknown): boolean => isObject(other) && held.has(other);
    return candidatesAt(replay, item).flatMap((sought) => {
      if (holds(sought)) return [];
      if (holds(insideLinkOf(sought)?.handle)) return `${list} holds the handle of ${name}; look for outer(${name})`;
      if (holds(earlier?.(sought))) {
        return `${list} holds a copy of ${name}, as the call changed it or something that it holds; ask with capture()`;
      }
      return asTheyWere.has(sought)
        ? `${name} is a copy of an object in ${list}, as the call changed it or something that it holds; ${KEEP_IDENTITY}`
        : [];
    });
  });
}

/** The indexes of the arguments that the failed clause uses, save those for which its own parameter has a default. */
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

/** A hint for a result that is a thenable but no promise. An awaited result is never one, so this was not awaited. */
function thenableHints({ declarations }: FailedCall, { kind, result: [result] = [undefined] }: Failure): string[] {
  const isThenable = kind === 'post' && isObject(result) && isFunction(peek(result, 'then')?.[0]);
  return isThenable && !isPromise(result) && declarations[0]?.kind !== 'attr'
    ? [
        'the result is a thenable but no promise, so it was not waited for; make the body async to have it awaited first',
      ]
    : [];
}

const WITHOUT_WARNING: readonly OldNotice[0][] = ['not copied', 'outer object'];
const ABOUT_EFFECTS: readonly OldNotice[0][] = ['large', 'writes', 'writes later', 'reorders'];

/**
 * Hints that an answer of `old` may be inexact. They repeat the warning, which comes only once and may be long past.
 * Where there was no warning, they still point to any hidden state that the condition looked into.
 */
function inexactHints({ notices = [] }: Failure): string[] {
  const warned = notices.filter(([kind]) => !WITHOUT_WARNING.includes(kind) && !ABOUT_EFFECTS.includes(kind));
  const mend = 'take what the condition needs with capture()';
  if (warned.length > 0)
    return warned.map(([, text]) => `${text} may be inexact, so the code may well be right; ${mend}`);
  return notices.flatMap(([kind, text, applies]) => {
    if (kind === 'outer object') {
      return `${text} ran after the call, and may be inexact if the call changed a static field or an outer object that it reads; if so, ${mend}`;
    }
    return applies?.()
      ? `${text} may be inexact if the call changed an object with hidden state in it, which is not copied; if so, ${mend}`
      : [];
  });
}

/** For a failure of `only`. */
export function cacheHints({ change }: Failure): string[] {
  if (change?.mayBeCache) {
    return [
      'an empty field of a held object was filled; if that is only a cache of its class, ' +
        'list the field or attribute that holds the object in only(), or mark the attribute .opaque()',
    ];
  }
  return change?.mayBeOwnCache
    ? ['if this is a cache, a condition of a method that the body calls may have filled it; list it in only()']
    : [];
}

/** The hints for a failure. Without `replay`, those that need the condition's values are left out. */
export function hintsFor(call: FailedCall, failure: Failure, replay: Replay | undefined): string[] {
  const fromValues = replay?.reading.nodes.flatMap((node) => {
    try {
      return [...identityHints(replay, node, failure), ...membershipHints(replay, node, failure)];
    } catch {
      return []; // an object that only poses as a collection, such as a Proxy of a Map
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
