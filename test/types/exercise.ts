import { contract, func, protocol } from 'class-contract';
import { exercise, type ProtocolExercise, type Tally } from 'class-contract/testing';
import fc from 'fast-check';
import { typeOf } from './same.ts';

interface Store {
  readonly keys: string[];
  put(key: string, size: number): Promise<void>;
  drop(key: string): void;
}

const Store = protocol<Store>('Store', ({ method }) => void method('drop'));

declare class DiskStore implements Store {
  keys: string[];
  put(key: string, size: number): Promise<void>;
  drop(key: string): void;
  compact(): void;
}

const make = () => new DiskStore();

typeOf(exercise(Store, { make })).is<Promise<Tally>>();
exercise(Store, { make: async () => new DiskStore(), skip: ['put'], repeat: 1000, repeatTime: 500 });
exercise(Store, { make: () => ({ keys: [], put: async (key) => void typeOf(key).is<string>(), drop() {} }) });
exercise(Store, {
  make,
  args: {
    put: [fc.string(), fc.nat()],
    drop(store) {
      typeOf(store).is<DiskStore>();
      return store.keys.length > 0 && [fc.constantFrom(...store.keys)];
    },
  },
});
const shared: ProtocolExercise<Store> = { make, runs: 10 };
exercise(Store, shared);
exercise(
  protocol('Loose', ({ method }) => void method('drop')),
  { make, args: { drop: [fc.string()] } },
);

// @ts-expect-error: a protocol needs an implementation
exercise(Store);
// @ts-expect-error: and so it does with other options
exercise(Store, { runs: 10 });
exercise(Store, {
  // @ts-expect-error: it lacks members of the interface
  make: () => ({ keys: [] }),
});
exercise(Store, {
  make,
  // @ts-expect-error: no member of the interface
  args: { compact: [] },
});
exercise(Store, {
  make,
  // @ts-expect-error: the wrong arbitrary, from a function
  args: { drop: () => [fc.nat()] },
});

const Jar = contract<{ public: { readonly coins: number; add(coins: number): void } }>('Jar', ({ getter, method }) => {
  getter('coins').impl(() => 0);
  method('add').impl(() => {});
});

exercise(Jar, { args: { add: (jar) => jar.coins < 5 && [fc.nat(5 - jar.coins)] } });
// The error stands at the arbitrary, and not at the target.
exercise(Jar, {
  args: {
    add: [
      // @ts-expect-error: a string is no number
      fc.string(),
    ],
  },
});
exercise(Jar, {
  // @ts-expect-error: only a protocol takes `make`
  make: () => new Jar(),
});

const half = func(
  (n: number) => n / 2,
  () => {},
);
exercise(half, {
  // @ts-expect-error: a string is no number
  args: [fc.string()],
});

// The options see the implementation, and not only the interface.
interface Tap {
  flow: number;
  turn(by: number): void;
}
const Tap = protocol<Tap>('Tap', ({ method }) => method('turn'));
declare const newMixer: () => Tap & { most: number };
exercise(Tap, { make: newMixer, args: { turn: (mixer) => [fc.nat(mixer.most)] } });
exercise(Tap, { make: async () => newMixer(), args: { turn: (mixer) => [fc.nat(mixer.most)] } });
exercise(Tap, { args: { turn: (mixer) => [fc.nat(mixer.most)] }, make: () => newMixer() });
exercise(Tap, {
  make: () => ({
    flow: 0,
    turn(by) {
      this.flow += by;
    },
  }),
});
exercise(Tap, {
  make: async () => ({
    flow: 0,
    turn(by) {
      this.flow += by;
    },
  }),
});
exercise(Tap, {
  make: () => ({
    flow: 0,
    most: 3,
    turn(by) {
      this.flow = Math.min(by, this.most);
    },
  }),
  args: { turn: (tap) => [fc.nat(tap.most)] },
});
// @ts-expect-error: it lacks turn
exercise(Tap, { make: () => ({ flow: 0 }) });
exercise(
  protocol<{ readonly count: number; step(): void }>('Steps', () => {}),
  {
    make: () => ({
      count: 0,
      step() {
        this.count++;
      },
    }),
  },
);
