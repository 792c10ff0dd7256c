import type { Bag } from '../language/values.ts';
import { GENERATED } from './frames.ts';

/** One frame of a stack trace. */
export interface Frame {
  /** The function's name; empty for top-level code and anonymous functions. */
  readonly name: string;
  /** A path, or in a browser a URL. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stack that was captured but not yet formatted, which is the slow half. */
export interface Origin {
  stack?: string;
}

const FRAME_LINE = /^\s+at |@.*:\d+:\d+$/;
const DEEP_ENOUGH = 100;

/** The frames below the topmost call of `entry`. */
export function capture(entry: object, limit: number): Origin {
  const origin: Origin = {};
  const previous = Error.stackTraceLimit;
  // Reflect.set, because a hardened realm freezes Error.
  Reflect.set(Error, 'stackTraceLimit', limit);
  Error.captureStackTrace?.(origin, entry as () => void);
  Reflect.set(Error, 'stackTraceLimit', previous);
  return origin;
}

export const linesOf = (origin: Origin): string[] =>
  String(origin.stack)
    .split('\n')
    .filter((line) => FRAME_LINE.test(line));

/** The names as the engine knows them: source maps rewrite the ones in the text. */
function rawNames(entry: object, lines: string[]): string[] {
  const previous = Error.prepareStackTrace;
  try {
    Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) =>
      sites.map((site) => site.getFunctionName() ?? ''),
    );
    const names: unknown = capture(entry, lines.length).stack;
    if (Array.isArray(names) && names.length === lines.length) return names;
  } finally {
    Reflect.set(Error, 'prepareStackTrace', previous);
  }
  return lines.map((line) => parseFrame(line).name);
}

/** Bun looks for `entry` by its name, so a method called `run` would be taken for a frame of the library's. */
function framesBelow(entry: object, limit: number): [lines: string[], names: string[]] {
  const name = Object.getOwnPropertyDescriptor(entry, 'name');
  if (name) Reflect.defineProperty(entry, 'name', { value: 'contractEntry' });
  try {
    const lines = linesOf(capture(entry, limit));
    return [lines, lines.length > 0 ? rawNames(entry, lines) : []];
  } finally {
    if (name) Reflect.defineProperty(entry, 'name', name);
  }
}

/** The frames below the topmost call of `entry`, without the wrappers and advice that `frames.ts` marks. */
export function userFrames(entry: object, limit = DEEP_ENOUGH): string[] {
  const [lines, names] = framesBelow(entry, limit);
  // After an await, `entry` has left the stack, and the functions that await it are all that is the user's.
  if (lines.length === 0) return linesOf(capture(userFrames, DEEP_ENOUGH)).filter((line) => /^\s+at async /.test(line));
  const kept: string[] = [];
  let isInLibrary = false;
  let isWrapperNext = false;
  for (const [at, line] of lines.entries()) {
    const isEntrance = !!names[at]?.endsWith('contractEnter');
    const isGenerated = line.includes(GENERATED);
    if (names[at]?.endsWith('contractBody')) isInLibrary = true;
    else if (isEntrance || isGenerated || /^\s+at async /.test(line)) isInLibrary = false;
    if (!isInLibrary && !isEntrance && !isGenerated && !isWrapperNext) kept.push(line);
    isWrapperNext = isEntrance;
  }
  return kept;
}

export function parseFrame(text: string): Frame {
  const [, name = '', place = ''] =
    /^\s+at (?:async )?(?:new )?(?:(.*?) \()?(.*?)\)?$/.exec(text) ?? /^(.*?)@(.*)$/.exec(text) ?? [];
  const [, file = place, line = '0', column = '0'] = /^(.*?):(\d+)(?::(\d+))?$/.exec(place) ?? [];
  const bare = name.replace(/ \[as .*\]$/, '').replace(/^[^\s.]+\./, '');
  return { name: bare === '<anonymous>' ? '' : bare, file: pathOf(file), line: Number(line), column: Number(column) };
}

function pathOf(file: string): string {
  if (!file.startsWith('file://')) return file;
  const path = file.replace(/^file:\/\/(\/(?=\w:))?/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** `src/account.ts:12`, relative to the working directory where there is one. */
export function locationOf(origin: Origin | undefined): string {
  const top = origin && linesOf(origin)[0];
  if (!top) return 'unknown';
  const { file, line } = parseFrame(top);
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  const home = `${slashed((globalThis as Bag).process?.cwd?.() ?? '')}/`;
  const path = slashed(file);
  return `${home.length > 2 && path.startsWith(home) ? path.slice(home.length) : path}:${line}`;
}
