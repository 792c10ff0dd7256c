// Puts any implementation of a protocol under that protocol, whatever kind of object it is.
import { Routine } from '../checks/routine.ts';
import { type Declaration, isPrecondition, type ProtocolDefinition } from '../dsl/definition.ts';
import { PreconditionError } from '../errors/classes.ts';
import { implementedBy } from '../hierarchy/flatten.ts';
import { lookUp } from '../language/look-up.ts';
import { type Bag, chainOf, isFunction, isPromise } from '../language/values.ts';
import { linkOf } from '../objects/storage.ts';
import { ordinaryModel } from '../old/model.ts';
import { retrofit } from '../ordinary/retrofit.ts';

/**
 * The `self` of `object`, if it is of a contract class that checks `protocol` itself. Undefined for an object of a
 * subclass made with `extends`, whose overrides may be unchecked.
 */
function checkedInsideOf(object: Bag, protocol: ProtocolDefinition): Bag | undefined {
  const link = linkOf(object);
  if (!link) return undefined;
  const { Class, build, flat } = link.stage.side.owner;
  const isChecked = Object.getPrototypeOf(object) === Class.prototype && !!build.checker;
  return isChecked && implementedBy(flat).includes(protocol) ? link.self : undefined;
}

const forwardedTo = new WeakMap<object, Bag>();

/** An object that passes every use on to `object`, for one that is frozen or sealed and so cannot be guarded in place. */
function forwarderFor(object: Bag): Bag {
  // `only` looks at fields and not at accessors, so each field of the object must show as a field here too.
  const forwarder = new Proxy<Bag>(
    {},
    {
      getOwnPropertyDescriptor(members, key) {
        const own = Object.getOwnPropertyDescriptor(object, key);
        const isField = own && 'value' in own && !isFunction(own.value);
        return isField ? { ...own, configurable: true } : Object.getOwnPropertyDescriptor(members, key);
      },
    },
  );
  const inward = (value: unknown): unknown => forwardedTo.get(value as object) ?? value;
  const outward = (value: unknown): unknown => (value === object ? forwarder : value);
  for (const key of new Set(chainOf(object).flatMap(Reflect.ownKeys))) {
    if (key === 'constructor') continue;
    const method = lookUp(object, key)?.descriptor.value;
    if (isFunction(method)) {
      // A Proxy keeps the kind of the method, async or generator, by which its clauses are checked.
      forwarder[key] = new Proxy(method, {
        apply(_method, _receiver, args) {
          const result = Reflect.apply(method, object, args.map(inward));
          return isPromise(result) ? result.then(outward) : outward(result);
        },
      });
    } else {
      Object.defineProperty(forwarder, key, {
        configurable: true,
        get: () => outward(object[key]),
        set(value) {
          object[key] = inward(value);
        },
      });
    }
  }
  forwardedTo.set(forwarder, object);
  return forwarder;
}

/** Retrofits the objects of one exercise with the protocol, and undoes that at the end. */
export class Implementations {
  readonly #protocol: ProtocolDefinition;
  readonly #undos = new Map<object, () => void>();

  constructor(protocol: ProtocolDefinition) {
    this.#protocol = protocol;
  }

  /** Whether `guard` would call `retrofit` on `object` itself. If so, the printed code must do that too. */
  isRetrofitted(object: Bag): boolean {
    return Object.isExtensible(object) && !checkedInsideOf(object, this.#protocol);
  }

  /**
   * The object to call in place of `object`, which is usually that very one. Even an object of a retrofitted class is
   * guarded, as that starts its invariants at once and reaches the functions in its fields.
   */
  guard(object: Bag): Bag {
    if (checkedInsideOf(object, this.#protocol)) return object;
    // `make` may reset one object and give it again.
    this.#undos.get(object)?.();
    const guarded = Object.isExtensible(object) ? object : forwarderFor(object);
    this.#undos.set(guarded, retrofit(guarded as never, this.#protocol.protocol as never).undo);
    return guarded;
  }

  releaseAll(): void {
    for (const undo of this.#undos.values()) undo();
  }
}

/**
 * Tells whether the protocol's own preconditions allow a call. The call itself cannot tell that: the implementation
 * may accept more than the interface promises anything for, or wrongly refuse what the interface allows.
 */
export function admissionTest(
  protocol: ProtocolDefinition,
  member: string,
  declarations: readonly Declaration[],
): (object: Bag, args: unknown[]) => boolean {
  const routine = new Routine({
    subject: protocol,
    className: protocol.name,
    member,
    declarations: declarations.map((each) => ({ ...each, clauses: each.clauses.filter(isPrecondition) })),
    invariants: () => [],
    model: ordinaryModel(Object.prototype),
    body: () => {},
  });
  return function admits(object, args) {
    try {
      routine.begin(checkedInsideOf(object, protocol) ?? object, args, admits, {});
      return true;
    } catch (error) {
      if (error instanceof PreconditionError) return false;
      throw error;
    }
  };
}
