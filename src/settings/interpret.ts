// From what a file says to the arguments of `check`.
import { RULES } from '../checks/check.ts';
import { warn } from '../errors/warn.ts';
import { render } from '../reports/render.ts';
import type { CheckOptions } from '../types/switches.ts';
import type { Entry, Refuse, Section } from './section.ts';

const isKey = (word: string): word is keyof CheckOptions => Object.hasOwn(RULES, word);

/** Keys that are younger than format 1, in which they are names like any other. */
const LATER_KEYS = ['all', 'warnings'];

function shareOf(word: string): number | undefined {
  const [, digits, percent] = /^\+?((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(%)?$/.exec(word) ?? [];
  return digits ? Number(digits.replace(',', '.')) / (percent ? 100 : 1) : undefined;
}

function truthOf(word: string): boolean | undefined {
  if (/^(on|true|yes|1)$/.test(word)) return true;
  return /^(off|false|no|0)$/.test(word) ? false : undefined;
}

function settingOf({ key: written, value, line }: Entry, refuse: Refuse): [string, unknown] {
  const key = written.trim().toLowerCase();
  if (!isKey(key)) refuse(line, `unknown key ${render(written)}; the keys are ${Object.keys(RULES).join(', ')}`);
  const word = String(value).trim().toLowerCase();
  const meaning = key === 'action' ? word : key === 'sample' ? shareOf(word) : truthOf(word);
  const [accepts, expected] = RULES[key];
  const spelling = key === 'action' ? 'throw or warn' : key === 'sample' ? expected : 'on or off';
  if (!accepts(meaning)) refuse(line, `${key} must be ${spelling}, not ${render(value)}`);
  return [key, meaning];
}

function targetOf({ target, line, isShorthand }: Section, refuse: Refuse): string | RegExp {
  if (target === '') refuse(line, 'the target has no name');
  if (target.includes('\uFFFD'))
    refuse(line, `the name ${render(target)} is in an unknown encoding; save the file as UTF-8`);
  if (isShorthand && isKey(target.toLowerCase())) {
    const advice = `${target} is a setting, and needs a target around it; "*" is every class`;
    if (!LATER_KEYS.includes(target.toLowerCase())) refuse(line, advice);
    if (LATER_KEYS.includes(target)) warn(`line ${line} of the settings file is read as a name, but ${advice}`);
  }
  if (!target.startsWith('/')) return target;
  const [, pattern = '', flags] = /^\/(.+)\/(\w*)$/.exec(target) ?? refuse(line, `${render(target)} has no closing /`);
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    return refuse(line, (error as Error).message);
  }
}

export const interpret = (sections: Section[], refuse: Refuse): [string | RegExp, CheckOptions][] =>
  sections.map((section) => [
    targetOf(section, refuse),
    Object.fromEntries(section.entries.map((entry) => settingOf(entry, refuse))),
  ]);
