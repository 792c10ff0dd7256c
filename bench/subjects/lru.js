// A cache of 500 entries under its full contract, the same checks by hand, and none.
const CAPACITY = 500;

function read({ map }, key) {
  const found = map.get(key);
  if (map.delete(key)) map.set(key, found);
  return found;
}

function write({ map }, key, item) {
  map.delete(key);
  map.set(key, item);
  if (map.size > CAPACITY) map.delete(map.keys().next().value);
}

export const cacheIn = ({ contract, old, value }) =>
  contract('Cache', ({ attr, invar, method }) => {
    attr('map', new Map());
    invar((self) => self.map.size <= CAPACITY);
    method('get')
      .post((self, key) => value() === old(self).map.get(key))
      .post((self) => self.map.size === old(self).map.size)
      .impl(read);
    method('set')
      .pre((_, __, item) => item !== undefined)
      .post((self, key, item) => self.map.get(key) === item)
      .post((self, key) => self.map.size === Math.min(old(self).map.size + (old(self).map.has(key) ? 0 : 1), CAPACITY))
      .impl(write);
  });

const states = new WeakMap();

export class ByHand {
  constructor() {
    states.set(this, { map: new Map() });
  }

  get(key) {
    const state = states.get(this);
    const { map } = state;
    const { size } = map;
    const expected = map.get(key);
    if (size > CAPACITY) throw new Error('invariant');
    const found = read(state, key);
    if (found !== expected || map.size !== size || map.size > CAPACITY) throw new Error('postcondition');
    return found;
  }

  set(key, item) {
    const state = states.get(this);
    const { map } = state;
    if (map.size > CAPACITY || item === undefined) throw new Error('precondition');
    const expected = Math.min(map.size + (map.has(key) ? 0 : 1), CAPACITY);
    write(state, key, item);
    if (map.get(key) !== item || map.size !== expected || map.size > CAPACITY) throw new Error('postcondition');
  }
}

export class Native {
  #state = { map: new Map() };

  get(key) {
    return read(this.#state, key);
  }

  set(key, item) {
    write(this.#state, key, item);
  }
}

/** Half reads and half writes, over half again as many keys as fit. */
export function using(cache, calls) {
  let key = 0;
  return () => {
    for (let call = 0; call < calls; call += 2) {
      key = (key * 31 + 7) % 751;
      cache.set(key, call);
      cache.get((key * 7) % 751);
    }
  };
}
