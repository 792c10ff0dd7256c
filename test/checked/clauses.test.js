import {
  AssertionFailure,
  assert,
  attr,
  callstate,
  clon,
  clone,
  contract,
  ctor,
  destroy,
  dtor,
  edit,
  getter,
  InvariantError,
  implies,
  inherited,
  inherits,
  invar,
  method,
  old,
  outer,
  PostconditionError,
  PreconditionError,
  UsageError,
  value,
} from 'class-contract';
import { describe, expect, test } from 'vitest';
import { switched, thrownBy, tick } from '../support/helpers.js';

const logger = () => {
  const log = [];
  return [log, (entry) => () => log.push(entry) > 0];
};

describe('the order', () => {
  test('an outside call checks invariants around it, and a call on self does not', () => {
    const [log, note] = logger();
    const object = new (contract(() => {
      invar(note('invar'));
      method('outer')
        .post(note('post'))
        .pre(note('pre'))
        .impl((self) => self.inner());
      method('inner').pre(note('inner pre')).post(note('inner post')).impl(note('body'));
    }))();
    object.outer();
    expect(log).toEqual(['invar', 'invar', 'pre', 'inner pre', 'body', 'inner post', 'post', 'invar']);
  });

  test('construction checks all preconditions first, and invariants once at the end', () => {
    const [log, note] = logger();
    const members = (name) =>
      ctor()
        .pre((_, n) => log.push(`${name} pre ${n}`))
        .post(note(`${name} post`))
        .impl(note(name));
    const A = contract(() => [invar(note('invar')), members('A')]);
    new (contract(() => [inherits(A), members('B').forward(A, (n) => [n + 1])]))(1);
    expect(log).toEqual(['A pre 2', 'B pre 1', 'A', 'A post', 'B', 'B post', 'invar']);
  });

  test('case 4: no invariant runs on a half-built object', () => {
    const Range = contract(() => {
      attr('low');
      attr('high');
      invar((self) => self.low <= self.high);
      method('setLow').impl((self, low) => (self.low = low));
      ctor().impl((self, low, high) => {
        self.setLow(low);
        outer(self).setLow(low);
        self.high = high;
      });
    });
    expect(new Range(1, 2)).toBeInstanceOf(Range);
    expect(() => new Range(2, 1)).toThrow(InvariantError);
  });

  test('a call through the handle in the middle of another is an outside call', () => {
    const Pair = contract(() => {
      attr('open', false);
      invar((self) => !self.open);
      method('look').impl(() => {});
      method('visit').impl((self, visitor) => {
        self.open = true;
        visitor(outer(self));
        self.open = false;
      });
    });
    expect(() => new Pair().visit((pair) => pair.look())).toThrow(/broken before this call/);
  });

  test('clone checks invariants at its end, and destroy checks none', () => {
    const [log, note] = logger();
    const Fragile = contract(() => {
      attr('ok', true);
      invar((self) => self.ok);
      method('crack').impl((self) => (self.ok = false));
      clon().impl((self) => self.crack());
      dtor().impl(note('released'));
    });
    const fragile = new Fragile();
    expect(() => clone(fragile)).toThrow(InvariantError);
    expect(() => fragile.crack()).toThrow(InvariantError);
    destroy(fragile);
    expect(log).toEqual(['released']);
  });

  test("a destructor's failed precondition leaves the object alive", () => {
    const Lock = contract(() => {
      attr('held', true);
      method('free').impl((self) => (self.held = false));
      dtor().pre((self) => !self.held);
    });
    const lock = new Lock();
    expect(() => destroy(lock)).toThrow(PreconditionError);
    lock.free();
    destroy(lock);
    expect(() => lock.free()).toThrow(UsageError);
  });

  test('a method may destroy its own object', () => {
    const Once = contract(() => {
      attr('open', true);
      invar((self) => self.open);
      dtor().impl((self) => (self.open = false));
      method('close').impl((self) => destroy(self) ?? 'closed');
    });
    expect(new Once().close()).toBe('closed');
  });
});

describe('a body that throws', () => {
  const failure = new Error('failure');
  const Thrower = contract(() => {
    attr('ok', true);
    invar((self) => self.ok);
    method('never')
      .pre(() => false)
      .impl(() => {});
    method('run')
      .post(() => false)
      .impl((self, ok, action) => {
        self.ok = ok;
        action?.(self);
        throw failure;
      });
  });

  test('skips postconditions, and its error goes on untouched', () => {
    expect(thrownBy(() => new Thrower().run(true))).toBe(failure);
  });

  test('case 5: with the invariant broken, becomes the cause of an InvariantError', () => {
    const error = thrownBy(() => new Thrower().run(false));
    expect(error).toBeInstanceOf(InvariantError);
    expect(error.cause).toBe(failure);
  });

  test('a violation is never replaced by a later one', () => {
    expect(() => new Thrower().run(false, (self) => self.never())).toThrow(PreconditionError);
  });
});

