import {
  attr,
  clon,
  clone,
  contract,
  ctor,
  destroy,
  dtor,
  edit,
  equal,
  inherits,
  method,
  outer,
  UsageError,
} from 'class-contract';
import { describe, expect, test, vi } from 'vitest';
import { isChecked, runModule, silencedWarnings, thrownBy, tick } from '../support/helpers.js';

/** D(B, C), both from A. `extra` adds to a class's block, given its constructor's chain and the classes so far. */
function diamond(extra = {}) {
  const log = [];
  const classes = {};
  for (const [name, ...parents] of ['A', 'BA', 'CA', 'DBC']) {
    classes[name] = contract(name, () => {
      inherits(...parents.map((parent) => classes[parent]));
      const { made = () => {}, ended = () => {}, more } = extra[name] ?? {};
      clon().impl(() => log.push(`=${name}`));
      dtor().impl(() => log.push(`~${name}`) && ended());
      const chain = ctor().impl((_, ...args) => log.push(name + args) && made());
      more?.(chain, classes, log);
    });
  }
  return { log, ...classes };
}
const failing = (message) => () => {
  throw new Error(message);
};

describe('construction', () => {
  test('runs ancestors first, each once, and clon and destructors follow suit', () => {
    const { D, log } = diamond();
    const d = new D(1);
    destroy(clone(d));
    expect(log.join(' ')).toBe('A1 B1 C1 D1 =A =B =C =D ~D ~C ~B ~A');
    destroy(d);
  });

  test('forward gives a parent, and the ancestors first reached through it, other arguments', () => {
    const through = (parent) => {
      const { D, log } = diamond({ D: { more: (chain, classes) => chain.forward(classes[parent], (n) => [n + 1]) } });
      destroy(new D(1));
      return log.slice(0, 4).join(' ');
    };
    expect([through('B'), through('C')]).toEqual(['A2 B2 C1 D1', 'A1 B1 C2 D1']);
  });

  test('a class without the named constructor runs its unnamed one', () => {
    const named = (_, { C }, log) =>
      ctor('of')
        .impl((_, n) => log.push(`of${n}`))
        .forward(C, () => [9]);
    const { D, log } = diamond({ D: { more: named } });
    const Sub = contract(() => inherits(D));
    const sub = Sub.of(1);
    expect([sub instanceof Sub, log.join(' ')]).toEqual([true, 'A B C9 of1']);
    destroy(sub);
  });

  test('a class with only named constructors refuses new and lists them', () => {
    const Point = contract('Point', () => [ctor('polar'), ctor('origin')]);
    expect(() => new Point()).toThrow(/Point\.polar\(\), Point\.origin\(\)/);
    expect(Point.origin()).toBeInstanceOf(Point);
  });

  test('a named constructor may be async, and later ones wait for it', async () => {
    const Base = contract(() => {
      attr('rows', []).readable();
      ctor('load').impl(async (self, row) => {
        await tick();
        self.rows.push(row);
      });
    });
    const Sub = contract(() => [inherits(Base), ctor('load').impl((self) => self.rows.push('last'))]);
    expect((await Sub.load('first')).rows).toEqual(['first', 'last']);
  });

  test('a failure destroys the finished parts, and the error goes on even if they fail too', () => {
    const warnings = silencedWarnings();
    const { D, log } = diamond({ C: { made: failing('no C') }, B: { ended: failing('bad B') } });
    expect(() => new D()).toThrow('no C');
    expect(log.join(' ')).toBe('A B C ~B ~A');
    expect(warnings.mock.calls[0][1].message).toBe('bad B');
  });

  test('an async failure rejects after the destructors have finished', async () => {
    const log = [];
    const Base = contract(() => dtor().impl(() => tick().then(() => log.push('released'))));
    const Sub = contract(() => [inherits(Base), ctor('open').impl(async () => failing('refused')())]);
    await expect(Sub.open()).rejects.toThrow('refused');
    expect(log).toEqual(['released']);
  });
});

