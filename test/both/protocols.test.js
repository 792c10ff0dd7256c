import { constructed, contract, func, protocol, requires, retrofit } from 'class-contract';
import { expect, test } from 'vitest';
import * as checked from '#checked';
import { isChecked, thrownBy } from '../support/helpers.js';

const Tank = protocol('Tank', ({ method, getter }) => {
  method('fill').pre((_, litres) => litres > 0);
  method('drain').mayBeAbsent();
  getter('litres').post((self) => self.litres >= 0);
});

const newBarrel = () =>
  contract('Barrel', ({ inherits, attr, method }) => {
    inherits(Tank);
    attr('litres', 0).readable();
    method('fill').impl((self, litres) => {
      self.litres += litres;
    });
  });

test('an abstract class that lacks a member is shown the block that it needs, and that block works', () => {
  class Vessel {
    litres = 0;
  }
  expect(thrownBy(() => retrofit(Vessel, Tank)).message).toContain("inherits(Tank); method('fill').abstract()");
  retrofit(Vessel, ({ inherits, method }) => [inherits(Tank), method('fill').abstract()]);
  class Jar extends Vessel {
    fill() {
      return 'filled';
    }
  }
  retrofit(Jar, () => {});
  if (isChecked) expect(thrownBy(() => new Jar().fill(-1)).code).toBe('PRECONDITION');
  else expect(new Jar().fill(-1)).toBe('filled');
});

test('a protocol is no parent, and adds no member', () => {
  const Barrel = newBarrel();
  const barrel = new Barrel();
  barrel.fill(2);
  expect([barrel.litres, 'drain' in barrel, typeof Tank, Tank.name]).toEqual([2, false, 'object', 'Tank']);
  expect(() => barrel instanceof Tank).toThrow(TypeError);
});

test("a checked child's precondition only weakens that of its parent's protocol, in whichever build that is", () => {
  const Cask = checked.contract('Cask', ({ inherits, method }) => {
    inherits(newBarrel());
    method('fill').pre((_, litres) => litres === 0);
  });
  const cask = new Cask();
  cask.fill(0);
  cask.fill(3);
  expect(cask.litres).toBe(3);
  if (isChecked) expect(thrownBy(() => cask.fill(-1)).code).toBe('PRECONDITION');
});

test.each([
  ['no method', ({ attr }) => attr('litres', 0).readable(), 'Jug.fill'],
  [
    'a private method',
    ({ attr, method }) => [attr('litres').readable(), method('fill').private().abstract()],
    'Jug.fill',
  ],
  [
    'a static method',
    ({ attr, method }) => [attr('litres').readable(), method('fill').static().abstract()],
    'Jug.fill',
  ],
  [
    'an attribute that is not readable',
    ({ attr, method }) => [attr('litres'), method('fill').abstract()],
    'Jug.litres',
  ],
])('a contract class with %s is refused', (_, declare, at) => {
  const error = thrownBy(() => contract('Jug', (kit) => [kit.inherits(Tank), declare(kit)]));
  expect(error).toMatchObject({ code: 'UNKNOWN_MEMBER', message: expect.stringMatching(`^${at}: .*Tank asks for`) });
});

test.each([
  [
    'UNKNOWN_MEMBER',
    'a class without the method',
    () =>
      retrofit(
        class {
          litres = 0;
        },
        Tank,
      ),
  ],
  [
    'UNKNOWN_MEMBER',
    'a class without the getter',
    () =>
      retrofit(
        class {
          fill() {}
        },
        Tank,
      ),
  ],
  [
    'UNKNOWN_MEMBER',
    'a method for the getter',
    () =>
      retrofit(
        class {
          fill() {}
          litres() {}
        },
        Tank,
      ),
  ],
  ['UNKNOWN_MEMBER', 'an object without the method', () => retrofit({ litres: 0, fill: 1 }, Tank)],
  ['UNKNOWN_MEMBER', 'an object without the getter', () => retrofit({ fill() {} }, Tank)],
  ['BAD_ARGUMENT', 'a primitive', () => retrofit(7, Tank)],
  ['BAD_ARGUMENT', 'something that only looks like a protocol', () => retrofit({}, { name: 'Tank' })],
  ['BAD_ARGUMENT', 'a protocol with no name', () => protocol(() => {})],
  ['DOES_NOT_FIT', 'a body', () => protocol('P', ({ method }) => method('m').impl(() => {}))],
  ['DOES_NOT_FIT', 'a static member', () => protocol('P', ({ method }) => method('m').static())],
  ['DOES_NOT_FIT', 'a class as the parent of a protocol', () => protocol('P', ({ inherits }) => inherits(newBarrel()))],
  ['DECLARED_TWICE', 'a member declared twice', () => protocol('P', ({ method }) => [method('m'), method('m')])],
  [
    'DOES_NOT_FIT',
    'an absent member of a contract class',
    () => contract(({ method }) => method('m').abstract().mayBeAbsent()),
  ],
  [
    'DOES_NOT_FIT',
    'an absent function',
    () =>
      func(
        () => {},
        ({ takes }) => takes().mayBeAbsent(),
      ),
  ],
])('%s: %s', (code, _, define) => expect(thrownBy(define).code).toBe(code));

test('a decorator of the 2018 proposal is told the setting that it needs', () => {
  const element = { kind: 'method', key: 'fill', placement: 'prototype', descriptor: { value() {} } };
  expect(thrownBy(() => requires(() => true)(element)).message).toMatch(/^@requires: .*set experimentalDecorators/);
});

test.runIf(!isChecked)('in production an object stays as it is, and constructed checks nothing', () => {
  const fill = () => 'filled';
  const tank = { litres: -1, fill };
  class Pair {
    static {
      retrofit(this, ({ invar }) => invar(() => false));
    }
    constructor() {
      constructed(this, Pair);
    }
  }
  retrofit(tank, Tank);
  expect([tank.fill, tank.fill(-1), new Pair()]).toEqual([fill, 'filled', {}]);
});
