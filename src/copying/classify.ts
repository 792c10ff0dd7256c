// Which objects can be copied, and as what. Decided by prototype, by name and not by identity, so that objects of
// another realm (as under Jest) are recognised.
import { isForeignContract, isOwnContract } from '../language/brands.ts';
import { type Bag, isFunction, isNative, ownValue } from '../language/values.ts';
import { hasPrivateState } from './private-state.ts';

export type DataType = 'Object' | 'Array' | 'Map' | 'Set' | 'Date' | 'RegExp' | 'Error' | 'ArrayBuffer' | 'View';

export interface Nature {
  /** The built-in class that the object is of or extends. Absent if the object has state that cannot be copied. */
  readonly type?: DataType;
  /** Not plain data: an Error, or an object of somebody's class. */
  readonly isInstance: boolean;
}

const UNCOPYABLE: Nature = { isInstance: true };
const PLAIN: Nature = { type: 'Object', isInstance: false };
const natures = new WeakMap<object, Nature>();

/** The kind of data that a native class of this name makes, if it is one that can be copied. */
function dataTypeOf(name: string): DataType | undefined {
  const type = /Error$/.test(name) ? 'Error' : /\d\w*Array$|^(DataView|Buffer)$/.test(name) ? 'View' : name;
  return /^(Object|Array|Map|Set|Date|RegExp|Error|ArrayBuffer|View)$/.test(type) ? (type as DataType) : undefined;
}

/** Whether `prototype` belongs to the language or the platform, whose classes are often written in JavaScript. */
export function isPlatformPrototype(prototype: object): boolean {
  // Web IDL gives its classes a read-only tag. Node's timers have none, and iterators have no constructor.
  const tag = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag);
  return (
    (tag?.writable === false && tag.configurable) ||
    (Object.hasOwn(prototype, 'hasRef') && Object.hasOwn(prototype, 'unref')) ||
    isNative(ownValue(prototype, 'next')) ||
    isNative(ownValue(prototype, 'constructor'))
  );
}

function natureFrom(prototype: Bag): Nature {
  let isInstance = false;
  for (let at: Bag | null = prototype; at; at = Object.getPrototypeOf(at)) {
    const maker: unknown = ownValue(at, 'constructor');
    const type = isNative(maker) && dataTypeOf(maker.name);
    if (type) return { type, isInstance: isInstance || type === 'Error' };
    // Fake timers replace Date with a class of their own. Skip it, so that its objects count as ordinary Dates.
    if (isFunction(maker) && 'setUTCDate' in at && /^(Clock|Mock)?Date$/.test(maker.name)) continue;
    // Stop at one of our contract classes. The next prototype has a read-only `Symbol.toStringTag`, meant for other
    // copies of the library, and `isPlatformPrototype` would take that for a platform class.
    if (isOwnContract(at)) return { type: 'Object', isInstance: true };
    if (isPlatformPrototype(at) || (isFunction(maker) && (isForeignContract(maker) || hasPrivateState(maker))))
      return UNCOPYABLE;
    // Node's Buffer, unlike Bun's, is written in JavaScript, but is plain data to its users.
    isInstance ||= !(Object.hasOwn(at, 'readUInt8') && 'subarray' in at);
  }
  return { type: 'Object', isInstance };
}

/** In their loose modes, Babel and SWC keep #private members in properties with names of this form. */
export const hasLoosePrivates = (holder: object): boolean =>
  Object.getOwnPropertyNames(holder).some((key) => /^__private_\d/.test(key));

export function natureOf(value: object): Nature {
  try {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) return PLAIN;
    let nature = natures.get(prototype);
    if (!nature) {
      nature = hasLoosePrivates(value) ? UNCOPYABLE : natureFrom(prototype);
      natures.set(prototype, nature);
    }
    return nature;
  } catch {
    return UNCOPYABLE; // a revoked Proxy
  }
}
