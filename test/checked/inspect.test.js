import {
  attr,
  capture,
  contract,
  ctor,
  dtor,
  func,
  getter,
  inherits,
  invar,
  invariant,
  method,
  only,
  retrofit,
  value,
} from 'class-contract';
import { comesFrom, contracts, describe, diagram, flat, short } from 'class-contract/inspect';
import * as production from 'class-contract/production';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { runModule, thrownBy } from '../support/helpers.js';

const declareStore = () => {
  attr('items', ['SECRET STATE']);
  attr('limit', 3).readable().takes(Number);
  invar((self) => self.items.length <= self.limit).failmsg('over the limit');
  ctor()
    .pre((_, limit) => limit > 0)
    .impl((self, limit = 'SECRET DEFAULT') => (self.limit = limit));
  getter('size').impl(() => 'SECRET BODY');
  method('put')
    .abstract()
    .pre((self) => self.size < self.limit)
    .post((self, item) => self.items.includes(item))
    .optional();
  method('tidy')
    .private()
    .impl(() => {});
};
const Store = contract('Store', declareStore);
const Cache = contract('Cache', () => {
  inherits(Store);
  method('put')
    .pre((_, item) => item.isUrgent)
    .impl(async (_, item) => item);
  dtor();
});

test('the flat form shows every member and clause, with origins', () => {
  expect(flat(Cache)).toBe(`class Cache inherits Store

  private attribute items  -- from Store

  readable attribute limit  -- from Store
    require  takes(Number)  -- from Store

  new Cache(limit)  -- from Store
    require  limit > 0  -- from Store

  get size  -- from Store

  async put(item)
    require  self.size < self.limit  -- from Store
    or else  item.isUrgent
    ensure   self.items.includes(item)  -- optional, from Store

  private tidy()  -- from Store
  destructor

  invariant  self.items.length <= self.limit  -- "over the limit", from Store`);
});

test('the short form is its public part', () => {
  expect(short(Store)).toMatch(/^abstract class Store\n.*abstract put\(item\)/s);
  expect(short(Cache)).not.toMatch(/private|tidy/);
});

test('describe gives plain data, and nothing shows state or a body', () => {
  const description = describe(Cache);
  expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
  expect(description).toMatchObject({
    name: 'Cache',
    checked: true,
    abstract: false,
    ancestors: ['Store'],
    invariants: [{ location: expect.stringContaining('inspect.test.js') }],
  });
  expect(JSON.stringify([description, flat(Cache), diagram(Cache)])).not.toContain('SECRET');
  expect([
    comesFrom(Cache, 'size'),
    comesFrom(Cache, 'put'),
    comesFrom(Store, 'put'),
    comesFrom(Cache, 'nope'),
  ]).toEqual([Store, Cache, undefined, undefined]);
});

test('on a production class they say that the clauses are absent', () => {
  const Lean = production.contract('Lean', declareStore);
  expect(describe(Lean)).toMatchObject({ checked: false, invariants: [] });
  for (const text of [flat(Lean), short(Lean, { format: 'markdown' }), diagram(Lean)]) {
    expect(text).toContain('clauses are absent');
    expect(text).not.toContain('self.');
  }
});

test('they cover functions and retrofitted classes', () => {
  const root = func(
    'root',
    (x) => Math.sqrt(x),
    ({ pre }) => pre((x) => x >= 0).post(() => value() >= 0),
  );
  expect(short(root)).toBe('function root(x)\n  require  x >= 0\n  ensure   value() >= 0');
  class Base {
    take(count) {
      return count;
    }
  }
  class Shelf extends Base {}
  const { undo } = retrofit(Shelf, (kit) => [
    kit.invar((self) => self.ok),
    kit.method('take').pre((_, count) => count > 0),
  ]);
  expect(flat(Shelf)).toBe(
    'class Shelf inherits Base\n\n  take(count)  -- from Base\n    require  count > 0\n\n  invariant  self.ok',
  );
  expect([comesFrom(Shelf, 'take'), contracts(/^(Shelf|root|Cache)$/), contracts('Store')]).toEqual([
    Base,
    [Cache, root, Shelf],
    [Store],
  ]);
  undo();
  expect([contracts('Shelf'), describe(Shelf).checked]).toEqual([[], false]);
});

test('a subclass made with extends has the contract of its base', () => {
  class Mine extends Cache {
    extra() {}
  }
  expect(short(Mine)).toMatch(/^class Mine inherits Cache\n.*or else.*extra\(\).*invariant/s);
});

