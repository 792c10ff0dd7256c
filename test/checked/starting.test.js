import { constructed, invariant, retrofit } from 'class-contract';
import { describe, expect, test, vi } from 'vitest';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';

const isOrdered = (self) => self.from < self.to;

/** The ways to give a class an invariant that waits to be started. */
const LATE = {
  retrofitted(Class, condition) {
    retrofit(Class, ({ invar }) => invar(condition));
    return Class;
  },
  late: (Class, condition) => invariant(condition, { late: true })(Class),
  'late, beside one that is not': (Class, condition) =>
    invariant(() => true)(invariant(condition, { late: true })(Class)),
};

const times = (count, action) => Array.from({ length: count }, action);

describe.each(Object.entries(LATE))('%s', (_, guarded) => {
  const newSpan = (condition = isOrdered) =>
    guarded(
      class Span {
        constructor(from, to, saysSo) {
          Object.assign(this, { from, to });
          if (saysSo) constructed(this, Span);
        }
        shift(by) {
          this.from += by;
        }
      },
      condition,
    );

  test('constructed checks at once, in a constructor or once an object is filled', () => {
    const Span = newSpan();
    expect(thrownBy(() => new Span(9, 7, true)).message).toMatch(/^Span\.constructor: .*the new object is broken/s);
    const filled = Object.assign(new Span(), { from: 9, to: 7 });
    expect(thrownBy(() => constructed(filled, Span)).code).toBe('INVARIANT');
    expect(new Span(9, 7).from).toBe(9);
  });

  test('constructed starts the invariants, even if it was not drawn to check them', () => {
    const Span = newSpan();
    const { undo } = switched(Span, { sample: 0 });
    const span = new Span(9, 7, true);
    undo();
    expect(thrownBy(() => span.shift(0)).message).toContain('broken before this call');
  });

  test("a parent's constructed leaves the subclass's invariants to the subclass", () => {
    const Named = guarded(
      class Named extends newSpan() {
        constructor(from, to, name) {
          super(from, to, name !== 'quiet');
          this.name = name;
          constructed(this, Named);
        }
      },
      (self) => self.name.length > 0,
    );
    expect(new Named(1, 2, 'a').name).toBe('a');
    expect(thrownBy(() => new Named(1, 2, '')).condition).toBe('self.name.length > 0');
    expect(thrownBy(() => new Named(2, 1, 'quiet')).condition).toBe('self.from < self.to');
  });

  test('a call that sampling spares starts them all the same', () => {
    const Span = newSpan();
    const spans = times(5, () => new Span(1, 2));
    switched(Span, { sample: 0.01 });
    const random = vi.spyOn(Math, 'random').mockReturnValue(0.5);
    for (const span of [...spans, ...spans]) span.shift(5);
    random.mockReturnValue(0.001);
    expect(spans.map((span) => thrownBy(() => span.shift(0)).code)).toEqual(times(5, () => 'INVARIANT'));
  });

  test('invariants that were never true are warned of at the hundredth call, once', () => {
    const warnings = silencedWarnings();
    const Span = newSpan((self) => self.form < self.to);
    const spans = times(200, () => new Span(1, 2));
    for (const span of spans.slice(0, 99)) span.shift(0);
    expect(warnings).not.toHaveBeenCalled();
    spans[0].shift(0);
    expect(warnings.mock.calls).toEqual([[expect.stringMatching(/Span: the invariant at .*starting.*100 calls/)]]);
    for (const span of spans) span.shift(0);
    expect(warnings).toHaveBeenCalledOnce();
  });

  test('but not if they were true once, while a constructor runs, or with warnings off', () => {
    const warnings = silencedWarnings();
    const [Once, Quiet] = [newSpan(), newSpan()];
    new Once(1, 2).shift(0);
    switched(Quiet, { warnings: false });
    times(150, () => [new Once(2, 1).shift(0), new Quiet(2, 1).shift(0)]);
    class Slow extends newSpan() {
      constructor() {
        super(300, 1);
        while (this.from > 0) this.shift(-1);
      }
    }
    expect(new Slow().from).toBe(0);
    expect(warnings).not.toHaveBeenCalled();
  });
});

