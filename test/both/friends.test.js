import { contract, destroy, friend, func, generic, old, outer, UsageError } from 'class-contract';
import { describe as describeClass, diagram, flat } from 'class-contract/inspect';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isChecked, thrownBy } from '../support/helpers.js';

/** Orders and levels point at each other. `open` runs its action as a body of the class, with that class's `peer`. */
function linked({ isMutual = false } = {}) {
  const peers = {};
  const Level = contract('Level', ({ attr, friend, invar, method, peer }) => {
    peers.Level = peer;
    friend(() => Order);
    attr('orders', []);
    attr('count', 0).readable();
    invar((self) => self.count === self.orders.length);
    method('add')
      .private()
      .pre((self, order) => !self.orders.includes(order))
      .impl((self, order) => self.orders.push(order));
    method('open').impl((_, action) => action(peer));
  });
  const Order = contract('Order', ({ attr, dtor, friend, invar, method, peer }) => {
    peers.Order = peer;
    if (isMutual) friend(() => Level);
    attr('level', null);
    attr('shares', 1);
    invar((self) => self.shares > 0 && (!self.level || peer(self.level).orders.includes(outer(self))));
    method('join')
      .post((_, level) => peer(level, Level).count === peer(old(level), Level).count + 1)
      .impl((self, level) => {
        self.level = level;
        peer(level).add(outer(self));
        peer(level, Level).count++;
      });
    method('rob')
      .private()
      .impl((_, other) => {
        peer(other).shares = 0;
      });
    method('open').impl((_, action) => action(peer));
    method('openLater').impl(async (_, level) => {
      await 0;
      peer(level).count++;
    });
    dtor().impl((self) => self.level && peer(self.level).orders.pop());
  });
  return { Level, Order, peers };
}

describe('a friend', () => {
  test('gets the inside, and may break both objects halfway', () => {
    const { Level, Order } = linked();
    const level = new Level();
    for (let count = 1; count <= 3; count++) {
      new Order().join(level);
      expect(level.count).toBe(count);
    }
  });

  test('covers the objects of descendants, and does not pass to its own', () => {
    const { Level, Order } = linked();
    const Deep = contract('Deep', ({ inherits }) => inherits(Level));
    const Iceberg = contract('Iceberg', ({ inherits, method, peer }) => {
      inherits(Order);
      method('pry').impl((_, level) => peer(level).count);
    });
    const level = new Deep();
    new Iceberg().join(level);
    expect(level.count).toBe(1);
    expect(thrownBy(() => new Iceberg().pry(level)).message).toContain(
      'add friend(() => Iceberg) to the block of Deep',
    );
  });

  test('is one-way, and the refusal names the missing statement', () => {
    const { Level, Order } = linked();
    const error = thrownBy(() => new Level().open((peer) => peer(new Order())));
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain('add friend(() => Level) to the block of Order');
  });

  test('opens no class, and no object of another class than the one that it names', () => {
    const { Level, Order, peers } = linked();
    expect(thrownBy(() => peers.Order(Level)).code).toBe('BAD_ARGUMENT');
    expect(thrownBy(() => peers.Order(new Order(), Level)).message).toContain('an object of Level');
    expect([new Level(), new Order()].map(peers.Order).map((self) => self.count ?? self.shares)).toEqual([0, 1]);
  });

  test('is found beside one that is not defined yet', () => {
    const Safe = contract('Safe', () => {
      friend(
        () => Later,
        () => Key,
      );
    });
    let open;
    const Key = contract('Key', ({ peer }) => (open = peer));
    expect(outer(open(new Safe()))).toBeInstanceOf(Safe);
    contract('Thief', ({ peer }) => (open = peer));
    expect(thrownBy(() => open(new Safe())).message).toContain('whose definition has not ended');
    const Later = contract('Later', () => {});
  });

  test('is named through a function, in a contract class', () => {
    const Other = contract('Other', () => {});
    for (const given of [[], [Other], ['Other']])
      expect(thrownBy(() => contract('Safe', () => friend(...given))).message).toContain('friend(() => Order)');
  });
});

const BROKEN_LEVEL = { code: 'INVARIANT', condition: 'self.count === self.orders.length' };

describe.runIf(isChecked)('in the checked build', () => {
  test('a function has no friends', () => {
    const statement = () => friend(() => Object);
    expect(thrownBy(() => func(() => 1, statement)).code).toBe('DOES_NOT_FIT');
  });

  test('the invariants of an opened object are checked when the opening call ends, and only then', () => {
    const { Level, Order } = linked();
    const edits = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(-1, 1)), { maxLength: 6 });
    fc.assert(
      fc.property(edits, (steps) => {
        const levels = [new Level(), new Level(), new Level()];
        const sums = [0, 0, 0];
        for (const [at, by] of steps) sums[at] += by;
        const run = () =>
          new Order().open((peer) => {
            for (const [at, by] of steps) peer(levels[at]).count += by;
          });
        if (sums.every((sum) => sum === 0)) run();
        else expect(thrownBy(run)).toMatchObject({ className: 'Order', member: 'open', ...BROKEN_LEVEL });
      }),
      { seed: 20, numRuns: 60 },
    );
  });

  test('a call on the inside has its own clauses checked', () => {
    const { Level, Order } = linked();
    const [level, order] = [new Level(), new Order()];
    order.join(level);
    expect(thrownBy(() => order.join(level))).toMatchObject({ code: 'PRECONDITION', member: 'add' });
  });

  test('what an opened object opens in turn is checked too', () => {
    const { Level, Order } = linked({ isMutual: true });
    const error = thrownBy(() => new Level().open((peer) => peer(new Order()).rob(new Order())));
    expect(error).toMatchObject({ code: 'INVARIANT', message: expect.stringContaining('(Order, ') });
  });

  test('so is what is opened after an await, or by a destructor', async () => {
    const { Level, Order } = linked();
    await expect(new Order().openLater(new Level())).rejects.toMatchObject(BROKEN_LEVEL);
    const order = new Order();
    order.join(new Level());
    expect(thrownBy(() => destroy(order))).toMatchObject(BROKEN_LEVEL);
  });
});

test('inspect shows the friends', () => {
  const { Level, Order } = linked();
  expect(describeClass(Level).friends).toEqual(['Order']);
  expect(describeClass(Order).friends).toBeUndefined();
  expect(flat(Level)).toContain('\n  friend Order\n');
  expect(flat(Level, { format: 'markdown' })).toContain('Friends: `Order`.');
  expect(diagram(Level)).toContain('friend Order');
});

test('generic gives the one class that its function defines', () => {
  const made = [];
  const Box = generic(() => made[made.push(contract('Box', () => {})) - 1]);
  expect(made).toEqual([Box]);
  expect(thrownBy(() => generic(() => {})).message).toBe('generic(): needs a function that returns a class');
});
