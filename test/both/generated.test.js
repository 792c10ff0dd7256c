import { attr, clone, contract, ctor, destroy, equal, func, getter, method, old, retrofit } from 'class-contract';
import { wrap } from 'class-contract/aspect';
import { describe, expect, test } from 'vitest';
import { isChecked, isGenerated, outputOf, runModule, thrownBy } from '../support/helpers.js';

const FORBIDDEN = '--disallow-code-generation-from-strings';

test.runIf(isGenerated)('generated code and the general engine do the same on random contracts', () => {
  const conditions = isChecked ? [] : ['-C', 'class-contract-production'];
  const [generated, general] = [[], [FORBIDDEN]].map((flags) =>
    JSON.parse(outputOf(process.execPath, [...conditions, ...flags, 'test/support/random-contracts.js', '80'])),
  );
  expect([generated.isGenerated, general.isGenerated]).toEqual([true, false]);
  for (const [seed, trace] of general.traces.entries())
    expect(generated.traces[seed], `seed ${seed + 1}`).toEqual(trace);
  const seen = general.traces.flat().join('\n');
  for (const code of isChecked ? ['Precondition', 'Postcondition', 'Invariant'] : ['Range'])
    expect(seen).toContain(`${code}Error`);
});

test('this run uses the engine that it is meant to', () => {
  const stack = new (contract(() => method('stack').impl(() => new Error().stack)))().stack();
  expect(stack.includes('class-contract-generated')).toBe(isGenerated);
});

const NAMES = [
  "'",
  '"',
  `\`\${boom}\``,
  'a\nb',
  '\u2028',
  '*/ boom() /*',
  '\\',
  'class',
  'await',
  'arguments',
  '0',
  '#link',
];

describe.each(NAMES)('the name %j is only data', (name) => {
  test('for a class, an attribute and a message', () => {
    const Class = contract(name, () => {
      attr(name, name).writable();
      method('set')
        .pre((_, next) => next !== 0)
        .failmsg(name)
        .impl((self, next) => (self[name] = next));
    });
    const object = new Class();
    expect([Class.name, object[name], object.set(1), object[name]]).toEqual([name, name, 1, 1]);
    if (isChecked) expect(thrownBy(() => object.set(0)).message).toContain(`${name}.set: ${name}`);
  });

  test('for a method, a function and advice', () => {
    const Class = contract(() =>
      method(name)
        .pre(() => true)
        .impl((_, n) => n + 1),
    );
    const Plain = class {
      [name](n) {
        return n + 1;
      }
    };
    retrofit(Plain, (kit) => kit.method(name).pre(() => true));
    wrap(Plain.prototype, name, { after: (call) => void call.result++ });
    const next = func(
      name,
      (n) => n + 1,
      ({ pre }) => pre(() => true),
    );
    expect([new Class()[name](1), new Plain()[name](1), next(1), new Class()[name].name]).toEqual([2, 3, 2, name]);
  });
});

test.runIf(isChecked)('the text of an old expression is only data', () => {
  const Table = contract(() => {
    attr("'*/`\n", 0);
    attr('map', new Map());
    method('put')
      .post((self) => self["'*/`\n"] === old(self)["'*/`\n"] + 1 && !old(self).map.has('"`\n*/'))
      .impl((self, key) => self.map.set(key, self["'*/`\n"]++).size);
  });
  const table = new Table();
  expect([table.put('a'), table.put('"`\n*/')]).toEqual([1, 2]);
  expect(thrownBy(() => table.put('b')).code).toBe('POSTCONDITION');
});

test('bodies and conditions get just the arguments that came, however many', () => {
  const seen = [];
  const Class = contract(() => {
    ctor().impl((_, ...all) => seen.push(all));
    method('run')
      .pre((_, ...all) => seen.push(all))
      .impl((_, first, ...others) => [first, ...others]);
  });
  for (let count = 1; count < 25; count++) {
    const args = Array.from({ length: count }, (_, at) => at);
    expect(new Class(...args).run(...args)).toEqual(args);
    expect(seen.splice(0)).toEqual(isChecked ? [args, args] : [args]);
  }
});

