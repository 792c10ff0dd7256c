// Which objects can be copied, and as what. Decided by prototype, by name and not by identity, so that objects of
// another realm (as under Jest) are recognised.
import { type Bag, isFunction, sourceOf } from '../common/functions.ts';

export type DataType = 'Object' | 'Array' | 'Map' | 'Set' | 'Date' | 'RegExp' | 'Error' | 'ArrayBuffer' | 'View';

export interface Nature {
  /** The built-in that it is or extends; absent when it has state that cannot be copied. */
  readonly type?: DataType;
  /** Not plain data: an Error, or an object of somebody's class. */
  readonly isInstance: boolean;
}

const UNCOPYABLE: Nature = { isInstance: true };
const PLAIN: Nature = { type: 'Object', isInstance: false };
const natures = new WeakMap<object, Nature>();

const isNative = (fn: unknown): boolean => isFunction(fn) && /\[native code\]\s*\}\s*$/.test(sourceOf(fn));

/** Nothing reflects #private members, but the class's text shows them, or what a compiler made of them. */
function hidesState(source: string): boolean {
  const declared = source.matchAll(/(?<!static\s+(?:\w+\s+)?)(?<=[\s;{}*])#[\w$]+/g);
  return (
    [...declared].some(([name]) => source.includes(`.${name}`)) ||
    /(__privateAdd|PrivateFieldInitSpec|(?<!\.[\w$]+)\.set|_instances\.add)\(this\b[,)]/.test(source)
  );
}

function natureFrom(prototype: Bag): Nature {
  let isInstance = false;
  for (let at: Bag | null = prototype; at; at = Object.getPrototypeOf(at)) {
    const own = (key: string): unknown => Object.getOwnPropertyDescriptor(at, key)?.value;
    const maker = own('constructor');
    if (isNative(own('next'))) return UNCOPYABLE;
    if (isNative(maker)) {
      const { name } = maker as Bag;
      const type = /Error$/.test(name) ? 'Error' : /\d\w*Array$|^DataView$|^Buffer$/.test(name) ? 'View' : name;
      const isKnown = /^(Object|Array|Map|Set|Date|RegExp|Error|ArrayBuffer|View)$/.test(type);
      return isKnown ? { type, isInstance: isInstance || type === 'Error' } : UNCOPYABLE;
    }
    if (isFunction(maker) && hidesState(sourceOf(maker))) return UNCOPYABLE;
    // Node's Buffer is written in JavaScript, but is plain data to its users.
    isInstance ||= !own('readUInt8');
  }
  return { type: 'Object', isInstance };
}

export function natureOf(value: object): Nature {
  try {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) return PLAIN;
    let nature = natures.get(prototype);
    if (!nature) {
      nature = natureFrom(prototype);
      natures.set(prototype, nature);
    }
    return nature;
  } catch {
    return UNCOPYABLE; // a revoked Proxy
  }
}
