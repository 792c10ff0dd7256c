// The values that a failed clause names, as `name = value`.

import { type Fn, isObject } from '../common/functions.ts';
import { peekPath } from '../objects/peek.ts';
import { indexOfRoot, SELF } from '../reading/facts.ts';
import { freeCallee } from '../reading/names.ts';
import { printBare } from '../reading/print.ts';
import { read } from '../reading/reading.ts';
import { accessOn, isCalled, keyOf, type Node, parentOf } from '../reading/tree.ts';
import type { FailedCall, Failure, Mismatch } from './failure.ts';
import { clip, render } from './render.ts';

const MOST_VALUES = 8;
const MOST_ISSUES = 3;

function keysOn(node: Node): string[] {
  const access = accessOn(node);
  const key = access && !isCalled(access) ? keyOf(access) : undefined;
  return access && key !== undefined ? [key, ...keysOn(access)] : [];
}

export function namedValues(call: FailedCall, { clause, scope, old, result }: Failure): string[] {
  const reading = read(clause.terms[0] as Fn);
  const { syntax } = reading;
  if (!syntax) return [];
  const { takesSelf } = call.model;
  const given = takesSelf ? [scope.self, ...scope.args] : scope.args;
  const shown = new Map<string, unknown>();
  const show = (name: string, keys: string[], found: [unknown] | undefined): void => {
    if (found) shown.set([name, ...keys].join('.'), found[0]);
  };

  for (const node of reading.nodes) {
    const isParameter = syntax.scopes.variableOf(node)?.position !== undefined && node.start >= syntax.tree.body.start;
    if (!isParameter && node.type !== 'ThisExpression') continue;
    if (['old', 'value'].includes(freeCallee(syntax, parentOf(node) as Node) ?? '') && !accessOn(node)) continue;
    const [root, keys, method] = [printBare(node), keysOn(node), accessOn(node)];
    const index = reading.parameters.findIndex(({ name }) => name === root);
    const parameter = reading.parameters[index];
    if (isParameter && !parameter) continue;
    const value = !parameter ? scope.self : parameter.isRest ? given.slice(index) : given[index];
    if (value === undefined && parameter?.hasDefault) continue;
    // Where a getter or a query stands in the way, the nearest value that can be read is the next best thing.
    let length = keys.length;
    while (length > 0 && !peekPath(value, keys.slice(0, length))) length--;
    const isWholeSelf = length === 0 && value === scope.self;
    if (!isWholeSelf || (keys.length === 0 && !method))
      show(root, keys.slice(0, length), peekPath(value, keys.slice(0, length)));
  }
  reading.parameters.forEach(({ name, text }, index) => {
    if (name) return;
    for (const [, key = ''] of text.matchAll(/[{,] ?([\w$]+)(?= ?[,}])/g)) show(key, [], peekPath(given[index], [key]));
  });
  for (const { callee, root, steps } of reading.oldExpressions) {
    const end = steps.findIndex(({ kind }) => kind !== 'property');
    const keys = steps.slice(0, end < 0 ? undefined : end).map((step) => (step as { key: string }).key);
    const name = typeof root === 'number' ? reading.parameters[root]?.name : root === 'this' ? root : '';
    const index = callee === 'old' ? indexOfRoot(root, takesSelf) : undefined;
    if (!old || index === undefined || (index === SELF && keys.length === 0)) continue;
    try {
      const start = old(index === SELF ? scope.self : scope.args[index]);
      show(`old(${name})`, keys, [keys.reduce((at, key) => Reflect.get(Object(at), key), start)]);
    } catch {
      // It was not taken.
    }
  }
  const results = reading.calls.filter((each) => freeCallee(syntax, each) === 'value').map(keysOn);
  if (result) for (const keys of results) show('value()', keys, peekPath(result[0], keys));
  return [...shown].slice(0, MOST_VALUES).map(([name, value]) => `${clip(name, 60)} = ${render(value)}`);
}

/** `argument 1 (amount)`, with the name that the body gives it, or `the result`. */
export function mismatchSubject(spec: FailedCall, { index }: Mismatch): string {
  if (index === undefined) return 'the result';
  const kind = spec.declarations[0]?.kind;
  if (kind === 'attr') return 'the new value';
  const parameter = read(spec.body).parameters[index + (!spec.method ? 1 : 0)];
  return `argument ${index + 1}${parameter?.name && !parameter.isRest ? ` (${parameter.name})` : ''}`;
}

/** A schema's own messages may quote the value, so without `values` only the paths are given. */
export function issueLines({ issues = [] }: Mismatch, showsValues: boolean): string[] {
  const lines = issues.slice(0, MOST_ISSUES).flatMap(({ path = [], message }) => {
    const where = [...path].map((step) => String(isObject(step) ? step.key : step)).join('.');
    const parts = [where && `at ${clip(where, 80)}`, showsValues && clip(message, 160)].filter(Boolean);
    return parts.length > 0 ? parts.join(': ') : [];
  });
  return issues.length > MOST_ISSUES ? [...lines, `and ${issues.length - MOST_ISSUES} more`] : lines;
}
