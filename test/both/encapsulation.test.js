import {
  attr,
  contract,
  ctor,
  edit,
  getter,
  inherited,
  inherits,
  method,
  outer,
  setter,
  UsageError,
} from 'class-contract';
import { describe, expect, test, vi } from 'vitest';
import { reactive } from 'vue';
import { isChecked, thrownBy } from '../support/helpers.js';

const Vault = contract('Vault', ({ peer }) => {
  attr('gold', 10);
  attr('length', 1);
  attr('log', []).readable();
  ctor('named').impl(() => {});
  ctor();
  method('count')
    .private()
    .impl((self) => self.gold);
  method('then')
    .private()
    .impl(() => {});
  method('total').impl((self) => self.count());
  method('twice').impl((self) => self.total() * 2);
  method('me').impl((self) => self);
  method('later').impl(async (self) => self);
  method('promised').impl((self) => Promise.resolve([self]).then(() => outer(self)));
  method('each').impl(function* (self) {
    yield self;
    return self;
  });
  method('run').impl((self, action) => action(self));
  method('other').impl((_, other) => peer(other));
  method('goldOf').impl((_, other) => peer(other).gold);
});

describe('from outside', () => {
  test('attributes and private members are refused by name, or in production are absent', () => {
    const vault = new Vault();
    if (!isChecked) return expect([vault.gold, vault.count]).toEqual([undefined, undefined]);
    for (const use of [() => vault.gold, () => (vault.gold = 1), () => vault.count(), () => (vault.log = [])]) {
      expect(thrownBy(use)).toBeInstanceOf(UsageError);
      expect(use).toThrow(/Vault\.(gold|count|log)/);
    }
  });

  test('names that generic code probes are absent', async () => {
    const vault = new Vault();
    expect(vault.length).toBeUndefined();
    expect(await vault).toBe(vault);
  });

  test('a body that returns or yields an inside gives the handle', async () => {
    const Plain = contract(() => {
      method('later').impl(async (self) => self);
      method('promised').impl((self) => Promise.resolve(self));
      method('stream').impl(async function* (self) {
        yield self;
      });
    });
    const [vault, other, plain] = [new Vault(), new Vault(), new Plain()];
    expect(vault.me()).toBe(vault);
    expect(vault.other(other)).toBe(other);
    const steps = vault.each();
    expect(steps.next().value).toBe(vault);
    expect(steps.next().value).toBe(vault);
    expect(await plain.later()).toBe(plain);
    expect(await plain.promised()).toBe(plain);
    expect((await plain.stream().next()).value).toBe(plain);
  });

  test('a readable attribute hands out copies, instances as they are, and handles for insides', () => {
    const vault = new Vault();
    const url = new URL('https://example.com');
    const key = { id: 1 };
    vault.run((self) => self.log.push({ when: new Date(1), map: new Map([[key, self]]), url }));
    const [entry] = vault.log;
    entry.when.setTime(2);
    vault.log.pop();
    expect(vault.log[0].when.getTime()).toBe(1);
    expect(entry.url).toBe(url);
    const [[copiedKey, owner]] = entry.map;
    expect(copiedKey).toEqual(key);
    expect(copiedKey).not.toBe(key);
    expect(owner).toBe(vault);
  });

  test('patching a handle or a prototype leaves calls on self alone', () => {
    const vault = new Vault();
    vi.spyOn(Vault.prototype, 'total').mockReturnValue(0);
    expect([vault.total(), vault.twice()]).toEqual([0, 20]);
  });

  test('no export is a way in', () => {
    const vault = new Vault();
    expect(() => edit(vault, () => {})).toThrow(UsageError);
    expect(() => inherited(vault, Vault)).toThrow(UsageError);
    expect(outer(vault)).toBe(vault);
  });

  test('a missing or proxied receiver is explained', () => {
    const vault = new Vault();
    const { total } = vault;
    expect(() => total()).toThrow(/Vault\.total: called with no receiver; bind it/);
    expect(() => new Proxy(vault, {}).total()).toThrow(/on a Proxy/);
    expect(() => total.call(new (contract(() => {}))())).toThrow(UsageError);
    expect(() => vault.run((self) => [1].map(self.total))).toThrow(/no receiver/);
  });

  test('case 17: methods work in reactive() and under a spy', () => {
    const vault = new Vault();
    expect(reactive({ vault }).vault.total()).toBe(10);
    const spy = vi.spyOn(vault, 'total');
    expect(vault.total()).toBe(10);
    expect(spy).toHaveBeenCalledOnce();
  });
});

