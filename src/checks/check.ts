import { natureOf } from '../copying/classify.ts';
import type { Subject } from '../dsl/definition.ts';
import { protocolDefinition } from '../dsl/protocol.ts';
import { BOOLEAN, COUNT, checkedOptions, type Rule } from '../errors/options.ts';
import { badSetting } from '../errors/usage.ts';
import { undoOf } from '../language/undo.ts';
import { isFunction, isObject } from '../language/values.ts';
import { contractBaseOf, runtimeClasses } from '../objects/runtime.ts';
import type { CheckFunction, CheckOptions } from '../types/switches.ts';
import { addSwitch, type SwitchTarget, subjectOf } from './switches.ts';

export const RULES: Record<keyof CheckOptions, Rule> = {
  optional: BOOLEAN,
  all: BOOLEAN,
  pre: BOOLEAN,
  post: BOOLEAN,
  invar: BOOLEAN,
  sample: [(value) => typeof value === 'number' && value >= 0 && value <= 1, 'a number from 0 to 1'],
  budget: [(value) => typeof value === 'number' && value > 0 && value <= 1, 'a number above 0, and at most 1'],
  action: [(value) => value === 'throw' || value === 'warn' || isFunction(value), "'throw', 'warn' or a function"],
  limit: [(value) => value === Number.POSITIVE_INFINITY || COUNT[0](value), `${COUNT[1]}, or Infinity`],
  values: BOOLEAN,
  warnings: BOOLEAN,
};

function optionsOf(setting: boolean | CheckOptions): CheckOptions {
  if (typeof setting === 'boolean') return { optional: setting };
  if (!isObject(setting)) throw badSetting('check()', 'the setting must be a boolean or an object');
  const { all, ...others } = checkedOptions<CheckOptions>('check', setting, RULES);
  return all === undefined ? others : { pre: all, post: all, invar: all, ...others };
}

function subjectFor(target: Subject): Subject {
  const runtime = runtimeClasses.get(target);
  if (runtime) return runtime.flat.definition;
  const base = contractBaseOf(target);
  if (base) throw badSetting('check()', `${target.name} only extends the contract class ${base.name}; name that one`);
  return subjectOf(target);
}

function switchTarget(target: unknown): SwitchTarget {
  if (typeof target === 'string') return target;
  if (isObject(target) && natureOf(target).type === 'RegExp') return { pattern: target as RegExp };
  const protocol = protocolDefinition(target);
  if (protocol) return { subject: protocol };
  if (!isFunction(target)) {
    throw badSetting('check()', "a target must be a class, a protocol, a function, a name, a RegExp or '*'");
  }
  return { subject: subjectFor(target) };
}

/**
 * Switches checks for the targets, existing objects included. A boolean switches the clauses marked `.optional()`.
 * The result takes the switch back.
 */
export const check: CheckFunction = (target, setting) => {
  const options = optionsOf(setting);
  const targets = ([target] as unknown[]).flat(Infinity).map(switchTarget);
  return undoOf(...targets.map((each) => addSwitch(options, each).undo));
};
