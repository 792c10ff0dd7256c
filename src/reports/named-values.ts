// The values that a failed condition names, as `name = value`.

import { peek } from '../analysis/members.ts';
import { declaringName } from '../analysis/resolve.ts';
import { isReference } from '../language/values.ts';
import { freeCallee } from '../reading/names.ts';
import { printBare } from '../reading/print.ts';
import { accessOn, isCalled, keyOf, type Node, parentOf } from '../reading/tree.ts';
import { clip, render, UNREADABLE } from './render.ts';
import type { Replay } from './replay.ts';

const MOST_VALUES = 12;

/** `a`, `a.b` and `a.b.c()` for the `a` of `a.b.c()`. */
function chainFrom(start: Node): Node[] {
  const access = accessOn(start);
  if (!access) return [start];
  return [start, ...chainFrom(isCalled(access) ? (parentOf(access) as Node) : access)];
}

const isLookUp = (node: Node | undefined): boolean =>
  node?.type === 'CallExpression' || (node?.type === 'MemberExpression' && keyOf(node) === undefined);

/** Where the chains start: the present state first, then the old one, then the result. */
function startsIn({ reading, syntax }: Replay): Node[] {
  const callsOf = (name: string): Node[] => reading.calls.filter((call) => freeCallee(syntax, call) === name);
  const [olds, results] = [callsOf('old'), callsOf('value')];
  const names = reading.nodes.filter((node) => {
    const isName =
      node.type === 'ThisExpression' || (syntax.scopes.variableOf(node) && declaringName(syntax, node) !== node);
    const parent = parentOf(node) as Node;
    return isName && !olds.includes(parent) && !results.includes(parent);
  });
  return [...names, ...olds, ...results];
}

/**
 * The nodes whose values are shown for the chain at `start`: its longest part that has a value, and, if that ends in a
 * call or an index, the object before it.
 */
function shownOf(replay: Replay, start: Node, self: unknown): Node[] {
  const chain = chainFrom(start);
  const last = chain.findLastIndex((node) => replay.valueAt(node));
  const shown = last < 0 ? [] : chain.slice(last > 0 && isLookUp(chain[last]) ? last - 1 : last, last + 1);
  const isOld = freeCallee(replay.syntax, start) === 'old';
  const [subject] =
    (isOld && start.type === 'CallExpression' && replay.valuesAt(start.arguments)) || replay.valueAt(start) || [];
  if (subject !== self && (!isOld || subject !== undefined)) return shown;
  // All of `self` is shown only if the condition names it alone. `old(self)` is not if printing it would run getters.
  const isQuiet = !isOld || (isReference(self) && Object.keys(self).every((key) => peek(self, key)));
  return chain.length === 1 && isQuiet ? shown : shown.filter((node) => node !== start);
}

export function namedValues(replay: Replay, self: unknown): string[] {
  const shown = new Map<string, string>();
  for (const start of startsIn(replay)) {
    const callee = freeCallee(replay.syntax, start);
    for (const node of shownOf(replay, start, self)) {
      const written = printBare(node);
      const name = callee === 'value' ? `value()${written.slice(printBare(start).length)}` : written;
      const text = shown.get(name) ?? render(replay.valueAt(node)?.[0]);
      // An old object may be unreadable, as only the parts that the condition reads were taken. It is then left out.
      if (callee !== 'old' || text !== UNREADABLE) shown.set(name, text);
    }
  }
  const texts = [...shown].map(([name, text]) => `${clip(name, 60)} = ${text}`);
  const more = texts.length - MOST_VALUES;
  return more > 0 ? [...texts.slice(0, MOST_VALUES), `and ${more} more`] : texts;
}
