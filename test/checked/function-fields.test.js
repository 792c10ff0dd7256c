// Fields that stand where a contract expects methods and getters.
import { promisify } from 'node:util';
import { constructed, protocol, requires, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, switched, thrownBy, tick } from '../support/helpers.js';

const hasCredit = ({ invar }) => invar((self) => self.credit >= 0);

describe.each([
  ['an object', (send) => ({ credit: 1, send }), hasCredit],
  [
    'a class',
    (send) => Object.assign(class Mailer {}, { credit: 1, send }),
    ({ invar }) => invar.static((self) => self.credit >= 0),
  ],
])('a guarded function in a field of %s', (_, holding, block) => {
  function guarded(send) {
    const holder = holding(send);
    return { holder, ...retrofit(holder, block) };
  }

  test('has one set of properties, whoever changes them', () => {
    const send = Object.assign(() => send.host, { retries: 1 });
    const { holder, undo } = guarded(send);
    holder.send.host = 'north';
    expect(holder.send()).toBe('north');
    send.host = 'south';
    delete holder.send.retries;
    Object.defineProperty(holder.send, 'port', { value: 25, enumerable: true });
    expect([{ ...holder.send }, { ...send }]).toEqual(Array(2).fill({ host: 'south', port: 25 }));
    expect(['host' in holder.send, 'retries' in holder.send]).toEqual([true, false]);
    undo();
    expect(holder.send).toBe(send);
  });

  test.each([
    ['itself', (send) => send],
    ['its wrapper', (_, holder) => holder.send],
  ])('can be frozen through %s', (_, pick) => {
    const send = async () => {};
    const { holder } = guarded(send);
    send.host = 'north';
    Object.freeze(pick(send, holder));
    expect([Object.isFrozen(send), Object.isFrozen(holder.send)]).toEqual([true, true]);
    expect(Object.entries(holder.send)).toEqual([['host', 'north']]);
  });

  test('is still checked, as is its locked form for promisify, and the report starts at the caller', async () => {
    const send = Object.defineProperty(async () => {}, promisify.custom, { value: async () => 'sent' });
    const { holder } = guarded(send);
    expect(await promisify(holder.send).call(holder)).toBe('sent');
    await holder.send();
    holder.credit = -1;
    const error = await holder.send().catch((thrown) => thrown);
    expect(error.stack.split('\n').find((line) => /^ +at /.test(line))).toContain('function-fields.test.js');
    await expect(promisify(holder.send).call(holder)).rejects.toMatchObject({ code: 'INVARIANT' });
  });

  test('is left alone if it is an object of a class', () => {
    class Channel extends class {
      constructor() {
        // biome-ignore lint/correctness/noConstructorReturn: it makes the objects callable
        return Object.setPrototypeOf(() => {}, new.target.prototype);
      }
    } {
      #host = 'north';
      host() {
        return this.#host;
      }
    }
    expect(guarded(new Channel()).holder.send.host()).toBe('north');
  });
});

describe('a field for an abstract getter', () => {
  const Titled = protocol('Titled', ({ getter }) => getter('title').post(() => value() !== ''));

  describe.each([
    [
      'its own clauses',
      ({ getter }) =>
        getter('title')
          .abstract()
          .post(() => value() !== ''),
    ],
    ["a protocol's clauses", ({ getter, inherits }) => [inherits(Titled), getter('title').abstract()]],
  ])('with %s', (_, block) => {
    class Page {
      static {
        retrofit(Page, block);
      }
      constructor() {
        constructed(this, Page);
      }
      render() {}
    }
    class Article extends Page {
      static {
        retrofit(Article, () => {});
      }
      constructor() {
        super();
        constructed(this, Article);
      }
    }

    test('is checked as an invariant, once the subclass has set it', () => {
      class Essay extends Article {
        static {
          retrofit(Essay, () => {});
        }
        constructor(title) {
          super();
          this.title = title;
          constructed(this, Essay);
        }
      }
      expect(thrownBy(() => new Essay('')).code).toBe('INVARIANT');
      const essay = Object.assign(new Essay('Tides'), { title: '' });
      expect(thrownBy(() => essay.render()).code).toBe('INVARIANT');
    });

    test('does not make an accessor run unasked', () => {
      let reads = 0;
      class Draft extends Article {
        get title() {
          reads++;
          return '';
        }
      }
      retrofit(Draft, () => {});
      new Draft().render();
      expect(reads).toBe(0);
      expect(thrownBy(() => new Draft().title).code).toBe('POSTCONDITION');
    });
  });
});