test('an object is found under a foreign new.target, and after its prototype has changed', () => {
  const Counter = contract('Counter', () => {
    attr('n', 1);
    getter('count').impl((self) => self.n);
    method('add').impl((self) => ++self.n);
  });
  const foreign = Reflect.construct(Counter, [], class Stranger {});
  const moved = Object.setPrototypeOf(new Counter(), class extends Counter {}.prototype);
  for (const object of [foreign, moved]) {
    expect([Counter.prototype.add.call(object), object instanceof Counter]).toEqual([2, true]);
    const copy = clone(object);
    expect([equal(copy, object), Counter.prototype.add.call(copy), equal(copy, object)]).toEqual([true, 3, false]);
    destroy(object);
    expect(thrownBy(() => Counter.prototype.add.call(object)).code).toBe('DESTROYED');
  }
});

test('an error thrown three calls deep shows the outside caller within ten frames', () => {
  const Deep = contract(({ invar }) => {
    invar(() => true);
    method('a')
      .pre(() => true)
      .impl((self) => [self.b()]);
    method('b')
      .pre(() => true)
      .impl((self) => [self.c()]);
    method('c')
      .pre(() => true)
      .impl(() => null.boom);
  });
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 10;
  const { stack } = thrownBy(function outsideCaller() {
    return [new Deep().a()];
  });
  Error.stackTraceLimit = limit;
  expect(stack).toContain('outsideCaller');
});

test('checks go on after a stack overflow', () => {
  class Walker {
    level = 0;
    dive() {
      return [this.dive()];
    }
    sink() {
      this.level--;
    }
  }
  retrofit(Walker, ({ invar }) => invar((self) => self.level >= 0));
  const walker = new Walker();
  expect(thrownBy(() => walker.dive())).toBeInstanceOf(RangeError);
  if (isChecked) expect(thrownBy(() => walker.sink()).code).toBe('INVARIANT');
});

describe.runIf(isGenerated)('nothing is generated, or even tried', () => {
  test.each([
    ['in an Electron renderer', `process.type = 'renderer';`],
    ['where there is no sign of Node, Bun or Deno', `Object.defineProperty(process, 'versions', { value: {} });`],
  ])('%s', (_, setUp) => {
    const { stdout, stderr } = runModule(`
      const { contract } = await import('class-contract');
      ${setUp}
      globalThis.Function = new Proxy(Function, { construct: () => console.log('tried') });
      console.log(new (contract(({ method }) => method('run').pre(() => true).impl(() => 'ran')))().run());`);
    expect([stdout, stderr]).toEqual(['ran\n', '']);
  });
});

describe.runIf(isGenerated).each([
  ['node:vm', ''],
  ['new Function', 'delete process.getBuiltinModule;'],
])('compiled by %s', (_, setUp) => {
  test('classes of one shape keep their own state, bodies and checks, from the first call on', () => {
    const { stdout, stderr } = runModule(`
      ${setUp}
      const { contract } = await import('class-contract');
      const [One, Two] = [1, 2].map((step) => contract(({ attr, method }) => {
        attr('count', step * 10);
        method('add').pre((_, n) => n !== step).impl((self) => (self.count += step));
        method('stack').impl(() => new Error().stack);
      }));
      const attempt = (action) => { try { return action(); } catch ({ code }) { return code; } };
      for (let round = 0; round < 3; round++) {
        const [one, two] = [new One(), new Two()];
        console.log(one.add(2), two.add(1), attempt(() => one.add(1)), attempt(() => One.prototype.add.call(two, 0)));
      }
      console.log(new One().stack().includes('class-contract-generated'));`);
    const round = `11 22 ${isChecked ? 'PRECONDITION' : 12} BAD_RECEIVER\n`;
    expect([stdout, stderr]).toEqual([`${round.repeat(3)}true\n`, '']);
  });
});

test('a guarded method that is called on no object, or on a primitive, has no invariants to check', () => {
  class Scale {
    twice(n) {
      return n * 2;
    }
  }
  retrofit(Scale, ({ invar }) => invar((self) => self.unit.length > 0));
  const { twice } = Scale.prototype;
  expect([undefined, null, 'text', undefined].map((self) => twice.call(self, 2))).toEqual([4, 4, 4, 4]);
});
