// What is taken before one call for one condition: the values of its old expressions, and copies where those are objects.

import type { Past } from '../copying/past.ts';
import { type Bag, chainOf, isFunction, isReference } from '../language/values.ts';
import { type OldExpression, type Root, SELF } from '../reading/facts.ts';
import { evaluateOperand } from '../reading/operands.ts';
import { disown } from '../wrapping/relay.ts';
import { canCopy, newPast } from './model.ts';
import { arrivesLater, timeOf } from './queries.ts';
import { operandsOf, type Read, type Reads, type Scope } from './reads.ts';
import type { OldUse } from './use.ts';

const NO_OPERANDS: readonly unknown[] = [];
const LARGE_COPY = 10_000;

/** The value of one step as it was then, or what reading it threw. */
export class Taken {
  readonly value: unknown;
  readonly operands: readonly unknown[];
  threw = false;
  /** `old` gives the value itself, and not a stand-in for its parts. */
  isWhole = false;
  isCopied = false;
  /** A call that writes. It has no value yet: it runs when the condition asks, and is undone. */
  isDeferred = false;
  /** Stand-ins that were handed out and not read from, which the condition may have compared or kept. */
  unread = 0;

  constructor(value: unknown, operands = NO_OPERANDS) {
    this.value = value;
    this.operands = operands;
  }
}

const thrown = (error: unknown, operands?: readonly unknown[]): Taken =>
  Object.assign(new Taken(error, operands), { threw: true });

/** The conditions of one call share their copies. */
export interface Copies {
  past: Past | undefined;
}

/** The first of `reads`, which have been evaluated already, as paths. They need no copy, save perhaps the last. */
export interface Evaluated {
  readonly reads: Reads;
  readonly values: readonly unknown[];
  readonly lastThrew: boolean;
  /** The body has run, so nothing more can be taken. */
  readonly isFinal: boolean;
}

/** Something that the user should hear of: which expression, and what it does. */
export type Notice = readonly [kind: 'writes' | 'large', text: string];

const fieldsAndGetters = (self: object): PropertyKey[] =>
  chainOf(self).flatMap((holder) =>
    Reflect.ownKeys(holder).filter((key) => {
      const { get, enumerable } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      return get || (holder === self && enumerable) || (enumerable && typeof holder === 'function');
    }),
  );

export class Snapshot {
  readonly use: OldUse;
  readonly reads: Reads;
  readonly scope: Scope;
  /** Whether everything was taken. */
  readonly isLearning: boolean;
  /** By the index of the read. */
  readonly taken: (Taken | undefined)[];
  /** Members of `self` that were taken whatever the text says: those listed, or all that shows of hidden state. */
  members: Map<PropertyKey, Taken> | undefined = undefined;
  /** Makes an object of the whole earlier state, if that was taken. */
  restoreSelf: (() => Bag) | undefined = undefined;
  /** The whole state was wanted, and cannot be copied. */
  hidesState = false;
  notices: Notice[] | undefined = undefined;
  private readonly copies: Copies;

  constructor(use: OldUse, scope: Scope, copies: Copies, evaluated?: Evaluated) {
    this.use = use;
    this.reads = evaluated?.reads ?? use.reads;
    this.scope = scope;
    this.copies = copies;
    this.isLearning = use.isLearning && !evaluated?.isFinal;
    if (this.isLearning) for (const index of scope.args.keys()) this.reads.root(index);
    const { all } = this.reads;
    const count = evaluated?.isFinal ? evaluated.values.length : all.length;
    this.taken = new Array(count);
    for (let index = 0; index < count; index++) {
      const read = all[index] as Read;
      const isKnown = evaluated !== undefined && index < evaluated.values.length;
      const taken = isKnown ? this.known(evaluated, index) : this.evaluate(read);
      this.taken[index] = taken;
      if (taken === undefined || taken.threw || !isReference(taken.value) || evaluated?.isFinal) continue;
      if (read === this.reads.self) this.keepSelf(taken);
      else if (!taken.isWhole && (read.isWhole || this.isLearning)) this.keep(read, read.isWhole);
    }
  }

  get past(): Past {
    this.copies.past ??= newPast();
    return this.copies.past;
  }

