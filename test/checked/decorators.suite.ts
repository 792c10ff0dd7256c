// Compiled four ways and run by plain Node. It prints the name of each case that passes.
import { rejects, deepStrictEqual as same, throws } from 'node:assert';
import { check, ensures, invariant, old, requires, value } from 'class-contract';
import { comesFrom, describe } from 'class-contract/inspect';

const isStandard = process.argv[2] === 'standard';
const [PRE, POST, BROKEN] = ['PRECONDITION', 'POSTCONDITION', 'INVARIANT'].map((code) => ({ code }));

@invariant((self: Stack) => self.size <= self.limit)
@invariant((self: Stack) => self.limit > 0, { optional: true })
class Stack {
  #items: unknown[] = [];
  #limit = 0;
  static made = 0;

  constructor(limit = 2) {
    this.fill(0);
    this.#limit = limit;
    Stack.made++;
  }

  get size() {
    return this.#items.length;
  }
  get limit() {
    return this.#limit;
  }

  @requires((_: Stack, limit: number) => limit < 100)
  set limit(limit: number) {
    this.#limit = limit;
  }

  @requires((self: Stack) => self.size > 0, 'the stack is empty')
  get top() {
    return this.#items.at(-1);
  }

  @requires((self: Stack) => self.size > 0, 'the stack is empty')
  @ensures((self: Stack) => self.size === old(self).size - 1 && value() === old(self).top)
  pop() {
    return this.#items.pop();
  }

  @requires((_: Stack, item: unknown) => item !== null)
  @ensures((self: Stack) => self.size === old(self).size + 1)
  push(item: unknown) {
    this.#items.push(item);
  }

  fill(count: number) {
    for (let n = 0; n < count; n++) this.#items.push(n);
  }
  overfillBriefly() {
    this.fill(3);
    this.#items.length = 0;
  }
  async overfillSlowly(leaves: boolean) {
    this.fill(3);
    await null;
    if (!leaves) this.#items.length = 0;
  }
  twin() {
    return new Stack(this.limit);
  }
  count() {
    return this.#items.length;
  }

  @ensures((self: Stack) => old(self).count() >= 0 && old(self).#items.length >= 0)
  needsPrivate() {}

  @requires((self: typeof Stack, n: number) => n <= self.made)
  @ensures((self: typeof Stack, n: number) => self.made === old(self).made - n)
  static forget(n: number) {
    Stack.made -= Math.abs(n);
  }
}

const cases = {
  'inspect sees the clauses before there is an object'() {
    const pop = describe(Stack).members.find(({ name }) => name === 'pop');
    same(
      [pop.preconditions[0][0].message, pop.postconditions[0].from, comesFrom(Stack, 'pop')],
      ['the stack is empty', 'Stack', Stack],
    );
  },
  'methods and accessors, on #private state'() {
    const stack = new Stack();
    throws(() => stack.pop(), { ...PRE, className: 'Stack', message: /the stack is empty/ });
    throws(() => stack.top, PRE);
    throws(() => (stack.limit = 100), PRE);
    stack.push({ id: 1 });
    same([stack.pop(), Stack.name, stack.pop.name, stack.constructor], [{ id: 1 }, 'Stack', 'pop', Stack]);
    throws(() => stack.needsPrivate(), { code: 'OLD_NEEDS_PRIVATE_STATE' });
  },
  statics() {
    Stack.forget(1);
    throws(() => Stack.forget(99), PRE);
    throws(() => Stack.forget(-1), POST);
  },
  'invariants hold after the constructor, and around the outermost call'() {
    throws(() => new Stack(0), { ...BROKEN, member: 'constructor' });
    new Stack().overfillBriefly();
    same(new Stack().twin() instanceof Stack, true);
    throws(() => new Stack().twin().fill(3), BROKEN);
    throws(() => new Stack().fill(3), BROKEN);
  },
  async 'overlapping calls check invariants as the first starts and the last ends'() {
    const stack = new Stack();
    await Promise.all([stack.overfillSlowly(false), stack.overfillSlowly(false)]);
    await rejects(stack.overfillSlowly(true), BROKEN);
  },
  'check switches the class'() {
    const { undo } = check(Stack, false);
    same(new Stack(0).limit, 0);
    undo();
  },
  'an undecorated subclass inherits everything'() {
    class Lossy extends Stack {
      override push() {}
      stuff() {
        this.fill(3);
      }
    }
    throws(() => new Lossy(0), BROKEN);
    throws(() => new Lossy().push(null), PRE);
    throws(() => new Lossy().push(1), { ...POST, className: 'Lossy' });
    throws(() => new Lossy().stuff(), { ...BROKEN, member: 'stuff' });
  },
  'a subclass is not blamed while its own constructor runs'() {
    class Late extends Stack {
      constructor(limit: number) {
        super(0);
        this.fill(1);
        this.limit = limit;
      }
    }
    same(new Late(1).size, 1);
    throws(() => new Late(0).size, BROKEN);
  },
  'a subclass weakens preconditions and adds invariants for itself alone'() {
    @invariant((self: Lenient) => self.size < 2)
    class Lenient extends Stack {
      @requires((_: Lenient, item: unknown) => item === null)
      override push(item: unknown) {
        super.push(item ?? 'nothing');
      }
    }
    const lenient = new Lenient();
    lenient.push(null);
    throws(() => lenient.push(1), BROKEN);
    new Stack().fill(2);
  },
  'without @invariant, an override inherits if it is decorated or the decorators are standard'() {
    class Base {
      log = [];
      @requires((_: Base, n: number) => n > 0)
      @ensures((self: Base) => old(self).log.every((entry, at) => entry === self.log[at]))
      run(n: number) {
        this.log.push({ n });
      }
    }
    class Decorated extends Base {
      @ensures(() => true)
      override run() {
        this.log.shift();
      }
    }
    class Bare extends Base {
      override run() {}
    }
    throws(() => new Decorated().run(0), PRE);
    throws(() => Object.assign(new Decorated(), { log: [{}] }).run(1), POST);
    if (isStandard) throws(() => new Bare().run(0), PRE);
    else new Bare().run(0);
  },
  'a decorator on a field is refused'() {
    throws(
      () => {
        class Wrong {
          @requires(() => true) count = 0;
        }
        return Wrong;
      },
      { code: 'DOES_NOT_FIT', message: /count: @requires does not fit this field/ },
    );
  },
};

(async () => {
  for (const [name, run] of Object.entries(cases)) {
    await run();
    console.log(name);
  }
})();
