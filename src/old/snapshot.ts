// What is taken before one call for one condition: the values of its old expressions, and copies of the objects.

import { type Effects, effectsOf, isSafeUnasked } from '../analysis/effects.ts';
import { peek } from '../analysis/members.ts';
import { type Interest, type Operand, SELF } from '../analysis/old-syntax.ts';
import { evaluateOperand, type OperandSource } from '../analysis/operands.ts';
import { type Bag, chainOf, isFunction, isReference } from '../language/values.ts';
import { disown } from '../wrapping/relay.ts';
import { EarlierState } from './earlier.ts';
import { canCopy } from './model.ts';
import type { OldNotice } from './notices.ts';
import { isLazy, isReadingBuiltIn, onlyCompares, type Postponement, timeOf } from './queries.ts';
import { operandsOf, type Read, type Reads, type Scope } from './reads.ts';
import { type Copies, type Evaluated, NO_OPERANDS, Taken, thrown } from './taken.ts';
import { callAndUndo } from './undo.ts';
import type { OldUse } from './use.ts';

const LARGE_COPY = 10_000;

function notYetKnown(): never {
  throw new RangeError('not known before the call');
}

/** Whether a property is safe to read on a guess: it is plain data, or its getter looks harmless. */
const isHarmlessToRead = (holder: unknown, key: PropertyKey): boolean =>
  !!peek(holder, key) || isSafeUnasked(effectsOf(holder, key, 'get'));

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
  /** Whether `self` and all arguments were copied, because it is not yet known what the condition reads from `old`. */
  readonly isLearning: boolean;
  /** The value of each step, at its `Read.index`. Undefined for a step that was not evaluated. */
  readonly taken: (Taken | undefined)[];
  /**
   * Members of `self` that were taken one by one, whatever the condition's text says: those that `snapshot()` lists, or
   * the public fields and harmless getters of a `self` that cannot be copied.
   */
  members: Map<PropertyKey, Taken> | undefined = undefined;
  /** Gives `self` as it was before the call. Set only if all of `self` was copied. */
  restoreSelf: (() => Bag) | undefined = undefined;
  /** A copy of all of `self` was needed, but its hidden state makes that impossible. */
  hidesState = false;
  notices: OldNotice[] | undefined = undefined;
  private readonly copies: Copies;
  private computedKeys: Map<Read, string> | undefined = undefined;
  private wantedArguments: Map<unknown, number> | undefined = undefined;

  constructor(use: OldUse, scope: Scope, copies: Copies, evaluated?: Evaluated) {
    if (!evaluated) use.stopIfInVain();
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
      else if (taken.isWhole) continue;
      else if (read.isWhole) this.keepWhole(read, read.text, read.interest);
      else if (this.isLearning) this.keep(read, undefined);
    }
  }

  get past(): EarlierState {
    this.copies.past ??= new EarlierState();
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

  /** Evaluates one step. Undefined where it is not wanted, or is to be answered from a copy of its holder. */
  private evaluate(read: Read): Taken | undefined {
    const { step, holder } = read;
    if (step.kind === 'root') return this.root(read, step.argument);
    const above = this.taken[(holder as Read).index];
    if (above === undefined || above.threw || above.value === undefined || above.value === null) return undefined;
    const taken = this.step(read, above, this.operandsFor(read));
    const isShared = above.isWhole && !above.isCopied;
    const { text } = holder === this.reads.self ? read : (holder as Read);
    if (taken === undefined && !isShared) this.keepWhole(holder as Read, text, read.interestInHolder);
    return taken;
  }

  private root(read: Read, argument: number): Taken | undefined {
    const { self, args } = this.scope;
    if (argument === SELF) {
      const { model, reading } = this.use;
      const isWanted =
        read.isWanted || (this.isLearning && (model.takesSelf || reading.usesThis)) || this.timesWanted(self) > 0;
      return isWanted ? new Taken(self) : undefined;
    }
    const value = args[argument];
    if ((value === self && isReference(value)) || !(read.isWanted || this.isLearning)) return undefined;
    const taken = new Taken(value);
    this.taken[read.index] = taken;
    if (isReference(value) && this.timesWanted(value) > 1) this.keepWhole(read);
    return taken;
  }

  /** How many of the arguments that `old` may be asked for are `value`. `old` cannot tell such parameters apart. */
  private timesWanted(value: unknown): number {
    if (!this.wantedArguments) {
      const counts = new Map<unknown, number>();
      for (const { step, isWanted } of this.reads.all) {
        if (step.kind !== 'root' || step.argument === SELF || !(isWanted || this.isLearning)) continue;
        const argument = this.scope.args[step.argument];
        counts.set(argument, (counts.get(argument) ?? 0) + 1);
      }
      this.wantedArguments = counts;
    }
    return this.wantedArguments.get(value) ?? 0;
  }

  /** The values of a step's arguments or index. Undefined where one of them cannot be known before the call. */
  private operandsFor({ step, isCertain }: Read): readonly unknown[] | undefined {
    return step.kind === 'property' || step.kind === 'root' ? NO_OPERANDS : this.valuesOf(operandsOf(step), isCertain);
  }

  private valuesOf(operands: readonly Operand[], isCertain: boolean): unknown[] | undefined {
    const source: OperandSource = {
      root: (root) => {
        const argument = this.use.argumentOf(root) ?? notYetKnown();
        return argument === SELF ? this.scope.self : this.scope.args[argument];
      },
      old: (expression) => {
        const taken = this.taken[this.reads.endOf(expression)?.index ?? -1];
        return !taken || taken.threw || taken.postponed ? notYetKnown() : taken.value;
      },
      property: (holder, key) => (isCertain || isHarmlessToRead(holder, key) ? (holder as Bag)[key] : notYetKnown()),
    };
    try {
      return operands.map((operand) => evaluateOperand(operand, source));
    } catch {
      return undefined;
    }
  }

  /** The name of the method that `read` calls. Undefined if it is computed, and is no string known before the call. */
  keyCalledBy(read: Read): string | undefined {
    const { step } = read;
    if (step.kind !== 'call') return undefined;
    return step.computedKey ? this.computedKeys?.get(read) : step.key;
  }

  private computeKey(read: Read, operand: Operand): void {
    const [key] = this.valuesOf([operand], read.isCertain) ?? [];
    const isUnlisted = read.holder === this.reads.self && this.use.listed?.includes(key as string) === false;
    if (typeof key !== 'string' || isUnlisted) return;
    this.computedKeys ??= new Map();
    this.computedKeys.set(read, key);
  }

  private step(read: Read, above: Taken, operands: readonly unknown[] | undefined): Taken | undefined {
    const { step } = read;
    const holder = above.value as Bag;
    // The holder is an opaque or immutable attribute: `old` gives the live value, so its parts need not be taken.
    if (above.isWhole && !above.isCopied && isReference(holder)) return undefined;
    try {
      if (step.kind === 'call') {
        if (step.computedKey) this.computeKey(read, step.computedKey);
        const key = this.keyCalledBy(read);
        return isReference(holder) && key !== undefined ? this.call(read, key, holder, operands) : undefined;
      }
      if (step.kind === 'property') return this.property(read, step.key, holder, NO_OPERANDS);
      const key = operands?.[0] as PropertyKey;
      const mayMove = this.reads.onPresentState.has(read) && this.canCopyHolder(read);
      return !operands || isReference(key) || mayMove ? undefined : this.property(read, key, holder, operands);
    } catch (error) {
      return thrown(error, operands);
    }
  }

  private property(read: Read, key: PropertyKey, holder: Bag, operands: readonly unknown[]): Taken | undefined {
    const { model, listed } = this.use;
    const isOfSelf = read.holder === this.reads.self;
    const isIndex = read.step.kind === 'index';
    if (isOfSelf && listed?.includes(key) === false) return undefined;
    const member = isOfSelf && !isIndex && this.members?.get(key);
    if (member) return model.isMethod(holder, key) ? undefined : member;
    const isAskedFor = read.isCertain || read.isMirrored || (isOfSelf && listed);
    if (!isAskedFor && !isHarmlessToRead(holder, key)) return this.postpone(read, 'until asked', operands);
    const taken = new Taken(holder[key], operands);
    // A method is no value to keep: the condition may call it later, so its holder is copied instead.
    if (isFunction(taken.value) && (isOfSelf ? model.isMethod(holder, key) : isIndex && !Object.hasOwn(holder, key))) {
      return undefined;
    }
    if (isOfSelf && isReference(taken.value)) taken.isWhole = model.isShared(holder, key);
    return taken;
  }

  canCopyHolder({ holder }: Read): boolean {
    const value = this.taken[(holder as Read).index]?.value;
    return holder === this.reads.self ? !this.use.listed && this.use.model.canCopy(value) : canCopy(value);
  }

  private call(read: Read, key: string, holder: Bag, operands: readonly unknown[] | undefined): Taken | undefined {
    const above = read.holder as Read;
    const isOfSelf = above === this.reads.self;
    if (above.parts.some(({ step }) => step.kind === 'property' && step.key === key)) return undefined;
    if (isOfSelf && this.use.listed) return operands && this.listedCall(key, holder, operands);
    const [method] = peek(holder, key) ?? (read.isCertain && operands ? [holder[key]] : []);
    const isCopyable = this.canCopyHolder(read);
    // A method of a holder that is copied whole need not run now: the condition calls it on the copy. But its result is
    // needed now if it is an argument of a query on a `self` that cannot be copied, as that query runs beforehand.
    const isAwaited = read.isOperand && !this.use.model.canCopy(this.scope.self);
    if (!isFunction(method) || (!isOfSelf && above.isWhole && isCopyable && !isAwaited)) return undefined;

    const effects = effectsOf(holder, key);
    const isOnPresentState = this.reads.onPresentState.has(read);
    const time = timeOf({ read, holder, key, method, operands, effects, isCopyable, isOnPresentState });
    if (time === 'before') {
      const taken = this.run(read, holder, key, operands as unknown[], effects);
      if (!isLazy(taken.value, effects)) return taken;
      read.isLazy = true;
      disown(taken.value);
    }
    if (!isOfSelf && isReadingBuiltIn(holder, key)) return undefined;
    return this.postpone(read, time === 'before' ? 'after' : time);
  }

  private run(read: Read, holder: Bag, key: string, operands: unknown[], effects: Effects): Taken {
    if (effects.writesHidden) this.notice('writes', read.text);
    const value =
      effects.writes === 'no' ? holder[key](...operands) : this.undone(holder, key, operands, effects, read.text);
    const taken = new Taken(value, operands);
    if (operands.some(isReference) && !onlyCompares(holder, key)) {
      taken.watchesOperands = true;
      this.copying(undefined, () => this.past.add(operands));
    }
    return taken;
  }

  private undone(holder: Bag, key: PropertyKey, args: readonly unknown[], effects: Effects, text: string): unknown {
    return callAndUndo(holder, key, args, {
      effects,
      onSaved: (count) => this.count(count, text),
      onReordered: () => this.notice('reorders', text),
    });
  }

  /** Runs a query that `snapshot()` lists. The user vouches for it, so only its evident writes are put back. */
  private listedCall(key: PropertyKey, self: Bag, operands: readonly unknown[]): Taken | undefined {
    if (!this.use.model.isMethod(self, key) && !isFunction(self[key])) return undefined;
    if (this.use.model.isMethod(self, key)) {
      if (operands.length === 0 && this.members?.has(key)) return this.members.get(key);
      if (operands.length > 0 && self[key].length === 0) return undefined;
    }
    const effects = effectsOf(self, key);
    if (effects.writes !== 'yes') return new Taken(self[key](...operands), operands);
    return new Taken(this.undone(self, key, operands, effects, `old(self).${String(key)}()`), operands);
  }

  /**
   * Leaves a getter or a query unevaluated for now. If it may run after the call, copies its holder for it to run on.
   */
  private postpone(read: Read, postponed: Postponement, operands?: readonly unknown[]): Taken {
    read.wasWithheld ||= postponed === 'until asked';
    const mayRun = postponed === 'after' || (postponed === 'until asked' && this.canCopyHolder(read));
    if (mayRun) this.keep(read.holder as Read, read.text);
    return Object.assign(new Taken(undefined, operands), { postponed });
  }

  notice(...notice: OldNotice): void {
    this.notices ??= [];
    this.notices.push(notice);
  }

  /**
   * Copies the value of `read`. `text` names the expression in the warning about a large copy. It is undefined, and
   * there is no such warning, for a copy made just in case while the condition's reads are unknown.
   */
  private keep(read: Read, text: string | undefined, interest: Interest = 'any'): void {
    const taken = this.taken[read.index] as Taken;
    if (read === this.reads.self) this.copySelf(taken, text);
    else this.copy(taken, text, interest);
  }

  /** Copies the value of `read`, and has `old` give that copy. */
  private keepWhole(read: Read, text = read.text, interest: Interest = 'any'): void {
    (this.taken[read.index] as Taken).isWhole = true;
    this.keep(read, text, interest);
  }

  private copy(taken: Taken, text: string | undefined, interest: Interest): void {
    if (taken.threw || !isReference(taken.value)) return;
    this.copying(text, () => {
      if (!taken.isCopied) this.past.add(taken.value);
      if (interest !== 'identity') this.past.addMembers();
    });
    taken.isCopied = true;
  }

  private copying(text: string | undefined, copy: () => void): void {
    const before = this.past.copies.length;
    copy();
    const { length } = this.past.copies;
    this.use.charge(length - before + 1);
    if (text && before <= LARGE_COPY && length > LARGE_COPY) this.notice('large', text);
  }

  /** Accounts for objects that were saved only to undo a query, as `copying` does for copies that are kept. */
  private count(objects: number, text: string): void {
    this.use.charge(objects);
    if (objects > LARGE_COPY) this.notice('large', text);
  }

  private keepSelf(taken: Taken): void {
    const { listed, takesListed } = this.use;
    const { self } = this.reads;
    if (listed && takesListed) this.takeMembers(listed, true);
    taken.isWhole = self.isWhole && !listed;
    const isAlsoArgument = this.reads.all.length > 1 && this.timesWanted(taken.value) > 0;
    if (self.isWhole || isAlsoArgument || this.isLearning) this.copySelf(taken, self.isWhole ? self.text : undefined);
  }

  private copySelf(taken: Taken, text: string | undefined): void {
    const self = taken.value;
    if (this.use.listed || !isReference(self) || taken.isCopied) return;
    taken.isCopied = true;
    this.copying(text, () => {
      this.restoreSelf = this.use.model.copy(self, this.past);
      this.past.addMembers();
    });
    this.hidesState = !this.restoreSelf;
    if (!this.hidesState) return;
    const harmless = fieldsAndGetters(self).filter((key) => isHarmlessToRead(self, key));
    this.takeMembers(harmless, false);
  }

  private takeMembers(keys: readonly PropertyKey[], areListed: boolean): void {
    const { model } = this.use;
    const self = this.scope.self as Bag;
    const members = new Map<PropertyKey, Taken>();
    for (const key of keys) {
      let taken: Taken;
      try {
        taken =
          areListed && model.isMethod(self, key) ? (this.listedCall(key, self, []) as Taken) : new Taken(self[key]);
      } catch (error) {
        taken = thrown(error);
      }
      taken.isWhole = true;
      if (!model.isShared(self, key)) this.copy(taken, areListed ? `old(self).${String(key)}` : undefined, 'any');
      members.set(key, taken);
    }
    this.members = members;
  }
}
