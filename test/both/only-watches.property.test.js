// The rule: a program whose contracts hold does the same as without them.
import * as library from 'class-contract';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { silencedWarnings } from '../support/helpers.js';
import { Lazy } from '../support/lazy.js';

const { capture, contract, ensures, func, invariant, old, only, requires, retrofit, throws, value } = library;

class Oops extends Error {}

class Subclassed extends Promise {}

/** What a body that is not async can return. Each gets the work that gives its outcome. */
const RESULTS = {
  value: (work) => work(),
  promise: async (work) => work(),
  extras: (work) => Object.defineProperty(RESULTS.promise(work), 'extra', { value: 'kept' }),
  subclassed: (work) => new Subclassed((resolve) => resolve(work())),
  lazy: (work) => new Lazy(work),
  frozenLazy: (work) => Object.freeze(new Lazy(work)),
  // biome-ignore lint/suspicious/noThenProperty: the least that await accepts
  thenable: (work) => ({ then: (resolve, reject) => void RESULTS.promise(work).then(resolve, reject) }),
};

const steps = fc.array(
  fc.record({ does: fc.constantFrom('count', 'pause', 'use', 'useWhileBroken'), other: fc.nat(3) }),
  { maxLength: 3 },
);
const CLAUSES = ['pre', 'post', 'old', 'capture', 'only', 'raises'];
const members = fc.array(
  fc.record({
    kind: fc.constantFrom('method', 'method', 'getter', 'async', 'generator', 'asyncGenerator'),
    result: fc.oneof(fc.constant('value'), fc.constantFrom(...Object.keys(RESULTS))),
    fails: fc.constantFrom(false, false, true),
    steps,
    clauses: fc.subarray(CLAUSES),
  }),
  { minLength: 1, maxLength: 4 },
);
const moves = fc.array(
  fc.record({
    member: fc.nat(3),
    meanwhile: fc.option(fc.nat(3)),
    ending: fc.constantFrom('finish', 'finish', 'drop', 'close', 'throw'),
  }),
  { minLength: 1, maxLength: 5 },
);
const programs = fc.record({ members, moves, hasInvariant: fc.boolean() });

const isPlain = ({ kind, result }) => (kind === 'method' || kind === 'getter') && result === 'value';

const start = (object, members, index) =>
  members[index].kind === 'getter' ? object[`m${index}`] : object[`m${index}`](index);

function usePlain(object, members, index, log) {
  if (!members[index] || !isPlain(members[index])) return;
  try {
    log(`m${index} gave ${start(object, members, index)}`);
  } catch (error) {
    log(`m${index} threw ${error}`);
  }
}

/** A function of `this`. It uses only earlier members, and keeps `a === b` wherever it pauses or ends. */
function bodyOf(members, index, log) {
  const { kind, result, fails, steps } = members[index];
  function* pausesOf(self) {
    try {
      for (const { does, other } of steps) {
        log(`m${index} ${does}`);
        if (does === 'pause') yield self.a;
        if (does === 'count' || does === 'useWhileBroken') self.a++;
        if (does.startsWith('use') && other < index) usePlain(self, members, other, log);
        if (does === 'count' || does === 'useWhileBroken') self.b++;
      }
    } finally {
      log(`m${index} is left`);
    }
  }
  const end = () => {
    log(`m${index} ends`);
    if (fails) throw new Oops(`m${index}`);
    return index;
  };
  const bodies = {
    method() {
      Array.from(pausesOf(this));
      return RESULTS[result](end);
    },
    async async() {
      for (const pause of pausesOf(this)) await pause;
      return end();
    },
    *generator() {
      yield* pausesOf(this);
      return end();
    },
    async *asyncGenerator() {
      for (const pause of pausesOf(this)) yield pause;
      return end();
    },
  };
  return bodies[kind] ?? bodies.method;
}

/** True clauses, each as a statement and its terms. */
function clausesOf({ clauses, result }, index) {
  const all = {
    pre: ['pre', (self) => self.a >= 0],
    post: ['post', () => result === 'thenable' || value() === index],
    old: ['post', (self) => self.a >= old(self).a && old(self).list.length === 1],
    capture: [
      'post',
      capture(
        (self) => self.b,
        (before, self) => self.b >= before,
      ),
    ],
    only: ['post', only('a', 'b')],
    raises: ['raises', Oops],
  };
  return clauses.map((name) => all[name]);
}

