import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  assert,
  attr,
  ContractViolation,
  clon,
  clone,
  contract,
  ctor,
  destroy,
  dtor,
  failmsg,
  getter,
  inherits,
  invar,
  method,
  old,
  pre,
  value,
} from 'class-contract';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { linkedList } from '../support/data.js';
import { run, scratch, switched, thrownBy } from '../support/helpers.js';

const textOf = (action) => thrownBy(action).message.replace(/test\/checked\/reports\.test\.js:\d+/g, 'HERE');

const Account = contract('Account', () => {
  attr('balance', 70);
  attr('history', [1, 2]);
  invar((self) => self.balance >= 0);
  method('withdraw').impl(() => {});
  pre((self, amount) => amount > 0 && amount <= self.balance);
  failmsg('Cannot withdraw that much');
  method('deposit')
    .post(
      (self, amount) => value(self) === old(self).balance + amount && old(self).history.length < self.history.length,
    )
    .impl(() => 0);
  method('set').impl((self, balance) => (self.balance = balance));
});

test('a report shows the condition, where it was declared, its values and the blame', () => {
  expect(textOf(() => new Account().withdraw(500))).toBe(`Account.withdraw: Cannot withdraw that much
  condition  amount > 0 && amount <= self.balance   (HERE)
  values     amount = 500, self.balance = 70
  blame      the caller`);
  const error = thrownBy(() => new Account().withdraw(500));
  expect(error).toBeInstanceOf(ContractViolation);
  expect(error).toMatchObject({
    name: 'PreconditionError',
    code: 'PRECONDITION',
    blame: 'caller',
    className: 'Account',
    member: 'withdraw',
  });
});

test('a postcondition shows old values and the result', () => {
  expect(textOf(() => new Account().deposit(5))).toContain(
    'values     amount = 5, self.history.length = 2, old(self).balance = 70, old(self).history.length = 2, value() = 0\n  blame      the implementation',
  );
});

test('an invariant says whether this call broke the object', () => {
  const account = new Account();
  expect(textOf(() => account.set(-1))).toContain('this call left the object broken');
  expect(textOf(() => account.set(1))).toContain('the object was broken before this call');
});

test('an inherited precondition lists each alternative', () => {
  const Overdraft = contract('Overdraft', () => [
    inherits(Account),
    method('withdraw').pre((_, amount) => amount < 100),
  ]);
  expect(textOf(() => new Overdraft().withdraw(500))).toMatch(
    /condition {2}amount > 0 .*\(Account, HERE\).*or else {4}amount < 100 {3}\(Overdraft, HERE\)/s,
  );
});

const failing = (condition, message) => {
  const object = new (contract('Subject', () => {
    attr('n', 1);
    getter('loud').impl(() => failing.reads++);
    const chain = method('run')
      .impl(() => {})
      .pre(condition);
    if (message) chain.failmsg(message);
  }))();
  return (...args) => textOf(() => object.run(...args));
};

test('failmsg takes %s, a function, and survives one that throws', () => {
  expect(failing(() => false, 'see %s')()).toMatch(/^Subject\.run: see HERE\n/);
  expect(
    failing(
      () => false,
      (self, k) => `${self.n} and ${k}`,
    )(2),
  ).toMatch(/^Subject\.run: 1 and 2\n/);
  expect(
    failing(
      () => false,
      () => null.x,
    )(),
  ).toMatch(/^Subject\.run: precondition failed\n/);
});

test('values: false keeps arguments and state out', () => {
  switched(Account, { values: false });
  expect(thrownBy(() => new Account().withdraw(98765)).stack).not.toMatch(/98765|= 70/);
});

test("rendering runs no getter of the user's", () => {
  failing.reads = 0;
  const noisy = {
    get x() {
      return failing.reads++;
    },
    toString: () => failing.reads++,
  };
  expect(failing((self, item) => !item && self.loud && item.x)(noisy)).toContain(
    'item = { x: (getter), toString: [function toString] }',
  );
  expect(failing.reads).toBe(0);
});

const { proxy: revoked, revoke } = Proxy.revocable({}, {});
revoke();
const cyclic = {};
cyclic.me = cyclic;
const trap = () => null.x;