describe('recursion', () => {
  test('case 1: an invariant may call a public getter', () => {
    const Sized = contract(() => {
      invar((self) => self.size === outer(self).size);
      getter('size').impl(() => 1);
    });
    expect(new Sized().size).toBe(1);
  });

  test('case 2: postconditions may call each other, and both are still checked', () => {
    const Parity = contract(() => {
      method('isEven')
        .post((self, n) => value() === !self.isOdd(n))
        .impl((_, n) => n % 2 === 0);
      method('isOdd')
        .post((self, n) => value() === !self.isEven(n))
        .impl((_, n) => n % 2 === 1);
    });
    const parity = new Parity();
    expect([parity.isEven(2), parity.isOdd(2)]).toEqual([true, false]);
    expect(() => parity.isEven(-1)).toThrow(PostconditionError);
    expect(() => parity.isOdd(-1)).toThrow(PostconditionError);
  });

  test('case 3: an inner call is checked', () => {
    const Maths = contract(() =>
      method('factorial')
        .pre((_, n) => n >= 0)
        .impl((self, n) => n * self.factorial(n - 1)),
    );
    expect(() => new Maths().factorial(2)).toThrow(/n = -1/);
  });
});

describe('inheritance', () => {
  const Base = contract('Base', () => {
    attr('n', 0);
    method('set')
      .pre((_, n) => n > 0)
      .post(() => value() !== 7)
      .impl((self, n) => (self.n = n));
  });

  test('case 6: a subclass adds an invariant for its own objects only', () => {
    const Small = contract(() => [inherits(Base), invar((self) => self.n < 5)]);
    expect([new Base().set(6), new (contract(() => inherits(Base)))().set(6)]).toEqual([6, 6]);
    expect(() => new Small().set(6)).toThrow(InvariantError);
  });

  test("inherited() runs under the ancestor's clauses", () => {
    const Wide = contract(() => {
      inherits(Base);
      method('set')
        .pre((_, n) => n < 0)
        .impl((self, n) => (n < -5 ? n : inherited(self, Base).set(n)));
    });
    expect(new Wide().set(-6)).toBe(-6);
    expect(thrownBy(() => new Wide().set(-1)).condition).toBe('n > 0');
    expect(() => new Wide().set(7)).toThrow(PostconditionError);
  });
});

describe('clauses on attributes', () => {
  const Stock = contract('Stock', () => {
    attr('count', -1)
      .readable()
      .takes(Number)
      .pre((_, n) => n >= 0)
      .post((self, n) => n > old(self).count);
    attr('items', []).post((_, items) => items.length < 2);
    attr('low', 1)
      .immutable()
      .readable()
      .pre((_, n) => n > 0)
      .post((self, n) => n < self.high);
    attr('high', 2)
      .immutable()
      .readable()
      .pre((_, n) => n < 100);
    method('run').impl((self, action) => void action(self));
  });

  test('initial values are not assignments, and a failed precondition leaves the old value', () => {
    const stock = new Stock();
    stock.run((self) => (self.count = 1));
    for (const bad of [-2, '3']) expect(() => stock.run((self) => (self.count = bad))).toThrow(PreconditionError);
    expect(stock.count).toBe(1);
  });

  test('a postcondition runs after each assignment, and with the invariants', () => {
    expect(() => new Stock().run((self) => (self.items = [1, 2]))).toThrow(PostconditionError);
    expect(() => new Stock().run((self) => self.items.push(1, 2))).toThrow(InvariantError);
    expect(() => new Stock().run((self) => [(self.count = 2), (self.count = 1)])).toThrow(PostconditionError);
  });

  test('edit checks all preconditions, assigns all, and then checks postconditions', () => {
    const stock = new Stock();
    const move = (low, high) => stock.run((self) => edit(self, (draft) => Object.assign(draft, { low, high })));
    move(5, 6);
    expect(() => move(7, 100)).toThrow(PreconditionError);
    expect([stock.low, stock.high]).toEqual([5, 6]);
  });
});

