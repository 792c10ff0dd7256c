// Which objects can be copied, and as what. Decided by prototype, by name and not by identity, so that objects of
// another realm (as under Jest) are recognised.
import { type Bag, isFunction, isNative } from '../language/values.ts';
import { hasPrivateState } from './private-state.ts';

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

function natureFrom(prototype: Bag): Nature {
  let isInstance = false;
  for (let at: Bag | null = prototype; at; at = Object.getPrototypeOf(at)) {
    const own: Record<PropertyKey, PropertyDescriptor | undefined> = Object.getOwnPropertyDescriptors(at);
    const maker: unknown = (own.constructor as PropertyDescriptor).value;
    const tag = own[Symbol.toStringTag];
    if (isNative(maker)) {
      const { name } = maker;
      const type = /Error$/.test(name) ? 'Error' : /\d\w*Array$|^(DataView|Buffer)$/.test(name) ? 'View' : name;
      const isKnown = /^(Object|Array|Map|Set|Date|RegExp|Error|ArrayBuffer|View)$/.test(type);
      if (isKnown) return { type: type as DataType, isInstance: isInstance || type === 'Error' };
    }
    // To its users, the Date of fake timers is the real one.
    if (isFunction(maker) && 'setUTCDate' in at && /^(Clock|Mock)?Date$/.test(maker.name)) continue;
    // The platform's classes are often written in JavaScript. Web IDL gives them a read-only tag; Node's timers have none.
    const isPlatform = (tag?.writable === false && tag.configurable) || (own.hasRef && own.unref);
    if (isPlatform || isNative(own.next?.value) || isNative(maker)) return UNCOPYABLE;
    if (isFunction(maker) && hasPrivateState(maker)) return UNCOPYABLE;
    // Node's Buffer, unlike Bun's, is written in JavaScript, but is plain data to its users.
    isInstance ||= !(own.readUInt8 && 'subarray' in at);
  }
  return { type: 'Object', isInstance };
}

export function natureOf(value: object): Nature {
  try {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) return PLAIN;
    let nature = natures.get(prototype);
    if (!nature) {
      // In their loose modes, Babel and SWC keep #private members in hidden properties.
      nature = /\b__private_\d/.test(`${Object.getOwnPropertyNames(value)}`) ? UNCOPYABLE : natureFrom(prototype);
      natures.set(prototype, nature);
    }
    return nature;
  } catch {
    return UNCOPYABLE; // a revoked Proxy
  }
}