describe('destruction', () => {
  test('runs every destructor, and throws afterwards', () => {
    const one = diamond({ C: { ended: failing('C') } });
    expect(() => destroy(new one.D())).toThrow('C');
    expect(one.log.slice(4).join(' ')).toBe('~D ~C ~B ~A');
    const two = diamond({ C: { ended: failing('C') }, A: { ended: failing('A') } });
    expect(thrownBy(() => destroy(new two.D())).errors.map(({ message }) => message)).toEqual(['C', 'A']);
  });

  test('a second time does nothing, and any other use throws', () => {
    const seen = [];
    const File = contract('File', () => {
      attr('path', 'a').readable();
      method('read').impl(() => 'text');
      method('lines').impl(function* () {
        yield 1;
      });
      dtor().impl((self) => seen.push(outer(self).read()));
    });
    const file = new File();
    const lines = file.lines();
    file[Symbol.dispose]();
    destroy(file);
    expect(seen).toEqual(['text']);
    for (const use of [() => file.read(), () => file.path, () => clone(file), () => lines.next()]) {
      expect(thrownBy(use).code).toBe('DESTROYED');
    }
    expect(() => destroy({})).toThrow(UsageError);
  });

  test('an async destructor makes destroy return a promise, and refuses plain using', async () => {
    const log = [];
    const Base = contract(() => dtor().impl(() => log.push('base')));
    const Pool = contract(() => [inherits(Base), dtor().impl(async () => log.push(await tick().then(() => 'pool')))]);
    const pool = new Pool();
    expect(thrownBy(() => pool[Symbol.dispose]()).code).toBe('ASYNC_DESTRUCTOR');
    await pool[Symbol.asyncDispose]();
    expect(log).toEqual(['pool', 'base']);
    await expect(destroy(pool)).resolves.toBeUndefined();
  });

  test('the library keeps nothing alive, and the checked build warns once of a destructor that never ran', () => {
    const { stdout, stderr } = runModule(`
      import { check, contract, destroy, dtor, method, attr, old } from 'class-contract';
      const refs = (() => {
        const Tidy = contract('Tidy', () => dtor());
        const Leaky = contract('Leaky', () => {
          attr('n', 0);
          dtor();
          method('m').post((self) => self.n === old(self).n).impl(() => {});
        });
        check(Leaky, { values: false });
        const objects = [new Leaky(), new Leaky(), new Tidy()];
        objects[0].m();
        destroy(objects[2]);
        return [Tidy, Leaky, ...objects].map((each) => new WeakRef(each));
      })();
      for (let round = 0; round < 5; round++) { await new Promise((done) => setTimeout(done)); gc(); }
      console.log(refs.filter((ref) => ref.deref()).length);`);
    expect(stdout).toBe('0\n');
    expect(stderr.match(/an object of \w+ was collected/g)).toEqual(
      isChecked ? ['an object of Leaky was collected'] : null,
    );
  });
});

describe('clone', () => {
  const Node = contract('Node', () => {
    attr('next');
    attr('socket', () => ({})).opaque();
    attr('copies', 0).readable();
    clon().impl((self) => self.copies++);
    method('link').impl((self, next) => (self.next = next));
    method('peek').impl((self, name) => self[name]);
  });

  test('clones the contract objects inside, cycles included, and shares opaque attributes', () => {
    const [first, second] = [new Node(), new Node()];
    first.link(second);
    second.link(first);
    const copy = clone(first);
    const next = copy.peek('next');
    expect([first.copies, copy.copies, next.copies, next === second]).toEqual([0, 1, 1, false]);
    expect(next.peek('next')).toBe(copy);
    expect(copy.peek('socket')).toBe(first.peek('socket'));
  });

  test('copies the fields of an extends subclass, and refuses its #private ones', () => {
    class Tagged extends contract(() => attr('n', 1)) {
      tags = ['a'];
    }
    const tagged = new Tagged();
    const copy = clone(tagged);
    expect([copy instanceof Tagged, equal(copy, tagged), copy.tags === tagged.tags]).toEqual([true, true, false]);
    class Sealed extends Node {
      #key = 1;
      key = () => this.#key;
    }
    expect(thrownBy(() => clone(new Sealed())).code).toBe('CANNOT_CLONE');
  });
});

test('nothing draws a random number while sampling is off', async () => {
  const random = vi.spyOn(Math, 'random');
  const Die = contract('Die', ({ attr, clon, ctor, dtor, invar, method }) => {
    attr('faces', [1]).immutable();
    invar((self) => self.faces.length > 0);
    ctor().impl(() => {});
    ctor('loaded')
      .pre(() => true)
      .impl(async () => {});
    ctor('reset')
      .static()
      .impl(() => {});
    clon().impl(() => {});
    dtor().impl(() => {});
    method('grow').impl((self) => edit(self, (draft) => draft.faces.push(2)));
  });
  for (const die of [new Die(), new Die(), await Die.loaded(), clone(new Die())]) {
    die.grow();
    destroy(die);
  }
  Die.reset();
  expect(random).not.toHaveBeenCalled();
});
