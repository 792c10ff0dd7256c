// Static #private members belong to one class alone: code that looks for them on a subclass throws.
import { type Bag, codeOf, isFunction, sourceOf } from '../language/values.ts';
import { unwrap } from '../wrapping/wrappers.ts';

const NATIVE = /\bstatic\s*(?:(?:get|set|async|accessor)\s*)?\*?\s*#/;

/** A call of a compiler's helper, with its arguments: one named for its job, a minified one, or one written in place. */
const HELPER_CALL =
  /(?:(?:[Pp]rivate|Brand)[\w$]*|(?<![\w$.])(?!if|for)[\w$]{1,3}|\._|[)}])\((?=((?:[^()]|\([^()]*\))*))/g;

/** `this`, other than to reach a member or to make an object. */
const THIS_AS_VALUE = /(?<!\b(?:new|instanceof|return)\s+)\bthis\b(?!\s*[.[]|\?\.)/;

/** What a helper that was written in place throws. */
const HELPER_MESSAGE = /Private element is not|private (?:member|method|field)/;

/** The text of each static method and accessor, from the class's own text where it has them, as a decorator may have wrapped it. */
function staticsOf(Class: object, code: string): string[] {
  if (!/^class\b/.test(code)) return functionsOf(Class).map(codeOf);
  return [...code.matchAll(/\bstatic\b[^(){};=]*\(/g)].map(({ index }) => {
    let depth = 0;
    for (const { 0: bracket, index: at } of code.slice(index).matchAll(/[(){}]/g)) {
      depth += '({'.includes(bracket) ? 1 : -1;
      if (depth === 0 && bracket === '}') return code.slice(index, index + at);
    }
    return code.slice(index);
  });
}

const functionsOf = (holder: object): object[] =>
  Object.entries(Object.getOwnPropertyDescriptors(holder))
    .flatMap(([key, descriptor]) => (key === 'constructor' ? [] : Object.values(descriptor)))
    .filter(isFunction)
    .flatMap((fn) => unwrap(fn));

/** The arguments of each call in `code` that may be of a helper, with `a = b` as `b`. */
const helperCallsIn = (code: string): string[][] =>
  [...code.matchAll(HELPER_CALL)]
    .map(([, list = '']) => list.split(',').map((each) => each.replace(/^\s*[\w$]+\s*=(?![=>])/, '').trim()))
    .filter((list) => list.length > 1);

/**
 * Whether `Class` may have static #private members, native or as tsc, SWC, Babel or esbuild compile them, minified
 * too. It is read from the text, and in doubt the answer is yes.
 */
export function mayHaveStaticPrivateState(Class: Bag): boolean {
  const own = codeOf(Class);
  if (NATIVE.test(own) || Object.getOwnPropertyNames(Class).some((key) => /^__private_\d/.test(key))) return true;

  // In the ES5 style the methods are outside the constructor, which starts by checking `this` against the class.
  const isEs5 = !/^class\b/.test(own);
  const parts = [Class, ...(isEs5 ? [...functionsOf(Class), ...functionsOf(Class.prototype ?? {})] : [])];
  const code = parts.map(codeOf).join(';');
  const source = parts.map(sourceOf).join(';');
  const written = /^(?:class|function)\s+(?!extends\b)([\w$]+)/.exec(own)?.[1];
  const name = String(Class.name);
  const names = [name, written, 'this.constructor', 'new.target'];
  // A minifier that keeps names leaves no sign of what the code calls the class.
  const isRenamed = !written && name.length > 3 && !own.includes('\n');
  const isName = (text = ''): boolean => /^[\w$]+$/.test(text);
  const isTheClass = (text: string): boolean =>
    text !== '' && (names.includes(text) || (isRenamed && /^[\w$]{1,3}$/.test(text)));

  const takesClass = ([first = '', second = '']: string[]): boolean =>
    (isTheClass(first) && isName(second)) ||
    (isName(first) && first !== 'this' && (isTheClass(second) || first === second));
  const takesThis = ([first, second]: string[]): boolean =>
    (first === 'this' && isName(second)) || (second === 'this' && isName(first));
  const isInlined = HELPER_MESSAGE.test(source);
  return (
    helperCallsIn(code).some(takesClass) ||
    // tsc knows the class by an alias. It gives a static field a fourth argument, and the alias twice for a method.
    /,\s*"f",\s*[\w$]+\)|(?<![\w$])([\w$]+),\s*\1,\s*"[ma]"|private static|static_private|StaticPrivate/.test(source) ||
    (isInlined && !!code.match(/(?<==)[\w$.]+(?=[,;)])|(?<=\()[\w$]+(?===)|(?<=\.has\()[\w$.]+/g)?.some(isTheClass)) ||
    staticsOf(Class, own).some(
      (member) => helperCallsIn(member).some(takesThis) || (isInlined && THIS_AS_VALUE.test(member)),
    )
  );
}
