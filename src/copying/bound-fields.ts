// Functions are never copied. So after `this.save = this.save.bind(this)`, a copy's `save` still works on the original.
import { someToken } from '../language/tokens.ts';
import { type Bag, chainOf, type Fn, isFunction, isNative, ownValue, sourceOf, tokensOf } from '../language/values.ts';

/** Whether `fn` is a method of `object` after `bind`, or an arrow function from its class's text that uses `this`. */
function isTiedTo(object: Bag, fn: Fn): boolean {
  const prototypes = chainOf(Object.getPrototypeOf(object));
  if (isNative(fn)) {
    const [, method] = /^bound (.+)/.exec(ownValue(fn, 'name')) ?? [];
    return !!method && prototypes.some((prototype) => Object.hasOwn(prototype, method));
  }
  const makers = prototypes.map((prototype) => ownValue(prototype, 'constructor')).filter(isFunction);
  if (!makers.some((maker) => sourceOf(maker).includes(sourceOf(fn)))) return false;
  const tokens = tokensOf(fn);
  // In the ES5 style an arrow function is an ordinary one, which uses `_this`.
  const ownThis = tokens.some(({ text }) => text === '=>') ? /^this$/ : /^_this\d*$/;
  return someToken(tokens, ({ text }) => ownThis.test(text));
}

/** The key of a field of `object` that holds a function bound to `object`, by `bind` or as an arrow function. */
export const boundFieldOf = (object: Bag): PropertyKey | undefined =>
  Reflect.ownKeys(object).find((key) => {
    const value: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
    return isFunction(value) && isTiedTo(object, value);
  });
