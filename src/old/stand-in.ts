// The read-only Proxy that `old` gives in place of an object. It passes every question on to a `StandInSource`.
export interface StandInSource<Place> {
  refuseChange(): never;
  get(place: Place, key: PropertyKey): unknown;
  /** The object that answers all but property reads: `in`, `Object.keys`, `instanceof` and the like. */
  whole(place: Place): object;
}

const NOTHING = {};

class Handler<Place> implements ProxyHandler<object> {
  private readonly source: StandInSource<Place>;
  private readonly place: Place;

  constructor(source: StandInSource<Place>, place: Place) {
    this.source = source;
    this.place = place;
  }

  get(_: object, key: PropertyKey): unknown {
    return this.source.get(this.place, key);
  }

  has(_: object, key: PropertyKey): boolean {
    return key in this.source.whole(this.place);
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.source.whole(this.place));
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.source.whole(this.place));
  }

  getOwnPropertyDescriptor(target: object, key: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Object.getOwnPropertyDescriptor(this.source.whole(this.place), key);
    return descriptor && { value: this.get(target, key), enumerable: !!descriptor.enumerable, configurable: true };
  }

  set(): never {
    return this.source.refuseChange();
  }

  defineProperty(): never {
    return this.set();
  }

  deleteProperty(): never {
    return this.set();
  }

  preventExtensions(): never {
    return this.set();
  }

  setPrototypeOf(): never {
    return this.set();
  }
}

/** A read-only object whose properties come from `source`. */
export const standIn = <Place>(source: StandInSource<Place>, place: Place): object =>
  new Proxy(NOTHING, new Handler(source, place));