test.runIf(isChecked)('self is sealed', () => {
  expect(() => new Vault().run((self) => (self.glod = 1))).toThrow(TypeError);
});

test('peer opens objects of the class and its descendants, and nothing else', () => {
  const Sub = contract(() => inherits(Vault));
  const Stranger = contract(() => attr('gold', 1));
  expect(new Vault().goldOf(new Sub())).toBe(10);
  for (const other of [new Stranger(), {}, null, Vault]) expect(() => new Vault().goldOf(other)).toThrow(UsageError);
});

test('a getter and a setter may differ in visibility', () => {
  const Gauge = contract(() => {
    attr('raw', 0);
    getter('level').impl((self) => self.raw);
    setter('level')
      .private()
      .impl((self, level) => (self.raw = level));
    method('fill').impl((self) => (self.level = 5));
  });
  const gauge = new Gauge();
  gauge.fill();
  expect(() => (gauge.level = 1)).toThrow();
  expect(gauge.level).toBe(5);
});

describe('extends', () => {
  test('adds an outside client, under named constructors too', () => {
    class Guarded extends Vault {
      guards = 2;
      perGuard() {
        return this.total() / this.guards;
      }
    }
    for (const vault of [new Guarded(), Guarded.named()]) {
      expect([vault.perGuard(), vault instanceof Vault, vault instanceof Guarded]).toEqual([5, true, true]);
    }
    expect(new Vault()).not.toBeInstanceOf(Guarded);
  });

  test('cannot override', () => {
    class Sneaky extends Vault {
      total() {}
    }
    class Deeper extends Sneaky {}
    for (const make of [() => new Sneaky(), () => new Sneaky(), () => Deeper.named()]) {
      expect(make).toThrow(/\.total: .*inherits/);
    }
  });
});

test('nothing that reflection reaches from an object, its class or its errors is private', () => {
  const secret = { only: 'inside' };
  const hidden = new Set([secret]);
  const body = (fn) => hidden.add(fn) && fn;
  const Base = contract('Base', () => {
    attr('secret', () => secret).opaque();
    attr('shared', () => secret)
      .static()
      .opaque();
    attr('shown', [{}]).readable();
    ctor().impl(body((self) => hidden.add(self).add(Object.getPrototypeOf(self))));
    ctor()
      .static()
      .impl(body((self) => hidden.add(self)));
    method('fail')
      .pre(body((self) => !self.secret))
      .impl(body(() => null.boom));
    method('steps').impl(
      body(function* (self) {
        yield self;
      }),
    );
    method('wait').impl(body(async (self) => self));
    method('hide')
      .private()
      .impl(body((self) => self.secret));
    getter('me').impl(body((self) => self));
  });
  const Derived = contract('Derived', () => inherits(Base));
  const object = new Derived();
  const reached = new Set([object, Derived, Base, object.steps(), object.wait(), thrownBy(() => object.fail())]);
  const reach = (value) => Object(value) === value && reached.add(value);
  for (const value of reached) {
    reach(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value)) {
      const descriptor = Object.getOwnPropertyDescriptor(value, key);
      Object.values(descriptor).forEach(reach);
      if (value !== Derived.prototype && value !== Derived) continue;
      try {
        reach(descriptor.get?.call(value === Derived ? Derived : object));
      } catch (error) {
        reach(error);
      }
    }
  }
  expect(reached).toContain(Derived.prototype.fail);
  expect([...reached].filter((value) => hidden.has(value))).toEqual([]);
});
