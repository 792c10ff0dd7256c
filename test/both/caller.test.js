import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { isChecked, outputOf, root, scratch } from '../support/helpers.js';

// The callers are methods, whose names survive minifying.
const source = `
import { contract, ctor, func, method, retrofit } from 'class-contract';
import { caller, memoize, retry, weave, wrap } from 'class-contract/aspect';
const who = (depth) => caller(depth);
const advice = [{ before() {} }, retry(), function* () { yield; }];
let seen;
const Class = contract(({ invar }) => {
  invar(() => true);
  ctor().impl(() => { seen = caller(); });
  method('bare').impl(() => caller());
  method('woven').pre((_, ok) => ok).impl(() => caller());
  method('run').impl((self, action) => action(self));
  method('steps').impl(function* () { yield caller(); });
});
class Plain { run() { return caller(); } }
retrofit(Plain, ({ invar }) => invar(() => true));
weave(Class, advice, { match: 'woven' });
const object = new Class();
const stacked = wrap(wrap(func(who, ({ pre }) => pre(() => true)), advice), memoize());
const callers = {
  plain() { return [who()]; },
  stacked() { return [stacked()]; },
  deeper() { return [wrap(() => [stacked(1)][0], advice)()]; },
  method() { return [object.bare()]; },
  woven() { return [object.woven(true)]; },
  inner() { return object.run({ inner(self) { return [self.bare()]; } }.inner); },
  generator() { return [object.steps().next().value]; },
  construct() { new Class(); return [seen]; },
  retrofitted() { return [new Plain().run()]; },
  advice() { wrap(() => {}, { before() { seen = caller(); } })(); return [seen]; },
};
for (const [name, run] of Object.entries(callers)) if (run()[0]?.name !== name) console.log(name, run());
const { file, line } = callers.stacked()[0];
console.log(file.split(/[\\\\/]/).pop(), line, caller(999));
try { ({ user() { object.woven(false); } }).user(); } catch ({ stack }) { console.log(/at (?:Object.)?(\\w+)/.exec(stack.split('blame')[1])[1]); }`;

const conditions = isChecked ? [] : ['class-contract-production'];
const top = isChecked ? 'user\n' : '';

test('caller() and reports look past contracts, wrappers and advice', () => {
  const file = join(scratch(), 'main.mjs');
  writeFileSync(file, source);
  const flags = ['--enable-source-maps', ...conditions.map((name) => `--conditions=${name}`)];
  expect(outputOf(process.execPath, [...flags, file])).toBe(`main.mjs 22 undefined\n${top}`);
});

test('in a minified bundle too', () => {
  const outfile = join(scratch(), 'bundle.cjs');
  buildSync({
    stdin: { contents: source, resolveDir: root },
    bundle: true,
    minify: true,
    platform: 'node',
    conditions,
    outfile,
  });
  expect(outputOf(process.execPath, [outfile])).toMatch(new RegExp(`^bundle.cjs \\d+ undefined\n${top}$`));
});
