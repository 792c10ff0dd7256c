// A function in a field may have state of its own, as an injected client or a mock does. A wrapper with copies of its
// properties would split that state in two, so such a wrapper passes every use of a property on to the function.
import { type Fn, rename } from '../language/values.ts';
import { PROMISIFIED } from '../wrapping/mimic.ts';

/** Forwards property access to `fn`. It has no `apply` trap, so calls go straight to the wrapper and add no frame. */
class PropertyForwarder implements ProxyHandler<Fn> {
  readonly proxy: Fn;
  private readonly fn: Fn;

  constructor(wrapper: Fn, fn: Fn) {
    this.fn = fn;
    // A debugger and `console.log` look past a Proxy for the name.
    this.proxy = new Proxy(rename(wrapper, fn.name), this);
  }

  /** The wrapper keeps its own, checked form for `util.promisify`. */
  private holderOf(wrapper: Fn, key: PropertyKey): Fn {
    return key === PROMISIFIED && Object.hasOwn(wrapper, key) ? wrapper : this.fn;
  }

  /** Also brings the wrapper's copy up to date: a Proxy may report nothing as locked or gone unless its target agrees. */
  getOwnPropertyDescriptor(wrapper: Fn, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.holderOf(wrapper, key), key);
    if (descriptor) Reflect.defineProperty(wrapper, key, descriptor);
    else Reflect.deleteProperty(wrapper, key);
    return descriptor;
  }

  get(wrapper: Fn, key: PropertyKey, receiver: unknown): unknown {
    return Reflect.get(this.holderOf(wrapper, key), key, receiver === this.proxy ? this.fn : receiver);
  }

  set(wrapper: Fn, key: PropertyKey, value: unknown, receiver: unknown): boolean {
    const holder = this.holderOf(wrapper, key);
    return Reflect.set(holder, key, value, receiver === this.proxy ? holder : receiver);
  }

  has(wrapper: Fn, key: PropertyKey): boolean {
    return !!this.getOwnPropertyDescriptor(wrapper, key) || key in this.fn;
  }

  defineProperty(wrapper: Fn, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const isDefined = Reflect.defineProperty(this.holderOf(wrapper, key), key, descriptor);
    return isDefined && !!this.getOwnPropertyDescriptor(wrapper, key);
  }

  deleteProperty(wrapper: Fn, key: PropertyKey): boolean {
    return Reflect.deleteProperty(this.fn, key) && Reflect.deleteProperty(wrapper, key);
  }

  ownKeys(wrapper: Fn): (string | symbol)[] {
    const keys = new Set([...Reflect.ownKeys(this.fn), ...Reflect.ownKeys(wrapper)]);
    return [...keys].filter((key) => this.getOwnPropertyDescriptor(wrapper, key));
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.fn);
  }

  setPrototypeOf(wrapper: Fn, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.fn, prototype) && Reflect.setPrototypeOf(wrapper, prototype);
  }

  isExtensible(wrapper: Fn): boolean {
    return Reflect.isExtensible(this.fn) || !this.preventExtensions(wrapper);
  }

  preventExtensions(wrapper: Fn): boolean {
    // Afterwards the wrapper can take no further copies, so it gets them all first.
    this.ownKeys(wrapper);
    Reflect.setPrototypeOf(wrapper, this.getPrototypeOf());
    return Reflect.preventExtensions(this.fn) && Reflect.preventExtensions(wrapper);
  }
}

/** A function that is called as `wrapper` is, and whose properties are those of `fn` itself. */
export const withPropertiesOf = (fn: Fn, wrapper: Fn): Fn => new PropertyForwarder(wrapper, fn).proxy;