describe('a function in a field that stands for a method with clauses', () => {
  const Door = protocol('Door', ({ method }) => {
    method('open').pre(() => true);
    method('lock')
      .mayBeAbsent()
      .pre(() => false);
  });
  class Gate {
    static {
      retrofit(Gate, Door);
    }
    open() {}
    paint() {}
  }
  const defineField = (object, key, field) => Object.assign(object, { [key]: field });

  async function warningsFor(Class, use = () => [retrofit(Class, () => {}), new Class(), retrofit(Class, () => {})]) {
    const warnings = silencedWarnings();
    use();
    await tick();
    return warnings.mock.calls.map(([text]) => text);
  }

  test.each([
    [
      'lock',
      class Hatch extends Gate {
        lock = () => {};
      },
    ],
    [
      'open',
      class Hatch extends Gate {
        open = async () => {};
      },
    ],
    [
      'open',
      class Hatch extends Gate {
        constructor() {
          super();
          this.open = () => {};
          constructed(this, Hatch);
        }
      },
    ],
    [
      'lock',
      class Hatch extends Gate {
        constructor() {
          super();
          defineField(this, 'lock', () => {});
        }
      },
    ],
  ])('is warned of once: %s, case %#', async (name, Class) => {
    expect(await warningsFor(Class)).toEqual([
      expect.stringMatching(new RegExp(`Hatch.${name} is a function in a field.*retrofit\\(this, \\(\\) => {}\\)`)),
    ]);
  });

  test("is warned of in a decorated class's subclass, when its object calls a guarded method", async () => {
    class Latch {
      lift() {}
      drop() {}
    }
    for (const key of ['lift', 'drop']) {
      const descriptor = Object.getOwnPropertyDescriptor(Latch.prototype, key);
      Object.defineProperty(Latch.prototype, key, requires(() => true)(Latch.prototype, key, descriptor));
    }
    class Bolt extends Latch {
      drop = () => {};
    }
    expect(await warningsFor(Bolt, () => new Bolt().lift())).toEqual([expect.stringContaining('Bolt.drop')]);
  });

  test.each([
    [
      'has no clauses',
      class extends Gate {
        paint = () => {};
      },
    ],
    [
      'calls the method',
      class extends Gate {
        open = () => super.open();
      },
    ],
    [
      'is the bound method',
      class extends Gate {
        open = this.open.bind(this);
      },
    ],
    [
      'is static',
      class extends Gate {
        static open = () => {};
      },
    ],
  ])('is not warned of if it %s', async (_, Class) => expect(await warningsFor(Class)).toEqual([]));

  test('is checked, with no warning, once its objects are guarded', async () => {
    class Inside extends Gate {
      lock = () => {};
      constructor() {
        super();
        retrofit(this, () => {});
      }
    }
    class Outside extends Gate {
      lock = () => {};
    }
    const use = () => [retrofit(Inside, () => {}), retrofit(Outside, () => {}), retrofit(new Outside(), () => {})];
    expect(await warningsFor(Inside, use)).toEqual([]);
    expect(thrownBy(() => new Inside().lock()).code).toBe('PRECONDITION');
  });

  test('is not warned of under a switch that follows the class', async () => {
    class Quiet extends Gate {
      lock = () => {};
    }
    expect(await warningsFor(Quiet, () => [retrofit(Quiet, () => {}), switched(Quiet, { warnings: false })])).toEqual(
      [],
    );
  });
});
