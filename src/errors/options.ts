import { isFunction, isObject } from '../language/values.ts';
import { badSetting } from './usage.ts';

export type Rule = [accepts: (value: unknown) => boolean, expected: string];

export const ANYTHING: Rule = [() => true, 'anything'];
export const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
export const FUNCTION: Rule = [isFunction, 'a function'];
export const COUNT: Rule = [(value) => Number.isInteger(value) && (value as number) > 0, 'a whole number above 0'];

/** `options` without its undefined keys. An unknown key is refused, since a misspelt one would silently do nothing. */
export function checkedOptions<T extends object>(fn: string, options: T, rules: { [Key in keyof T]-?: Rule }): T {
  if (!isObject(options) || Array.isArray(options)) throw badSetting(`${fn}()`, 'the options must be an object');
  const entries = Object.entries(options);
  for (const [key, value] of entries) {
    if (!Object.hasOwn(rules, key)) {
      throw badSetting(`${fn}()`, `unknown key "${key}"; the keys are ${Object.keys(rules).join(', ')}`);
    }
    const [accepts, expected] = rules[key as keyof T];
    if (value !== undefined && !accepts(value)) throw badSetting(`${fn}()`, `${key} must be ${expected}`);
  }
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}
