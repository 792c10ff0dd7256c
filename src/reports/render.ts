// Prints a value as one short line of text. It never throws, and runs no getter or `toString` of the user's.

import { peek, peekPath } from '../analysis/members.ts';
import { natureOf } from '../copying/classify.ts';
import { type Bag, type Fn, isFunction, isObject } from '../language/values.ts';
import { open } from '../objects/storage.ts';

const MOST_ITEMS = 6;
const DEEPEST = 2;
const LONGEST_STRING = 60;
const LONGEST = 160;

export const UNREADABLE = '(unreadable)';

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const BREAKS = /[\x00-\x1f\x7f-\x9f\u2028\u2029]/g;

/** At most `limit` characters, on one line. */
export function clip(text: string, limit: number): string {
  const escaped = (char: string): string =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const line = text.slice(0, limit + 1).replace(BREAKS, escaped);
  return line.length > limit ? `${line.slice(0, limit - 3)}...` : line;
}

function textAt(value: unknown, ...keys: string[]): string {
  const [found] = peekPath(value, keys) ?? [];
  return typeof found === 'string' ? found : '';
}

export const classNameOf = (value: object): string =>
  open(value)?.side.owner.name ?? textAt(value, 'constructor', 'name');

function listOf<T>(items: Iterable<T>, size: number, show: (item: T) => string): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(show(item)) === MOST_ITEMS) break;
  return [...shown, ...(size > shown.length ? [`... ${size - shown.length} more`] : [])].join(', ');
}

const braced = (name: string, inside: string): string => `${name && `${name} `}{${inside && ` ${inside} `}}`;

function renderObject(value: Bag, depth: number): string {
  const child = (found: [unknown] | undefined): string => (found ? renderAt(found[0], depth + 1) : '(getter)');
  const opened = open(value);
  const className = classNameOf(value);
  const { type } = natureOf(value);
  if (type === 'Date')
    return Date.prototype.toJSON.call(new Date(Date.prototype.getTime.call(value))) ?? 'Invalid Date';
  if (type === 'RegExp') return `/${textAt(value, 'source')}/`;
  if (type === 'Error') return [className, textAt(value, 'message')].filter(Boolean).join(': ');
  const isList = Array.isArray(value) || type === 'View';
  if (depth >= DEEPEST) return isList ? '[...]' : braced(className === 'Object' ? '' : className, '...');
  if (isList) {
    const size = Number(peek(value, 'length')?.[0] ?? 0);
    const indexes = Array.from({ length: Math.min(size, MOST_ITEMS) }, (_, index) => index);
    return `${type === 'View' ? `${className} ` : ''}[${listOf(indexes, size, (index) => child(peek(value, index)))}]`;
  }
  if (type === 'Map' || type === 'Set') {
    const native = globalThis[type].prototype;
    const show = ([key, item]: unknown[]): string => (type === 'Map' ? `${child([key])} => ` : '') + child([item]);
    return braced(className, listOf((native.entries as Fn).call(value), Reflect.get(native, 'size', value), show));
  }
  const attributes = opened?.side.attributes.filter(({ member }) => opened.self === value || member.readable);
  const keys = attributes?.map(({ name }) => name) ?? Object.keys(value);
  const inside = listOf(keys, keys.length, (key) => `${clip(String(key), 30)}: ${child(peek(value, key))}`);
  return braced(className === 'Object' ? '' : className, inside);
}

function renderAt(value: unknown, depth: number): string {
  try {
    if (isObject(value)) return renderObject(value, depth);
    if (isFunction(value)) return `[function ${textAt(value, 'name') || '(anonymous)'}]`;
    if (typeof value === 'string') return `'${clip(value, LONGEST_STRING).replaceAll("'", "\\'")}'`;
    if (typeof value === 'bigint') return `${value}n`;
    return Object.is(value, -0) ? '-0' : String(value);
  } catch {
    return UNREADABLE;
  }
}

export const render = (value: unknown): string => clip(renderAt(value, 0), LONGEST);