test('constructed checks inside a method too, and refuses what is not an object of the class', () => {
  class Form {
    static {
      retrofit(this, ({ invar }) => invar((self) => self.#fields > 0));
    }
    #fields = 0;
    load(fields) {
      this.#fields = fields;
      constructed(this, Form);
    }
  }
  expect(thrownBy(() => new Form().load(0)).code).toBe('INVARIANT');
  for (const args of [[new Form()], [{}, Form], [undefined, Form], [Form, new Form()]]) {
    expect(thrownBy(() => constructed(...args)).code).toBe('BAD_ARGUMENT');
  }
});

test.each(['class', 'object'])(
  'disposal checks no invariant of a guarded %s, nor do the calls that it makes',
  (what) => {
    const { dispose = Symbol.for('Symbol.dispose') } = Symbol;
    class Socket {
      isOpen = true;
      close() {
        this.isOpen = false;
      }
      [dispose]() {
        this.close();
      }
    }
    const socket = new Socket();
    retrofit(what === 'class' ? Socket : socket, ({ invar }) => invar((self) => self.isOpen));
    expect(thrownBy(() => socket.close()).code).toBe('INVARIANT');
    expect(() => socket[dispose]()).not.toThrow();
  },
);

describe('while a long call is pending', () => {
  function newStock() {
    const Stock = invariant((self) => self.count >= 0)(
      class Stock {
        count = 0;
        async consume(until) {
          await until;
        }
        async take(fails) {
          await null;
          this.count--;
          if (fails) throw new RangeError();
        }
        async borrow() {
          await null;
          await this.take();
          this.count++;
          await tick();
          await tick();
        }
        async lend() {
          await this.take();
          await tick();
          await tick();
          this.count++;
        }
      },
    );
    return new Stock();
  }
  const forever = new Promise(() => {});

  test.each([
    ['resolves', (stock) => [stock.consume(forever), stock.take()][1]],
    ['rejects', (stock) => [stock.consume(forever), stock.take(true).catch(() => {})][1]],
    ['was the first to start', (stock) => [stock.take(), stock.consume(forever)][0]],
  ])('an async call that breaks the object and %s is warned of once, and nothing throws', async (_, breakIt) => {
    const warnings = silencedWarnings();
    const stock = newStock();
    await breakIt(stock);
    for (let call = 0; call < 50; call++) await stock.take();
    expect(warnings).not.toHaveBeenCalled();
    await tick();
    expect(warnings.mock.calls).toEqual([[expect.stringContaining('Stock.take may have broken the invariants')]]);
  });

  test("the pending method's own helper is not, if the object is mended in time or it was called at once", async () => {
    const warnings = silencedWarnings();
    await newStock().borrow();
    await newStock().lend();
    expect(warnings).not.toHaveBeenCalled();
  });

  test('nor is a call that found the object broken, or one whose violation has been reported', async () => {
    const warnings = silencedWarnings();
    const [broken, reported] = [newStock(), newStock()];
    broken.consume(forever);
    broken.count = -1;
    await broken.take();
    const taken = reported.take();
    await expect(reported.consume(taken)).rejects.toThrow('invariant failed');
    await tick();
    expect(warnings).not.toHaveBeenCalled();
  });

  test('fake timers see no timer of ours', async () => {
    silencedWarnings();
    const stock = newStock();
    stock.consume(forever);
    vi.useFakeTimers();
    await stock.take();
    const count = vi.getTimerCount();
    vi.useRealTimers();
    await tick();
    expect(count).toBe(0);
  });
});

describe('an override outside the contract', () => {
  function newFamily() {
    class Store {
      put() {}
      list() {}
      close() {}
    }
    retrofit(Store, ({ method }) => {
      method('put').pre((_, key) => key !== '');
      method('list').post(() => true);
      method('flush')
        .abstract()
        .post(() => true);
    });
    return Store;
  }

  test.each(['put', 'flush'])('is warned of once, with the mend, and stays unchecked: %s', (name) => {
    const warnings = silencedWarnings();
    class Cache extends newFamily() {
      [name]() {}
    }
    const cache = new (class Small extends Cache {})();
    times(3, () => [cache[name](''), cache.list(), new Cache().list()]);
    expect(warnings.mock.calls).toEqual([
      [expect.stringMatching(`Cache overrides ${name} outside .* retrofit\\(Cache, \\(\\) => \\{\\}\\)`)],
    ]);
  });

  test('is not, if it has no clauses, is a spy, is under the contract below a foreign wrapper, or warnings are off', () => {
    const warnings = silencedWarnings();
    const Store = newFamily();
    const withOverride = (name) =>
      class extends Store {
        [name]() {}
      };
    const classes = ['close', 'other', 'put', 'put'].map(withOverride);
    const [, Spied, Wrapped, Quiet] = classes;
    Spied.prototype.put = vi.fn();
    retrofit(Wrapped, () => {});
    const { put } = Wrapped.prototype;
    Wrapped.prototype.put = function (key) {
      return put.call(this, key);
    };
    switched(Quiet, { warnings: false });
    for (const Class of classes) new Class().list();
    expect(warnings).not.toHaveBeenCalled();
  });
});

test.each([
  ['starts at the first setter if it is true of the empty object', { start: 0, end: 0 }, () => true, 'INVARIANT'],
  ['waits for the last field if the fields have no defaults', {}, () => true, undefined],
  ['waits for a flag that it includes', { start: 0, end: 0 }, (self) => self.isLoaded, undefined],
])('a late invariant %s', (_, defaults, isComplete, code) => {
  class Span {
    set from(start) {
      this.start = start;
    }
    set to(end) {
      this.end = end;
    }
  }
  retrofit(Span, ({ invar }) => invar((self) => isComplete(self) && self.start <= self.end));
  const fill = () => Object.assign(new Span(), defaults, { from: 3, to: 5, isLoaded: true });
  expect(code ? thrownBy(fill).code : fill().end).toBe(code ?? 5);
  if (!code) expect(thrownBy(() => Object.assign(fill(), { to: 1 })).code).toBe('INVARIANT');
});