describe('static invariants', () => {
  const makePool = () => {
    const Pool = contract('Pool', () => {
      attr('count', 0).static();
      attr('all', []).static();
      invar.static((self) => self.count === self.all.length);
      invar.static((self) => self.count >= old(self).count);
      method('make')
        .static()
        .impl((self) => {
          self.count++;
          self.all.push(new Pool().run(() => {}));
        });
      method('skew')
        .static()
        .impl((self) => self.count++);
      method('run').impl((self, action) => void action(self));
    });
    return Pool;
  };

  test('are checked around calls on the class and on its objects', () => {
    expect(() => makePool().skew()).toThrow(InvariantError);
    expect(() => new (makePool())().run((self) => self.count++)).toThrow(InvariantError);
    expect(() => contract(() => invar.static(() => false))).toThrow(InvariantError);
  });

  test('wait for the outermost call on the class, and can look back', () => {
    const Pool = makePool();
    Pool.make();
    expect(() => new Pool().run((self) => [self.count--, self.all.pop()])).toThrow(/old\(self\)\.count = 1/);
  });
});

describe("a peer's invariants are checked with this object's", () => {
  const Purse = contract('Purse', ({ peer }) => {
    attr('coins', 1);
    method('take').impl((_, other, n) => void (peer(other).coins -= n));
    method('takeLater').impl(async (self, other, n) => self.take(await tick().then(() => other), n));
  });
  const Honest = contract('Honest', () => [inherits(Purse), invar((self) => self.coins >= 0)]);

  test('in a synchronous call', () => {
    new Purse().take(new Honest(), 1);
    expect(() => new Purse().take(new Honest(), 2)).toThrow(/Honest\.take.*reached through peer/s);
  });

  test('after an await, and only the guilty call is blamed', async () => {
    const purse = new Purse();
    const results = await Promise.allSettled([purse.takeLater(new Honest(), 2), purse.takeLater(new Honest(), 1)]);
    expect(results.map(({ reason }) => reason?.name)).toEqual(['InvariantError', undefined]);
  });
});

test('an invariant that uses old() or value() is checked only after a call returns', () => {
  const hasGrown = (self) => self.time >= old(self).time;
  const warnings = [];
  switched('Clock', { action: ({ condition }) => warnings.push(condition) });
  const clock = new (contract('Clock', () => {
    attr('time', 0);
    invar((self) => self.time >= old().time);
    invar((self) => hasGrown(self));
    invar(() => value() !== 13);
    method('set').impl((self, time) => (self.time = time));
  }))();
  for (const time of [5, 13, 4]) clock.set(time);
  expect(warnings).toEqual(['value() !== 13', 'self.time >= old().time', 'hasGrown(self)']);
});

test('old, value and callstate are refused outside their conditions', () => {
  for (const query of [old, value, callstate]) {
    const Asker = contract(() =>
      method('body')
        .post(() => true)
        .impl(() => query()),
    );
    expect([thrownBy(query).code, thrownBy(() => new Asker().body()).code]).toEqual([
      'OUTSIDE_CONDITION',
      'OUTSIDE_CONDITION',
    ]);
  }
});

test('assert checks inside a body, and obeys the settings of *', () => {
  assert(1);
  expect(thrownBy(() => assert(() => 1 > 2, 'not so'))).toMatchObject({
    code: 'ASSERTION',
    condition: '1 > 2',
    blame: 'implementation',
  });
  expect(() => assert(0)).toThrow(AssertionFailure);
  expect(thrownBy(() => assert(() => null.x)).cause).toBeInstanceOf(TypeError);
  expect(() => assert(async () => false)).toThrow(UsageError);
  for (const setting of [false, { sample: 0 }, { action() {} }]) {
    const { undo } = switched('*', setting);
    assert(false);
    undo();
  }
});

test('implies calls its conclusion only when the premise holds', () => {
  expect([implies(0, () => null.x), implies(1, 0), implies(1, () => 'yes'), implies(0, 0)]).toEqual([
    true,
    false,
    true,
    true,
  ]);
});

describe('conditions and bodies get exactly the arguments that were given', () => {
  const spellings = (see) => ({
    rest: (_, ...args) => see(args),
    arguments: function () {
      // biome-ignore lint/complexity/noArguments: it is what is tested
      return see([...arguments].slice(1));
    },
    four: (_, a, b, c) => see([a, b, c].filter(Boolean)),
    defaults: (_, a = 0, b = 0, c = 0) => see([a, b, c].filter(Boolean)),
    bound: ((_, ...args) => see(args)).bind(undefined),
    [String('computed')](_, a, b, c) {
      return see([a, b, c].filter(Boolean));
    },
  });

  test.each(Object.keys(spellings()))('%s', (spelling) => {
    for (const args of [[], [1], [1, 2], [1, 2, 3]]) {
      const seen = [];
      const fn = spellings((given) => seen.push(given))[spelling];
      new (contract(() => {
        invar(fn);
        method('run').pre(fn).post(fn).impl(fn);
      }))().run(...args);
      expect(seen).toEqual([[], [], args, args, args, []]);
    }
  });
});