  private known({ values, lastThrew, isFinal }: Evaluated, index: number): Taken {
    const read = this.reads.all[index] as Read;
    const operands = this.operandsFor(read);
    if (lastThrew && index === values.length - 1) return thrown(values[index], operands);
    const taken = new Taken(values[index], operands);
    if (!isFinal && read.holder === this.reads.self && read.step.kind === 'property' && isReference(taken.value)) {
      taken.isWhole = this.use.model.isShared(this.scope.self as Bag, read.step.key);
    }
    return taken;
  }

  /** Nothing, where the step is not wanted, or is answered from a copy of its holder. */
  private evaluate(read: Read): Taken | undefined {
    const { step, holder } = read;
    if (step.kind === 'root') return this.root(read, step.argument);
    const above = this.taken[(holder as Read).index];
    if (above === undefined || above.threw || above.value === undefined || above.value === null) return undefined;
    const operands = this.operandsFor(read);
    const taken = operands && this.step(read, above, operands);
    if (taken === undefined && !above.isWhole) this.keep(holder as Read, true, read.text);
    return taken;
  }

  private root(read: Read, argument: number): Taken | undefined {
    const { self, args } = this.scope;
    if (argument === SELF) {
      const { model, facts } = this.use;
      const isWanted =
        read.isWanted || (this.isLearning && (model.takesSelf || facts.usesThis)) || this.isAliased(read, self);
      return isWanted ? new Taken(self) : undefined;
    }
    const value = args[argument];
    if ((value === self && isReference(value)) || !(read.isWanted || this.isLearning)) return undefined;
    const taken = new Taken(value);
    this.taken[read.index] = taken;
    if (isReference(value) && this.isAliased(read, value)) this.keep(read, true);
    return taken;
  }

  /** `old` cannot tell two parameters apart when they hold one object. */
  private isAliased(read: Read, value: unknown): boolean {
    for (const other of this.reads.all) {
      const { step } = other;
      const isRival = other !== read && step.kind === 'root' && (other.isWanted || this.isLearning);
      if (isRival && step.argument !== SELF && this.scope.args[step.argument] === value) return true;
    }
    return false;
  }

  /** Nothing, where one of them cannot be known yet. */
  private operandsFor({ step }: Read): readonly unknown[] | undefined {
    if (step.kind === 'property' || step.kind === 'root') return NO_OPERANDS;
    const { self, args } = this.scope;
    const valueOfRoot = (root: Root): unknown => {
      const argument = this.use.argumentOf(root);
      if (argument === undefined) throw new RangeError();
      return argument === SELF ? self : args[argument];
    };
    const valueOfOld = (expression: OldExpression): unknown => {
      const taken = this.taken[this.reads.endOf(expression)?.index ?? -1];
      if (!taken || taken.threw || taken.isDeferred) throw new RangeError();
      return taken.value;
    };
    try {
      return operandsOf(step).map((operand) => evaluateOperand(operand, valueOfRoot, valueOfOld));
    } catch {
      return undefined;
    }
  }

  private step(read: Read, above: Taken, operands: readonly unknown[]): Taken | undefined {
    const { step } = read;
    const holder = above.value as Bag;
    const isOfSelf = read.holder === this.reads.self;
    // What is never copied shows its present state, parts and all.
    if (above.isWhole && !above.isCopied && isReference(holder)) return undefined;
    try {
      if (step.kind === 'call') return isReference(holder) ? this.call(read, step.key, holder, operands) : undefined;
      const key = step.kind === 'property' ? step.key : (operands[0] as PropertyKey);
      if (step.kind === 'index' && (isReference(key) || (this.reads.onPresentState.has(read) && this.canCopy(read)))) {
        return undefined;
      }
      if (isOfSelf && this.use.listed?.includes(key) === false) return undefined;
      const member = isOfSelf && step.kind === 'property' && this.members?.get(key);
      if (member) return this.use.model.isMethod(holder, key) ? undefined : member;
      const taken = new Taken(holder[key], operands);
      // A method that is not called here may be called on its holder later.
      if (
        isFunction(taken.value) &&
        (isOfSelf ? this.use.model.isMethod(holder, key) : step.kind === 'index' && !Object.hasOwn(holder, key))
      )
        return undefined;
      if (isOfSelf && isReference(taken.value)) taken.isWhole = this.use.model.isShared(holder, key);
      return taken;
    } catch (error) {
      return thrown(error, operands);
    }
  }

