// What a condition's text says that it reads.
import { findSlip, type Slip } from './slips.ts';
import { endOfGroup, NAME, namesIn, parseSource, type Source } from './source.ts';

/** A parameter, or `this`, and the properties that are read from it: `self.items.length`. */
export interface Path {
  /** Empty in `old().balance`. */
  readonly root: string;
  readonly keys: string[];
  /** The method that is called on what the path leads to. */
  readonly method: string | undefined;
}

/** `f(root).keys`, where `f` is `old`, or might be under another name. */
export interface Recall extends Path {
  readonly callee: string;
}

export interface Reading extends Source {
  readonly paths: Path[];
  readonly recalls: Recall[];
  readonly slip: Slip | undefined;
  /** `f(root.keys)`, which is a slip if `f` is `old` under another name. */
  readonly possibleSlips: Path[];
  /** `value(self).keys`. */
  readonly results: Path[];
  /** Whether no call in it could be hiding a use of `old`. */
  readonly isSettled: boolean;
}

const KEYS = String.raw`(?:\??\.${NAME})*`;
const START = String.raw`(?<![\p{ID_Continue}$#]|(?<!\.\.)\.)`;
const CALLED = String.raw`((?:\?\.)?\(|"")?`;
const CHAIN = new RegExp(`${START}(${NAME})(${KEYS})${CALLED}`, 'gu');
const SIMPLE_ARGUMENT = new RegExp(String.raw`^ ?(${NAME})?(${KEYS}) ?\)(${KEYS})${CALLED}`, 'u');
const BINDING = new RegExp(
  String.raw`(${NAME}) ?=>|\(([^()]*)\) ?=>|\b(?:const|let|var) ?(${NAME}|[{[][^=]*[}\]])`,
  'gu',
);
const CALLBACK = new RegExp(
  String.raw`\.(?:every|some|map|flatMap|filter|find\w*|reduce\w*|forEach)\((${NAME})${KEYS}[,)]`,
  'gu',
);
const COMPUTED_CALL = /[)\]]\(/;
const ALIAS = new RegExp(String.raw`\b(?:const|let|var)\b[^;]*(?:${NAME}|\}) ?= ?$`, 'u');

const HARMLESS =
  /^(if|for|while|switch|catch|return|typeof|void|in|of|else|function|Math|Number|String|Boolean|BigInt|Symbol|Object|Array|JSON|Date|Map|Set|RegExp|\w*Error|Reflect|isNaN|isFinite|parseInt|parseFloat|console|__name)$/;
const LIBRARY = /^(implies|equal|callstate|outer|peer)$/;

// Through an object, since V8 looks up a key that was cut from a longer string more slowly each time it is used.
const asKey = (text: string): string => Object.keys({ [text]: 0 })[0] as string;

const split = (keys = ''): string[] => keys.split(/\??\./).slice(1).map(asKey);

function pathOf(root: string, keyText: string | undefined, isCalled: unknown): Path {
  const keys = split(keyText);
  return { root, method: isCalled ? keys.pop() : undefined, keys };
}

function scan(source: Source): Reading {
  const { code = '', parameters } = source;
  const roots = new Set(['this', ...parameters.flatMap(({ name }) => name ?? [])]);
  const bound = [...code.matchAll(BINDING)].map((match) => match.slice(1).join(' '));
  const inner = new Set(namesIn(bound.join(' ')));
  const locals = new Set([...parameters.flatMap(({ text }) => namesIn(text)), ...inner]);
  const reading: Omit<Reading, 'isSettled' | 'slip'> = {
    ...source,
    paths: [],
    recalls: [],
    possibleSlips: [],
    results: [],
  };
  const handedToOld: string[] = [];
  let isSettled =
    source.code !== undefined &&
    !COMPUTED_CALL.test(code) &&
    [...code.matchAll(CALLBACK)].every(([, name = '']) => HARMLESS.test(name));
  let consumedUpTo = 0;

  for (const { 0: whole, 1: root = '', 2: keyText, 3: call, index } of code.matchAll(CHAIN)) {
    if (index < consumedUpTo) continue;
    if (roots.has(root)) reading.paths.push(pathOf(root, keyText, call));
    if (!call || HARMLESS.test(root) || (keyText && (roots.has(root) || locals.has(root)))) continue;
    const callee = split(keyText).pop() ?? root;
    if (LIBRARY.test(callee)) continue;

    const end = index + whole.length;
    const [simple, argument = '', argumentKeys, keys, isCalled] = SIMPLE_ARGUMENT.exec(code.slice(end)) ?? [];
    const isOnRoot = simple !== undefined && (argument === '' || roots.has(argument));
    if (callee === 'old') handedToOld.push(code.slice(end, endOfGroup(code, end - 1) - 1));
    else if (isOnRoot && argumentKeys) reading.possibleSlips.push(pathOf(argument, argumentKeys, false));
    // A name that is bound again inside may stand for something other than the parameter.
    if (callee === 'old' && inner.has(argument)) isSettled = false;
    if (callee !== 'old' && callee !== 'value') isSettled = false;
    else if (isOnRoot && !argumentKeys) consumedUpTo = end + (simple as string).indexOf(')');

    if (callee === 'value') reading.results.push(pathOf('', isOnRoot ? keys : '', isCalled));
    else if (!isOnRoot || argumentKeys || (!keys && ALIAS.test(code.slice(0, index)))) isSettled = false;
    else if (keys || callee === 'old') reading.recalls.push({ callee, ...pathOf(argument, keys, isCalled) });
  }
  return { ...reading, isSettled, slip: handedToOld.length > 0 ? findSlip(source, handedToOld) : undefined };
}

const readings = new WeakMap<object, Reading>();

export function read(condition: { name: string }): Reading {
  const reading = readings.get(condition) ?? scan(parseSource(condition));
  readings.set(condition, reading);
  return reading;
}

export const SELF = -1;

/** `SELF`, or the index of the argument that `root` stands for. Nothing for a rest parameter. */
export function indexOfRoot({ parameters }: Source, root: string, takesSelf: boolean): number | undefined {
  if (root === '' || root === 'this') return SELF;
  const index = parameters.findIndex(({ name }) => name === root);
  return parameters[index]?.isRest ? undefined : index - (takesSelf ? 1 : 0);
}
