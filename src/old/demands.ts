// What a running condition has asked of `old` beyond what was taken for it, and what later calls learn from that.
import type { Operand } from '../analysis/old-syntax.ts';
import type { UsageError } from '../errors/classes.ts';
import { notTaken, oldNeedsPrivateState } from '../errors/usage.ts';
import { isReference } from '../language/values.ts';
import { locationOf } from '../wrapping/stack.ts';
import type { Refusal } from './queries.ts';
import type { Read, ReadStep } from './reads.ts';
import type { Snapshot } from './snapshot.ts';

export class Demands {
  readonly snapshot: Snapshot;
  /** What the condition asked for that was not taken. Kept here, since a condition may catch what is thrown. */
  missed: string | undefined = undefined;
  /** It asked for a query that can be run neither before the call nor after it. */
  declined: readonly [reason: Refusal, text: string] | undefined = undefined;
  /** It asked for more than was planned, but that is at hand: it must run again. */
  mustRetry = false;
  refusal: UsageError | undefined = undefined;
  /** Once the condition has been judged, what a report asks teaches nothing. */
  isJudged = false;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  get at(): string {
    return this.snapshot.use.at;
  }

  /** Has later calls take the value of `read` itself, or with `isWhole` false at least want it. */
  widen(read: Read, isWhole = true): void {
    if (this.isJudged || (read.isWanted && (read.isWhole || !isWhole) && !this.snapshot.use.isLiteral)) return;
    read.isWanted = true;
    read.isWhole ||= isWhole;
    if (isWhole) read.interest = 'any';
    this.snapshot.use.widened();
  }

  /** Leaves the condition unjudged, and gives the error that ends it. */
  miss(what: string): Error {
    this.missed ??= what;
    return notTaken(this.at, what);
  }

  /** The error for `what`, which only a copy could answer, where there can be none. */
  needsHiddenState(what = 'old(self)'): UsageError {
    return oldNeedsPrivateState(this.at, locationOf(this.snapshot.use.origin), what);
  }

  refuse(refusal: UsageError): never {
    this.refusal ??= refusal;
    throw refusal;
  }

  /** Has later calls take a step from `self`. */
  learn(step: ReadStep, text: string): void {
    const { reads, use } = this.snapshot;
    if (this.isJudged) return;
    const part = reads.part(reads.self, step, text);
    this.widen(part);
    use.askedFor(part);
  }

  /**
   * A query is given a constant of the module, whose value only a run shows. Has later calls run it beforehand with
   * that value, and says whether that is so. Only the first value is tried, as a name may not be constant after all.
   */
  learnConstants({ holder, step, text, isReached }: Read, args: readonly unknown[]): boolean {
    if (step.kind !== 'call' || !holder || this.isJudged) return false;
    const isConstant = (operand: Operand, at: number): boolean =>
      operand.kind !== 'later' || (operand.isOuterName && !isReference(args[at]));
    const isTried = holder.parts.some((other) => other.standsFor === step);
    if (isTried || !step.operands.some(({ kind }) => kind === 'later') || !step.operands.every(isConstant))
      return false;
    const operands = step.operands.map(
      (operand, at): Operand => (operand.kind === 'later' ? { kind: 'literal', value: args[at] as string } : operand),
    );
    const part = this.snapshot.reads.part(holder, { ...step, operands }, text);
    part.standsFor = step;
    part.isReached ||= isReached;
    this.widen(part);
    this.snapshot.use.askedFor(part);
    return true;
  }

  /** The condition wanted more of a value than its parts. It runs again if a copy is at hand. */
  overreach(read: Read): void {
    this.widen(read);
    if (this.snapshot.taken[read.index]?.isCopied) this.mustRetry = true;
    else this.missed ??= `more than ${read.text}`;
  }
}