test.each([
  ['a huge string', () => 'x\n'.repeat(1e6), "'x\\nx"],
  ['a huge array', () => new Array(1e6).fill(1), '... 999994 more]'],
  ['a huge Map', () => new Map(Array.from({ length: 1e5 }, (_, n) => [n, n])), 'Map { 0 => 0'],
  ['a long list', () => linkedList(1e5), '{ ... }'],
  ['a cycle', () => cyclic, '{ me: { me: { ... } } }'],
  ['a revoked Proxy', () => revoked, '(unreadable)'],
  ['a Proxy that throws', () => new Proxy({}, { ownKeys: trap, get: trap, getPrototypeOf: trap }), '(unreadable)'],
  ['a contract object, whose state is not shown', () => new Account(), 'item = Account {}'],
  [
    'small things',
    () => [-0, 1n, Symbol('s'), new Date(0), new RangeError('r'), Object.create(null)],
    '[-0, 1n, Symbol(s), 1970-01-01T00:00:00.000Z, RangeError: r, {}]',
  ],
])('%s gives a short report', (_, make, expected) => {
  const text = failing((_, item) => item === 0)(make());
  expect(text).toContain(expected);
  expect(text.split('\n')).toHaveLength(4);
  expect(text.length).toBeLessThan(400);
  const echo = new (contract(() =>
    method('run')
      .post((_, item) => old(item) !== value())
      .impl((_, item) => item),
  ))();
  expect(thrownBy(() => echo.run(make())).code).toBe('POSTCONDITION');
});

describe("the top frame is the user's call", () => {
  const no = () => false;
  const Strict = contract(() => {
    attr('n').pre(no);
    ctor().pre((_, bad) => !bad);
    ctor('named').post(no);
    clon().pre(no);
    dtor().pre(no);
    getter('g').pre(no).impl(no);
    method('m').post(no).impl(no);
    method('s').static().pre(no).impl(no);
    method('steps')
      .post(no)
      .impl(function* () {});
    method('wait')
      .post(no)
      .impl(async () => {});
    method('run').impl((self, action) => action(self));
  });
  const Sub = contract(() => inherits(Strict));
  const top = ({ stack }) => stack.split('\n').find((line) => line.startsWith('    at '));

  test.each(
    Object.entries({
      method: function user() {
        new Strict().m();
      },
      getter: function user() {
        new Strict().g;
      },
      static: function user() {
        Strict.s();
      },
      new: function user() {
        new Strict(true);
      },
      named: function user() {
        Strict.named();
      },
      clone: function user() {
        clone(new Strict());
      },
      destroy: function user() {
        destroy(new Strict());
      },
      generator: function user() {
        new Strict().steps().next();
      },
      borrowed: function user() {
        Strict.prototype.m.call(new Sub());
      },
      assert: function user() {
        assert(false);
      },
      self: () =>
        new Strict().run(function user(self) {
          self.m();
        }),
      assignment: () =>
        new Strict().run(function user(self) {
          self.n = 1;
        }),
    }),
  )('%s', (_, action) => expect(top(thrownBy(action))).toMatch(/^ {4}at user /));

  test('after an await', async () => {
    async function user() {
      await new Strict().wait();
    }
    expect(top(await user().catch((error) => error))).toMatch(/^ {4}at (async )?user /);
  });
});

test('under source maps, the location and the top frame are TypeScript lines', () => {
  const folder = scratch();
  const source = `import { contract, method } from 'class-contract';
    interface Erased {
      lines: number;
    }
    const A = contract('A', () => {
      method('m')
        .pre((_: unknown, n: number) => n > 0)
        .impl(() => {});
    });
    function checkout() { new A().m(0); }
    checkout();`;
  const compilerOptions = { module: 'esnext', target: 'es2022', inlineSourceMap: true };
  writeFileSync(
    join(folder, 'shop.mjs'),
    ts.transpileModule(source, { fileName: 'shop.ts', compilerOptions }).outputText,
  );
  const { stderr } = run(process.execPath, ['--enable-source-maps', 'shop.mjs'], { cwd: folder });
  expect(stderr).toMatch(/n > 0 {3}\(shop\.ts:7\).*the caller\n {4}at checkout \(\S+shop\.ts:10:/s);
});

test('a self that a bundler has renamed is shown as it was written', () => {
  expect(failing((self2) => self2.n > 1)()).toMatch(/self\.n > 1 .*\n {2}values {5}self\.n = 1/);
});
