// Where `old` meets the program's live objects: loops that are under way, arguments that are held, and values.
import { contract, old, only, retrofit, value } from 'class-contract';
import { describe, expect, test } from 'vitest';
import { silencedWarnings, thrownBy } from '../support/helpers.js';

/** Puts `condition` on the method `act` of a subclass, and gives an object of that with the warnings so far. */
function under(Base, condition) {
  const warn = silencedWarnings();
  class Checked extends Base {}
  retrofit(Checked, ({ method }) => method('act').post(condition));
  return [new Checked(), () => warn.mock.calls.flat()];
}

const saying = (...texts) => texts.map((text) => expect.stringContaining(text));
const reportOf = (object, ...args) => thrownBy(() => object.act(...args)).message;

describe('a query that moves an entry of a Map or a Set', () => {
  const moveToEnd = (members, member) => members.delete(member) && members.add(member);
  class Recent {
    pages = new Map([
      ['x', { hits: 1 }],
      ['y', { hits: 2 }],
    ]);
    names = new Set(['x', 'y']);
    visit(name) {
      const page = this.pages.get(name);
      this.pages.delete(name);
      this.pages.set(name, page);
      return page;
    }
    mention(name) {
      this.names.delete(name);
      return this.names.add(name).size;
    }
    without(name) {
      this.names.delete(name);
      return [this.names];
    }
    mentionByHelper(name) {
      return moveToEnd(this.names, name).size;
    }
    act(name) {
      return this.pages.get(name);
    }
  }

  function actOnEach(object, names) {
    const met = [];
    for (const name of names) {
      object.act(name);
      if (met.push(name) > 5) break;
    }
    return met;
  }

  test.each([
    ['pages', (self, name) => value() === old(self).visit(name)],
    ['pages', (self, name) => name === '' || value() === old(self).visit(name)],
    ['names', (self, name) => old(self).mention(name) === 2],
    ['names', (self) => old(self).without('z')[0] === self.names],
  ])('leaves a loop over %s alone: %s', (field, condition) => {
    const [recent, warnings] = under(Recent, condition);
    const live = recent[field];
    expect([actOnEach(recent, live.keys()), warnings()]).toEqual([['x', 'y'], []]);
    expect(recent[field]).toBe(live);
  });

  test('leaves a loop over an attribute alone', () => {
    const Names = contract(({ attr, method }) => {
      attr('all', () => new Set(['x', 'y']));
      method('mention').impl((self, name) => self.all.delete(name) && self.all.add(name).size);
      method('act')
        .impl(() => {})
        .post((self, name) => old(self).mention(name) === 2);
      method('run').impl((self) => actOnEach(self, self.all));
    });
    const warn = silencedWarnings();
    expect(new Names().run()).toEqual(['x', 'y']);
    expect(warn.mock.calls.flat().join()).not.toContain('takes entries out');
  });

  test.each([
    ['before the call', 'x', (self, name) => old(self).mentionByHelper(name) === 2],
    ['where the order stays', 'y', (self, name) => old(self).mentionByHelper(name) === 2],
    ['after the call', 'x', (self, name) => name === '' || old(self).mentionByHelper(name) === 2],
  ])('gives a warning if its text does not show that, %s', (_, name, condition) => {
    const [recent, warnings] = under(Recent, condition);
    recent.act(name);
    expect([[...recent.names], warnings()]).toEqual([['x', 'y'], saying('takes entries out of a live Map or Set')]);
  });
});

describe('a query that is given a held object which the call changes', () => {
  const positionIn = (list, item) => list.indexOf(item);
  class Crew {
    hands = [{ name: 'cook', shifts: 0 }];
    employs(hand) {
      return this.hands.includes(hand);
    }
    has(hand) {
      return positionIn(this.hands, hand) >= 0;
    }
    knows({ name }) {
      return this.hands.some((each) => each.name === name);
    }
    rankOf(hand) {
      return positionIn(this.hands, hand);
    }
    sent(order) {
      return this.hands.includes(order.hand);
    }
    act(hand) {
      hand.shifts++;
      if (!this.employs(hand)) this.hands.push(hand);
    }
  }
  const wasEmployed = (self, hand) => old(self).employs(hand);

  test.each([
    [(self, hand) => old(self).employs(hand)],
    [(self, hand) => old(self).hands.includes(hand)],
    [(self, hand) => old(self).has(hand)],
    [(self, hand) => old(self).knows(hand)],
    [(self, hand) => [hand].every((each) => old(self).employs(each))],
    [(self, hand) => wasEmployed(self, hand)],
  ])('finds it: %s', (condition) => {
    const [crew, warnings] = under(Crew, condition);
    for (const _ of [1, 2]) crew.act(crew.hands[0]);
    expect(thrownBy(() => crew.act({ name: 'mate', shifts: 0 })).code).toBe('POSTCONDITION');
    expect(warnings()).toEqual([]);
  });

  test.each([
    [(self, hand) => old(self).rankOf(hand) === 0],
    [(self, hand) => old(self).sent({ hand })],
    [(self, hand) => old(self).hands.includes(hand) && [...old(self).hands].length > 0],
  ])('or says that it may not: %s', (condition) => {
    const [crew, warnings] = under(Crew, condition);
    expect(reportOf(crew, crew.hands[0])).toMatch(/hint .* may be inexact/);
    expect(warnings()).toEqual(saying('cannot find that argument'));
  });
});

