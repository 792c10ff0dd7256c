// Not a time: how many bugs `exercise` finds that plain random calls hardly meet. Each class is right unless `bug` is true.
// Usage: node bench/planted/hard.js [seeds]
import fc from 'fast-check';
import { z } from 'zod';
import { contract, old, value } from '../../dist/index.js';
import { exercise } from '../../dist/testing.js';

const Amount = z.int().min(0);
const LARGEST_UPLOAD = 5 * 1024 * 1024;
const LOOPS = { repeat: 100_000 };

const fromOpen = (subject) => subject.open.length > 0 && [fc.constantFrom(...subject.open)];

/** Ids are made inside the object and are never returned, so that only a look at the object can supply one. */
const jobQueue = (finish) => (bug) =>
  contract('Jobs', ({ attr, invar, method }) => {
    attr('open', []).readable();
    attr('made', 0);
    attr('done', 0);
    invar((self) => self.open.length + self.done === self.made);
    method('submit').impl((self) => void self.open.push(`job-${(++self.made * 7919).toString(36)}`));
    method('finish')
      .takes(String)
      .pre((self, id) => self.open.includes(id))
      .post((self, id) => !self.open.includes(id))
      .impl((self, id) => finish(bug, self, self.open.indexOf(id)));
  });

/** A class with one method, whose result must be what `expected` gives. */
const query = (types, expected, body) =>
  contract('Query', ({ method }) => {
    method('ask')
      .takes(...types)
      .post((_, ...args) => value() === expected(...args))
      .impl(body);
  });

/** Each is a name, the class for a given `bug`, and the options. */
const CASES = [
  [
    '> for >= at 10,000',
    (bug) =>
      query(
        [Amount],
        (cents) => cents >= 10_000,
        (_, cents) => (bug ? cents > 10_000 : cents >= 10_000),
      ),
  ],
  [
    '< for <= at 7 * 24',
    (bug) =>
      query(
        [Amount],
        (hours) => hours <= 168,
        (_, hours) => (bug ? hours < 7 * 24 : hours <= 7 * 24),
      ),
  ],
  [
    '< for <= at a named constant',
    (bug) =>
      query(
        [Amount],
        (bytes) => bytes <= LARGEST_UPLOAD,
        (_, bytes) => (bug ? bytes < LARGEST_UPLOAD : bytes <= LARGEST_UPLOAD),
      ),
  ],
  [
    'a wrong result for one string',
    (bug) =>
      query(
        [String],
        (currency) => (currency === 'JPY' ? 0 : 2),
        (_, currency) => (currency === 'JPY' ? Number(bug) : 2),
      ),
  ],
  [
    'a wrong result for one string with one number',
    (bug) =>
      query(
        [String, Amount],
        (plan, seats) => plan === 'team' && seats >= 250,
        (_, plan, seats) => plan === 'team' && (bug ? seats > 250 : seats >= 250),
      ),
  ],
  [
    'a boundary that a stored argument meets in another method',
    (bug) =>
      contract('Parcel', ({ attr, method }) => {
        attr('grams', 0);
        method('weigh')
          .takes(Amount)
          .impl((self, grams) => void (self.grams = grams));
        method('isFreight')
          .post((self) => value() === self.grams > 31_500)
          .impl((self) => (bug ? self.grams >= 31_500 : self.grams > 31_500));
      }),
  ],
  [
    'a boundary that only a product meets',
    (bug) =>
      query(
        [z.int().min(2).max(5000), z.int().min(2).max(5000)],
        (width, height) => width * height >= 307_200,
        (_, width, height) => (bug ? width * height > 307_200 : width * height >= 307_200),
      ),
  ],
  [
    'a string of exactly 255 characters',
    (bug) =>
      query(
        [String],
        (name) => name.length <= 255,
        (_, name) => (bug ? name.length < 255 : name.length <= 255),
      ),
  ],
  [
    'a counter that wraps at 65,536',
    (bug) =>
      contract('Serials', ({ attr, method }) => {
        attr('last', 0);
        method('next')
          .post((self) => self.last > old(self).last)
          .impl((self) => void (self.last = bug ? (self.last + 1) & 0xffff : self.last + 1));
      }),
    LOOPS,
  ],
  [
    'an async counter that wraps at 4,096',
    (bug) =>
      contract('Packets', ({ attr, method }) => {
        attr('sent', 0);
        method('send')
          .post((self) => value() === self.sent)
          .impl(async (self) => (bug ? ++self.sent % 4096 : ++self.sent));
      }),
    LOOPS,
  ],
  [
    'a pool of 1,024 that leaks at each release',
    (bug) =>
      contract('Pool', ({ attr, method }) => {
        attr('free', 1024);
        attr('isHeld', false);
        method('acquire')
          .pre((self) => !self.isHeld)
          .post((self) => self.free >= 0)
          .impl((self) => void ([self.isHeld, self.free] = [true, self.free - 1]));
        method('release')
          .pre((self) => self.isHeld)
          .impl((self) => void ([self.isHeld, self.free] = [false, self.free + (bug ? 0 : 1)]));
      }),
    LOOPS,
  ],
  [
    'an item lost when a buffer grows past 512',
    (bug) =>
      contract('Buffer', ({ attr, method }) => {
        attr('slots', new Array(512).fill(0));
        attr('size', 0);
        method('push')
          .takes(z.int().min(1))
          .post((self, item) => self.slots[self.size - 1] === item && self.slots[Math.max(self.size - 2, 0)] > 0)
          .impl((self, item) => {
            const { slots, size } = self;
            if (size === slots.length) {
              self.slots = Array.from({ length: 2 * size }, (_, at) => (at < size - Number(bug) ? slots[at] : 0));
            }
            self.slots[self.size++] = item;
          });
      }),
    LOOPS,
  ],
  [
    'a leak that needs three calls in turn, 300 times',
    (bug) =>
      contract('Link', ({ attr, invar, method }) => {
        attr('phase', 0);
        attr('handles', 0);
        invar((self) => self.handles < 300);
        for (const [phase, name] of ['connect', 'send', 'close'].entries()) {
          method(name)
            .pre((self) => self.phase === phase)
            .impl((self) => {
              self.phase = (phase + 1) % 3;
              self.handles += [1, 0, bug ? 0 : -1][phase];
            });
        }
      }),
    LOOPS,
  ],
  [
    'the wrong job is finished, by an id from the subject',
    jobQueue((bug, self, at) => {
      self.open.splice(bug ? 0 : at, 1);
      self.done++;
    }),
    { args: { finish: fromOpen } },
  ],
  [
    'a job is not counted if it stands in the middle of five or more',
    jobQueue((bug, self, at) => {
      const isMissed = bug && self.open.length >= 5 && at === self.open.length >> 1;
      self.open.splice(at, 1);
      if (!isMissed) self.done++;
    }),
    { args: { finish: fromOpen } },
  ],
];

const seeds = Number(process.argv[2] ?? 5);

async function failuresOf(Class, options) {
  const codes = [];
  for (let seed = 1; seed <= seeds; seed++) {
    await exercise(Class, { ...options, seed }).catch((error) => codes.push(error.code));
  }
  return codes;
}

for (const [name, classFor, options] of CASES) {
  const found = (await failuresOf(classFor(true), options)).filter((code) => code === 'EXERCISE_FAILED');
  const alarms = await failuresOf(classFor(false), options);
  console.log(`${name}: found on ${found.length} of ${seeds} seeds; the right class fails on ${alarms.length}`);
}