test('in Markdown, awkward conditions and names stay text', () => {
  const Odd = contract('<b>|`', () =>
    method('a|*b*')
      .pre((_, x) => x < `<i>${x}` || x)
      .failmsg('[a](b) *c* <u>')
      .impl(() => {}),
  );
  const html = new MarkdownIt({ html: true }).render(
    short(
      contract('Sub', () => inherits(Odd)),
      { format: 'markdown' },
    ),
  );
  expect(new Set(html.match(/<\w+/g))).toEqual(new Set(['<h2', '<code', '<p', '<h3', '<ul', '<li', '<em']));
  for (const text of ['<code>&lt;b&gt;|`</code>', '<code>a|*b*(x)</code>', '}` || x</code>', '[a](b) *c* &lt;u&gt;'])
    expect(html).toContain(text);
});

test('a diagram has the ancestors, and what each class declares', () => {
  expect(diagram(Cache)).toMatch(
    /^classDiagram\n {2}class Store_1\["Store"\] \{\n {4}<<abstract>>\n.*\+put\(item\)\*\n.*note for Store_1.*Store_1 <\|-- Cache_2$/s,
  );
  expect(
    [() => diagram(), () => describe({}), () => flat(Cache, { format: 'html' })].map((use) => thrownBy(use).name),
  ).toEqual(Array(3).fill('UsageError'));
});

test('they keep no class alive', () => {
  const { stdout } = runModule(`
    import { contract, func, retrofit } from 'class-contract';
    import { contracts, flat } from 'class-contract/inspect';
    (() => {
      const Plain = class { m() {} };
      retrofit(Plain, ({ invar }) => invar(() => true));
      new Plain().m();
      [contract(() => {}), func(() => {}, () => {}), Plain].map((each) => flat(each));
      console.log(contracts().length);
    })();
    await new Promise((done) => setTimeout(done));
    gc();
    console.log(contracts().length);`);
  expect(stdout).toBe('3\n0\n');
});

test("an ordinary class shows its own members and parameters, and none of the library's", () => {
  class Plain {
    [String('put')](item) {
      return item;
    }
  }
  const { members } = describe(invariant(() => true)(Plain));
  expect(members.map(({ name, parameters }) => [name, parameters])).toEqual([['put', ['item']]]);
});

const declareTill = () => {
  attr('label', '').writable();
  attr('cents', 0);
  method('pay')
    .abstract()
    .post(only('cents'))
    .post(
      capture(
        (self) => self.cents,
        (before, self, amount) => self.cents === before - amount,
      ),
    )
    .raises(RangeError, (self, amount) => amount > self.cents)
    .raises(TypeError)
    .optional();
  method('peek').abstract().post(only()).raises();
};
const StrictTill = contract('StrictTill', () => {
  inherits(contract('Till', declareTill));
  method('pay').raises(RangeError);
});

test('the forms show raises, only, capture and .writable()', () => {
  expect(short(StrictTill)).toBe(`abstract class StrictTill inherits Till

  writable attribute label  -- from Till

  abstract pay(amount)  -- from Till
    ensure    only('cents')  -- from Till
    and       capture(self.cents, (before) => self.cents === before - amount)  -- from Till
    raise     RangeError when amount > self.cents  -- from Till
    or        TypeError  -- optional, from Till
    but only  RangeError

  abstract peek()  -- from Till
    ensure  only()  -- from Till
    raise   nothing  -- from Till`);
  expect(short(StrictTill, { format: 'markdown' })).toContain('- *raise* `RangeError when amount > self.cents`');
  expect(diagram(StrictTill)).toContain('["StrictTill"] {\n    <<abstract>>\n    +pay(amount)*\n  }');
});

test('describe has a list of errors for each class, apart from the postconditions', () => {
  const description = describe(StrictTill);
  const [label, cents, pay, peek] = description.members;
  expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
  expect([label, cents].map(({ writable, raises }) => [writable, raises])).toEqual([
    [true, []],
    [false, []],
  ]);
  expect(pay.postconditions).toHaveLength(2);
  expect(pay.raises).toMatchObject([
    [
      { condition: 'raises(RangeError, amount > self.cents)', error: 'RangeError', when: 'amount > self.cents' },
      { condition: 'raises(TypeError)', optional: true },
    ],
    [{ error: 'RangeError', from: 'StrictTill' }],
  ]);
  expect(peek.raises).toEqual([
    [{ condition: 'raises()', from: 'Till', optional: false, location: expect.any(String) }],
  ]);
  const Checked = contract(() => inherits(production.contract(declareTill)));
  expect(describe(Checked).members.flatMap(({ raises }) => raises)).toEqual([]);
});
