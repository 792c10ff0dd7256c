// The values that a failed clause names, as `name = value`.

import { type Fn, isObject } from '../../common/functions.ts';
import { peekPath } from '../../objects/peek.ts';
import { indexOfRoot, read, SELF } from '../../reading/reading.ts';
import { clip, render } from '../../reports/render.ts';
import type { Failure, Judge } from '../judge.ts';
import { peekOld } from '../old/holding.ts';
import { THIS_AND_ARGUMENTS } from '../spec.ts';
import type { Mismatch } from '../types.ts';

const MOST_VALUES = 8;
const MOST_ISSUES = 3;

export function namedValues(call: Judge, { check, scope }: Failure): string[] {
  const reading = read(check.clause.terms[0] as Fn);
  const takesSelf = check.style !== THIS_AND_ARGUMENTS;
  const given = takesSelf ? [scope.self, ...scope.args] : scope.args;
  const shown = new Map<string, unknown>();
  const show = (name: string, keys: string[], found: [unknown] | undefined): void => {
    if (found) shown.set([name, ...keys].join('.'), found[0]);
  };

  for (const { root, keys, method } of reading.paths) {
    const index = reading.parameters.findIndex(({ name }) => name === root);
    const parameter = reading.parameters[index];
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
  for (const { callee, root, keys } of reading.recalls) {
    const index = callee === 'old' ? indexOfRoot(reading, root, takesSelf) : undefined;
    const found =
      index === undefined || (index === SELF && keys.length === 0) ? undefined : peekOld(call, check, index, keys);
    show(`old(${root})`, keys, found && peekPath(...found));
  }
  if (check.kind !== 'pre') for (const { keys } of reading.results) show('value()', keys, peekPath(call.result, keys));
  return [...shown].slice(0, MOST_VALUES).map(([name, value]) => `${clip(name, 60)} = ${render(value)}`);
}

/** `argument 1 (amount)`, with the name that the body gives it, or `the result`. */
export function mismatchSubject({ spec }: Judge, { index }: Mismatch): string {
  if (index === undefined) return 'the result';
  const kind = spec.declarations[0]?.kind;
  if (kind === 'attr') return 'the new value';
  const parameter = read(spec.body).parameters[index + (spec.model.takesSelf && !spec.invoke ? 1 : 0)];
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
