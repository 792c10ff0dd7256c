import { contract, equal, old, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

/** Reorders on `get`, as an LRU cache does. */
class Recent {
  entries = new Map([
    ['a', 1],
    ['b', 2],
  ]);
  get(key) {
    const found = this.entries.get(key);
    this.entries.delete(key);
    return this.entries.set(key, found).get(key);
  }
}

/** `run(action, ...args)` is under `condition`. `copies` counts the calls that copied the map or the items. */
function subjectOf(condition, listed = []) {
  const copies = { count: 0 };
  const noticing = new Proxy({}, { ownKeys: () => ++copies.count && [] });
  const Subject = contract('Subject', ({ attr, method }) => {
    attr(
      'map',
      () =>
        new Map([
          ['a', 1],
          ['mark', noticing],
        ]),
    );
    attr('items', () => [noticing, { id: 1 }, { id: 2 }]);
    attr('recent', Recent);
    attr('top', 2);
    method('has').impl((self, key) => self.map.has(key));
    method('count').impl((self) => self.items.length);
    method('keys').impl((self) => self.map.keys());
    method('advised').impl((self, key) => [self.map].some(Boolean) && Reflect.apply(self.map.has, self.map, [key]));
    method('countTo').impl((self, end) => {
      let steps = 0;
      for (let at = self.top; at !== end; at++) steps++;
      return steps;
    });
    const run = method('run')
      .post(condition)
      .impl((self, action, ...args) => Reflect.apply(action, undefined, [self, ...args]));
    if (listed.length > 0) run.snapshot(...listed);
  });
  return [new Subject(), copies];
}

const put = (self, key) => void self.map.set(key, 7);
const pop = (self) => self.items.pop();
const nothing = () => {};

describe('is evaluated before the call, and copies nothing else', () => {
  test.each([
    ['a look-up', (self, _, key) => !old(self).map.has(key) && self.map.has(key), put, 'b', 'a'],
    ['a value', (self, _, key) => old(self).map.get(key) === 1, put, 'a', 'b'],
    ['an object as a key', (self, _, key) => old(self).map.has(key) !== (typeof key === 'object'), put, {}, 'b'],
    ['a query', (self, _, key) => !old(self).has(key), put, 'b', 'a'],
    ['a path on a parameter', (self, _, word) => value() === old(self).items[word.length], pop, 'ab', 'abcd'],
    ['at', (self, _, at) => value() === old(self).items.at(at), pop, -1, 9],
    ['an index', (self, _, at) => value() === old(self).items[at - 1], pop, 3, 9],
    ['a nested expression', (self) => value() === old(self).items[old(self).top], pop, 0, 0],
    ['more after a call', (self, _, id) => old(self).items.at(-1).id === id, pop, 2, 2],
  ])('%s', (_, condition, action, right, wrong) => {
    const warnings = silencedWarnings();
    const [subject, copies] = subjectOf(condition);
    subject.run(action, right);
    expect(copies.count).toBe(0);
    expect(thrownBy(() => subject.run(action, wrong)).code).toBe('POSTCONDITION');
    expect(warnings).not.toHaveBeenCalled();
  });

  test('under snapshot() too, which vouches for a query', () => {
    const condition = (self, _, key) => !old(self).advised(key) && old(self).items.length === 3;
    const [subject, copies] = subjectOf(condition, ['advised', 'items', 'map']);
    subject.run(put, 'b');
    expect(thrownBy(() => subject.run(put, 'b')).code).toBe('POSTCONDITION');
    expect(copies.count).toBe(0);
  });
});

describe('is answered from a copy', () => {
  test('where the method writes, which leaves the object as it would be unchecked', () => {
    const [subject] = subjectOf((self) => old(self).recent.get('a') === 1);
    expect(subject.run((self) => [...self.recent.entries.set('c', 3).keys()])).toEqual(['a', 'b', 'c']);
  });

  test('where it loops behind a guard', () => {
    const [subject] = subjectOf((self, _, end) => end < 2 || old(self).countTo(end) === end - 2);
    expect([subject.run((self) => self.top++, 5), subject.run(nothing, -1)]).toEqual([2, undefined]);
  });

  test('where it gives an iterator', () => {
    const [subject] = subjectOf((self) => [...old(self).keys()].length === self.map.size - 1);
    subject.run(put, 'b');
    expect(thrownBy(() => subject.run(put, 'b')).code).toBe('POSTCONDITION');
  });

  test('where an index is a part of the present self', () => {
    const warnings = silencedWarnings();
    const [subject] = subjectOf((self) => old(self).items[self.top].id === 1);
    subject.run((self) => self.items[--self.top].id++);
    expect(warnings).not.toHaveBeenCalled();
  });
});

test('an argument that turns out different gives no stale answer, and is copied from then on', () => {
  const warnings = silencedWarnings();
  const [subject] = subjectOf((self, _, cursor) => old(self).map.has(cursor.key));
  const move = (_, cursor, key) => void (cursor.key = key);
  subject.run(move, { key: 'a' }, 'b');
  expect(warnings.mock.calls).toEqual([[expect.stringContaining('not judged this time')]]);
  subject.run(move, { key: 'b' }, 'a');
  expect(thrownBy(() => subject.run(move, { key: 'a' }, 'b')).code).toBe('POSTCONDITION');
  expect(warnings).toHaveBeenCalledOnce();
});

describe('on #private state', () => {
  function tagsUnder(condition) {
    class Tags {
      #tags = new Set();
      #asked = 0;
      has(tag) {
        return this.#tags.has(tag);
      }
      get names() {
        return [...this.#tags].map(String);
      }
      ask() {
        return this.#asked++;
      }
      all() {
        return this.#tags.values();
      }
      add(tag) {
        this.#tags.add(tag);
      }
    }
    retrofit(Tags, ({ method }) => method('add').post(condition));
    return new Tags();
  }

  test.each(['a', {}])('a query runs beforehand, with %o', (tag) => {
    const tags = tagsUnder((self, tag) => !old(self).has(tag));
    tags.add(tag);
    expect(thrownBy(() => tags.add(tag)).code).toBe('POSTCONDITION');
  });

  test.each([
    ['behind a guard', (self, tag) => tag === '' || !old(self).has(old(self).names.indexOf(tag))],
    ['beside a copy', (self, tag) => old(self).names.every(Boolean) && !old(self).has(old(self).names.indexOf(tag))],
  ])('its argument may be another old expression, %s', (_, condition) => {
    const tags = tagsUnder(condition);
    tags.add('a');
    expect(thrownBy(() => [tags.add(0), tags.add('a')]).code).toBe('POSTCONDITION');
  });

  test('one that writes is warned of', () => {
    const warnings = silencedWarnings();
    tagsUnder((self) => old(self).ask() === 0).add('a');
    expect(warnings.mock.calls.flat()).toContainEqual(
      expect.stringMatching(/old\(self\)\.ask\(\) runs before the call/),
    );
  });

  test('an iterator is refused, as it would show the present state', () => {
    const tags = tagsUnder((self) => [...old(self).all()].length === 0);
    expect(thrownBy(() => tags.add('a'))).toMatchObject({
      code: 'OLD_NEEDS_PRIVATE_STATE',
      message: expect.stringContaining('capture()'),
    });
  });
});

test.each([
  ['in the whole state', (self) => equal(old(self), self)],
  ['read', (self) => self.compare === old(self).compare],
  ['by a computed key', (self) => ['compare'].every((key) => self[key] === old(self)[key])],
  ['called', (self) => old(self).compare(2, 1) === 1 && old(self).compare === self.compare],
])('a function in a field is a value: %s', (_, condition) => {
  const warnings = silencedWarnings();
  class Heap {
    compare = (a, b) => a - b;
    use(compare = this.compare) {
      this.compare = compare;
    }
  }
  retrofit(Heap, ({ method }) => method('use').post(condition));
  const heap = new Heap();
  heap.use();
  expect(thrownBy(() => heap.use(() => 0)).code).toBe('POSTCONDITION');
  expect(warnings).not.toHaveBeenCalled();
});

test("an ordinary class's own query may use old, from the first call on", () => {
  class Counter {
    n = 0;
    hasGrown() {
      return this.n > old(this).n;
    }
    add(step) {
      this.n += step;
    }
  }
  retrofit(Counter, ({ method }) => method('add').post((self) => self.hasGrown()));
  expect(thrownBy(() => new Counter().add(-1)).code).toBe('POSTCONDITION');
});