const isBalanced = (self) => self.a === self.b;

const partOf = ({ kind }) => (kind === 'getter' ? 'get' : 'value');

function plainClass({ members }, log, decorate = (descriptor) => descriptor) {
  class Plain {
    a = 0;
    b = 0;
    list = [{}];
  }
  members.forEach((member, index) => {
    const descriptor = { [partOf(member)]: bodyOf(members, index, log), configurable: true };
    Object.defineProperty(Plain.prototype, `m${index}`, decorate(descriptor, Plain.prototype, index));
  });
  return Plain;
}

function declareMembers(kit, { members, hasInvariant }, finish = () => {}) {
  if (hasInvariant) kit.invar(isBalanced);
  members.forEach((member, index) => {
    const chain = kit[member.kind === 'getter' ? 'getter' : 'method'](`m${index}`);
    for (const [statement, term] of clausesOf(member, index)) chain[statement](term);
    finish(chain, index);
  });
}

const decoratedClass = (options) => (program, log) => {
  const decorators = { pre: requires, post: ensures, raises: throws };
  const Class = plainClass(program, log, (written, holder, index) =>
    clausesOf(program.members[index], index).reduce(
      (descriptor, [statement, term]) => decorators[statement](term)(holder, `m${index}`, descriptor) ?? descriptor,
      written,
    ),
  );
  return program.hasInvariant ? invariant(isBalanced, options)(Class) : Class;
};

const WAYS = {
  decorators: decoratedClass({}),
  'decorators with a late invariant': decoratedClass({ late: true }),
  retrofit(program, log) {
    const Class = plainClass(program, log);
    retrofit(Class, (kit) => declareMembers(kit, program));
    return Class;
  },
  func: (program, log) =>
    plainClass(program, log, (descriptor, _, index) => {
      const member = program.members[index];
      const contracted = func(descriptor[partOf(member)], (kit) => {
        if (member.clauses.includes('pre')) kit.pre((given = index) => given === index);
        for (const [statement, term] of clausesOf(
          { ...member, clauses: member.clauses.filter((name) => name === 'post' || name === 'raises') },
          index,
        ))
          kit[statement](term);
      });
      return { ...descriptor, [partOf(member)]: contracted };
    }),
  'a contract class': (program, log) =>
    contract('Contracted', (kit) => {
      kit.attr('a', 0).readable();
      kit.attr('b', 0);
      kit.attr('list', [{}]);
      declareMembers(kit, program, (chain, index) => {
        const body = bodyOf(program.members, index, log);
        // The same kind of function, taking `self`.
        chain.impl(Object.setPrototypeOf((self) => body.call(self), Object.getPrototypeOf(body)));
      });
    }),
};

async function consume(result, ending, meanwhile, log) {
  if (typeof result !== 'object') return result;
  const isGenerator = 'next' in result;
  log(isGenerator ? String(result) : `${result.constructor.name} ${result.extra} ${result.starts}`);
  meanwhile();
  if (!isGenerator) return ending === 'drop' && 'starts' in result ? 'dropped' : result;
  let state = await result.next();
  while (!state.done && ending !== 'drop') {
    log(`yielded ${state.value}`);
    meanwhile();
    const name = { finish: 'next', close: 'return', throw: 'throw' }[ending];
    state = await result[name](new RangeError('thrown in'));
  }
  return state.value;
}

/** All results, errors and effects, in their order. */
async function traceOf(classFor, program) {
  const trace = [];
  const log = (line) => void trace.push(line);
  const { members } = program;
  const object = new (classFor(program, log))();
  for (const { member, meanwhile, ending } of program.moves) {
    let when = 'at once';
    try {
      const result = start(object, members, member % members.length);
      when = 'later';
      log(`gave ${await consume(result, ending, () => usePlain(object, members, meanwhile, log), log)}`);
    } catch (error) {
      log(`threw ${error} ${when}`);
    }
  }
  return [...trace, object.a];
}

test.each(Object.entries(WAYS))('true clauses change no result, error or order of effects: %s', async (_, classFor) => {
  const warnings = silencedWarnings();
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      expect(await traceOf(classFor, program)).toEqual(await traceOf(plainClass, program));
    }),
    { seed: 11, numRuns: 60 },
  );
  expect(warnings.mock.calls).toEqual([]);
});