  private canCopy({ holder }: Read): boolean {
    const value = this.taken[(holder as Read).index]?.value;
    return holder === this.reads.self ? !this.use.listed && this.use.model.canCopy(value) : canCopy(value);
  }

  private call(read: Read, key: string, holder: Bag, operands: readonly unknown[]): Taken | undefined {
    const isOfSelf = read.holder === this.reads.self;
    const isListed = isOfSelf && !!this.use.listed && this.use.model.isMethod(holder, key);
    const isCopyable = this.canCopy(read);
    const above = this.taken[(read.holder as Read).index] as Taken;
    const isAlsoValue = read.holder?.parts.some(({ step }) => step.kind === 'property' && step.key === key);
    // What waits for it may have no copy to fall back on.
    const isNeeded = read.isOperand && !this.use.model.canCopy(this.scope.self);
    if (isAlsoValue || (above.isWhole && isCopyable && !isNeeded)) return undefined;
    if (isListed && operands.length === 0 && this.members?.has(key)) return this.members.get(key);
    const method = holder[key];
    if (!isFunction(method) || (isListed && method.length === 0 && operands.length > 0)) return undefined;
    const isOnPresentState = this.reads.onPresentState.has(read);
    const time = timeOf({
      read,
      holder,
      key,
      method,
      operands,
      canCopy: isCopyable,
      isListed,
      isOnPresentState,
      isNeeded,
    });
    if (time === 'after' || (time === 'after, and undone' && isOfSelf)) return undefined;
    if (time === 'before, though it writes') this.notice('writes', read.text);
    else if (time !== 'before') {
      this.keep(read.holder as Read, false);
      if (time === 'after, and undone') return Object.assign(new Taken(undefined), { isDeferred: true });
      if (this.past.isExact()) return undefined;
    }
    const result = Reflect.apply(method, holder, operands);
    if (isListed || !arrivesLater(result)) return new Taken(result, operands);
    disown(result);
    return undefined;
  }

  private notice(...notice: Notice): void {
    this.notices = [...(this.notices ?? []), notice];
  }

  /** Copies the value of `read`. Unless it `isWhole`, that is a reserve for a condition that is still learning. */
  private keep(read: Read, isWhole: boolean, text = read.text): void {
    const taken = this.taken[read.index] as Taken;
    if (read === this.reads.self) this.copySelf(taken, isWhole, text);
    else this.copy(taken, isWhole, text);
  }

  private copy(taken: Taken, isWhole: boolean, text: string): void {
    taken.isWhole ||= isWhole;
    if (taken.isCopied || taken.threw || !isReference(taken.value)) return;
    taken.isCopied = true;
    this.counting(isWhole, text, () => this.past.add(taken.value));
  }

  private counting(isCounted: boolean, text: string, copy: () => void): void {
    const before = this.past.copies.length;
    copy();
    if (isCounted && before <= LARGE_COPY && this.past.copies.length > LARGE_COPY) this.notice('large', text);
  }

  private keepSelf(taken: Taken): void {
    const { listed, takesListed } = this.use;
    const { self } = this.reads;
    if (listed && takesListed) this.takeMembers(listed, true);
    const isWhole = self.isWhole || (this.reads.all.length > 1 && this.isAliased(self, taken.value));
    if (isWhole || this.isLearning) this.copySelf(taken, self.isWhole, self.text);
  }

  private copySelf(taken: Taken, isWhole: boolean, text: string): void {
    if (this.use.listed || !isReference(taken.value)) return;
    taken.isWhole ||= isWhole;
    if (taken.isCopied) return;
    taken.isCopied = true;
    this.counting(isWhole, text, () => {
      this.restoreSelf = this.use.model.copy(taken.value as Bag, this.past);
    });
    this.hidesState = !this.restoreSelf;
    if (this.hidesState) this.takeMembers(fieldsAndGetters(taken.value), false);
  }

  private takeMembers(keys: readonly PropertyKey[], callsQueries: boolean): void {
    const { model } = this.use;
    const self = this.scope.self as Bag;
    this.members = new Map();
    for (const key of keys) {
      let taken: Taken;
      try {
        taken = new Taken(callsQueries && model.isMethod(self, key) ? self[key]() : self[key]);
      } catch (error) {
        taken = thrown(error);
      }
      taken.isWhole = true;
      if (!model.isShared(self, key)) this.copy(taken, callsQueries, `old(self).${String(key)}`);
      this.members.set(key, taken);
    }
  }
}