describe('hidden state in a copy', () => {
  const turn = (dial) => dial.reading++;
  class Meter {
    #dial = { reading: 0 };
    get reading() {
      return this.#dial.reading;
    }
    run() {
      [this.#dial].forEach(turn);
    }
  }
  class Counter {
    #count = 0;
    get reading() {
      return this.#count;
    }
    run() {
      this.#count++;
    }
  }
  const houseOf = (Device) =>
    class {
      cellar = { devices: [new Device()] };
      rooms = [1];
      act() {
        this.cellar.devices[0].run();
      }
    };
  const usageIn = (cellar) => cellar.devices[0].reading;
  const grew = (self) => usageIn(self.cellar) > usageIn(old(self).cellar);

  test('is named in a report, though its class shows no write', () => {
    const [house] = under(houseOf(Meter), grew);
    expect(reportOf(house)).toMatch(/hint +old\(self\)\.cellar may be inexact/);
  });

  test('gives a warning where a helper measures the copy and the class writes it', () => {
    const [house, warnings] = under(houseOf(Counter), grew);
    reportOf(house);
    expect(warnings()).toEqual(saying('leads to an object with hidden state'));
  });

  test('is not named where the condition looks elsewhere', () => {
    const [house] = under(houseOf(Meter), (self) => old(self).rooms.every((room) => room > 1));
    expect(reportOf(house)).not.toContain('hint');
  });
});

describe('a value gives no warning', () => {
  const settings = { digits: 2 };
  class Length {
    constructor(metres) {
      this.metres = Number(metres.toFixed(settings.digits));
    }
    plus(other) {
      return new Length(Number((this.metres + Number(other)).toFixed(settings.digits)));
    }
    matches(other) {
      return this.metres.toFixed(settings.digits) === other.metres.toFixed(settings.digits);
    }
    valueOf() {
      return this.metres;
    }
  }
  class Rope {
    length = new Length(1);
    act(more, isCut) {
      if (!isCut) this.length = this.length.plus(more);
    }
  }

  test.each([[new Length(2)], [2]])('though its class reads outer variables, with %o', (more) => {
    const [rope, warnings] = under(Rope, (self, more) => self.length.matches(old(self).length.plus(more)));
    rope.act(more);
    expect([reportOf(rope, more, true).includes('hint'), warnings()]).toEqual([false, []]);
  });

  class Chain {
    constructor(size) {
      this.size = size;
    }
    pop() {
      return new Chain(this.size - 1);
    }
  }
  const holding = (links) =>
    class {
      #links = links;
      get links() {
        return this.#links;
      }
      act() {}
    };

  test('for a pop that gives a new value, behind a getter of a #private field', () => {
    const [chain, warnings] = under(holding(new Chain(2)), (self) => !!old(self).links.pop() && !!self.links.pop());
    chain.act();
    expect(warnings()).toEqual([]);
  });

  test('but an array there does', () => {
    const [list, warnings] = under(holding([1, 2]), (self) => !!self.links.pop());
    list.act();
    expect(warnings()).toEqual(saying('changes the object'));
  });
});

describe('a hint', () => {
  class Fleet {
    boats = [{ trips: 0 }];
    act() {
      this.boats[0].trips++;
    }
  }

  test.each([
    [(self) => self.boats.includes(old(self).boats[0]), 'old(self).boats[0] is a copy of an object in self.boats'],
    [(self) => old(self).boats.every((boat) => self.boats.includes(boat)), 'boat is a copy of an object in self.boats'],
    [(self) => [...old(self).boats].every((boat) => self.boats.indexOf(boat) >= 0), 'boat is a copy of an object'],
    [(self) => self.boats.every((boat) => old(self).boats.includes(boat)), 'old(self).boats holds a copy of boat'],
    [(self) => old(self).boats.every((boat, at) => self.boats[at] === boat), 'are one object'],
  ])('explains %s', (condition, words) => {
    expect(reportOf(under(Fleet, condition)[0])).toContain(words);
  });

  test('tells of a cache that only() may have seen being filled, and of no other change', () => {
    class Word {
      text = 'a';
      forms = { upper: null };
    }
    class Page {
      word = new Word();
      note = { upper: null };
      act(change) {
        change(this);
      }
    }
    const [page] = under(Page, only());
    expect(reportOf(page, ({ word }) => (word.forms.upper = 'A'))).toMatch(/hint .*cache.* in only\(\)/);
    expect(reportOf(page, ({ word }) => (word.text = 'b'))).not.toContain('hint');
    expect(reportOf(page, ({ note }) => (note.upper = 'A'))).not.toContain('hint');
  });
});

describe('a refusal on #private state names the place and the mend', () => {
  class Shelf {
    #counts = [1];
    countAt(at) {
      return this.#counts[at];
    }
    act() {}
  }

  test('of old', () => {
    const [shelf] = under(Shelf, (self) => [0].every((at) => old(self).countAt(at) === 1));
    expect(reportOf(shelf)).toMatch(
      /condition at \S+:\d+, old\(self\)\.countAt\(\.\.\.\) needs #private .* capture\(\)/,
    );
  });

  test('of only', () => {
    expect(reportOf(under(Shelf, only())[0])).toMatch(/only\(\) at \S+\.test\.js:\d+ cannot compare .* old\(\)/);
  });
});
