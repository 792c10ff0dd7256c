// Nothing reflects #private members, but a class's text shows them, or what a compiler made of them.
import { codeOf, type Fn, sourceOf } from '../language/values.ts';

/**
 * A native declaration; a WeakMap that is keyed by `this`; the helpers of tsc, SWC, Babel and esbuild by their names.
 */
const DECLARED =
  /(?<!\.|static( \w+)?[ *]*)#|(?<!\.[\w$]+|Reflect)\.set\(this,(?! *,)|_instances\.add\(this|(?<!tatic_?)[pP]rivate(Add|\w+(_init|InitSpec))\)?\(/;

/** Minified, a helper shows only as a short name that a constructor gives its object and a name from outside. */
function callsHelper(code: string): boolean {
  const [, name, parameters = '', rest = ''] = /(?:^function ?([\w$]*)|\bconstructor)\((.*?)\)\{(.*)/s.exec(code) ?? [];
  let end = 0;
  for (let depth = 1; depth && end < rest.length; end++) depth += +(rest[end] === '{') - +(rest[end] === '}');
  const body = rest.slice(0, end);
  // The object goes by another name in a helper that is written in place, and in a subclass in the ES5 style.
  const object = ['this', ...(body.match(/[\w$]+(?==this[,;)]|\}$)/g) ?? [])];
  const known = [name, ...`${parameters},${body.match(/[\w$]+=arguments/g)}`.split(/[^\w$]/)];
  return [
    ...body.matchAll(
      /(?:(?<![\w$.])[\w$]{1,3}|\._|[)}])\(([\w$]+)(?:=[\w$]+(?:\(.*?\))?)?,(?:[\w$]+=)?([a-z_$][\w$]{0,2})[,)]|(?<![\w$.])([\w$]{1,3})\.add\(this\)/gi,
    ),
  ].some(([, first = 'this', key, set]) => object.includes(first) && !known.includes(key ?? set));
}

export function hasPrivateState(Class: Fn): boolean {
  const code = codeOf(Class);
  // The words are from the error of a helper that is written in place.
  return DECLARED.test(code) || /the same private (el|me)/.test(sourceOf(Class)) || callsHelper(code);
}
