// From what a file says to the arguments of `check`.
import { RULES } from '../checks/check.ts';
import { warn } from '../errors/warn.ts';
import { render } from '../reports/render.ts';
import type { CheckOptions } from '../types/switches.ts';
import type { Refuse, Section, WrittenSetting } from './section.ts';

function keyOf(word: string): keyof CheckOptions | undefined {
  if (word === 'invariant') return 'invar';
  return Object.hasOwn(RULES, word) ? (word as keyof CheckOptions) : undefined;
}

/** Keys that are younger than format 1, in which they are names like any other. */
const LATER_KEYS = ['all', 'warnings', 'budget', 'limit', 'invariant'];

function shareOf(word: string): number | undefined {
  const [, digits, percent] = /^\+?((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*(%)?$/.exec(word) ?? [];
  return digits ? Number(digits.replace(',', '.')) / (percent ? 100 : 1) : undefined;
}

function truthOf(word: string): boolean | undefined {
  if (/^(on|true|yes|1)$/.test(word)) return true;
  return /^(off|false|no|0)$/.test(word) ? false : undefined;
}

function limitOf(word: string): number | undefined {
  if (/^(off|none|infinity)$/.test(word)) return Number.POSITIVE_INFINITY;
  return /^\+?\d+$/.test(word) ? Number(word) : undefined;
}

type Spelling = [meaningOf: (word: string) => unknown, expected: string];

const SPELLINGS: { [Key in keyof CheckOptions]?: Spelling } = {
  action: [(word) => word, 'throw or warn'],
  sample: [shareOf, RULES.sample[1]],
  budget: [(word) => (word === 'off' ? 1 : shareOf(word)), 'a share above 0, such as 5%, or off'],
  limit: [limitOf, 'a whole number above 0, or off'],
};

function settingOf({ key: written, value, line }: WrittenSetting, refuse: Refuse): [string, unknown] {
  const key =
    keyOf(written.trim().toLowerCase()) ??
    refuse(line, `unknown key ${render(written)}; the keys are ${Object.keys(RULES).join(', ')}`);
  const [meaningOf, expected] = SPELLINGS[key] ?? [truthOf, 'on or off'];
  const meaning = meaningOf(String(value).trim().toLowerCase());
  const [accepts] = RULES[key];
  if (!accepts(meaning)) refuse(line, `${key} must be ${expected}, not ${render(value)}`);
  return [key, meaning];
}

function targetOf({ target, line, isShorthand }: Section, refuse: Refuse): string | RegExp {
  if (target === '') refuse(line, 'the target has no name');
  if (target.includes('\uFFFD'))
    refuse(line, `the name ${render(target)} is in an unknown encoding; save the file as UTF-8`);
  if (isShorthand && keyOf(target.toLowerCase())) {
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
