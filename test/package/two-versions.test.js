import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputOf, root, scratch } from '../support/helpers.js';

const PROGRAM = `
  const [ours, theirs] = await Promise.all(process.argv.slice(1).map((entry) => import(entry)));
  const warnings = [];
  console.warn = (text) => warnings.push(text);
  const thrownBy = (action) => { try { action(); } catch (error) { return error; } };
  const Meter = theirs.contract('Meter', ({ attr, method }) => {
    attr('reading', 0).readable();
    method('advance').pre((_, by) => by > 0).impl((self, by) => (self.reading += by));
    method('lend').impl((self, ...borrowers) => borrowers[0](self));
  });
  // Version 0.1 has no brand.
  const Early = theirs.contract('Early', ({ attr }) => attr('reading', 0));
  delete Early.prototype[Symbol.for('class-contract.class')];
  Object.defineProperty(Object.getPrototypeOf(Early.prototype), Symbol.toStringTag, { writable: true });
  const House = ours.contract('House', ({ attr, method }) => {
    attr('meter', () => new Meter()).readable();
    method('misread').impl((self) => ours.atomically(self, () => { throw self.meter.advance(1); }));
  });
  const [fresh, used, house] = [new Meter(), new Meter(), new House()];
  used.advance(1);
  const selfAsTarget = used.lend((self) => thrownBy(() => ours.atomically(self, () => {}))?.code);
  warnings.length = 0;
  thrownBy(() => house.misread());
  class OurOwn extends ours.UsageError {}
  const classes = { ...ours, OurOwn };
  const classesOf = (error) =>
    Object.keys(classes).filter((name) => classes[name].prototype instanceof Error && error instanceof classes[name]).sort();
  console.log(JSON.stringify({
    violation: classesOf(thrownBy(() => fresh.advance(0))),
    misuse: classesOf(thrownBy(() => theirs.clone(1))),
    stranger: classesOf(Object.assign(new Error(), { name: 'UsageError', code: 'BAD_ARGUMENT' })),
    equal: [ours.equal(fresh, used), ours.equal(fresh, fresh), theirs.equal(fresh, new Meter())],
    isEarlyEmpty: ours.equal(new Early(), new Early()),
    isShared: ours.clone(house).meter === house.meter,
    targets: [thrownBy(() => ours.atomically(fresh, () => {}))?.code, selfAsTarget],
    warnings,
  }));`;

test.each([
  ['index', 'index'],
  ['production', 'index'],
  ['index', 'production'],
])('the %s entry knows the errors and objects of another copy of the %s entry', (ours, theirs) => {
  const folder = scratch(['acorn', 'immer', 'rfdc']);
  const filter = (path) => !/\.(map|cjs|c?ts)$/.test(path);
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(folder, name), { recursive: true, filter });
  const args = [
    '--input-type=module',
    '-e',
    PROGRAM,
    `./node_modules/class-contract/dist/${ours}.js`,
    `./dist/${theirs}.js`,
  ];
  const warningOf = (operation) =>
    expect.stringContaining(`${operation}(): House.meter holds an object of class Meter`);
  expect(JSON.parse(outputOf(process.execPath, args, { cwd: folder }))).toEqual({
    violation: theirs === 'index' ? ['ContractError', 'ContractViolation', 'PreconditionError'] : [],
    misuse: ['ContractError', 'UsageError'],
    stranger: [],
    equal: [false, true, true],
    isEarlyEmpty: false,
    isShared: true,
    targets: ['HIDDEN_STATE', 'HIDDEN_STATE'],
    warnings: ours === 'index' ? [warningOf('atomically'), warningOf('clone')] : [],
  });
});
