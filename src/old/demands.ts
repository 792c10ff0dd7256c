// Records what a running condition asks of `old` that was not taken before the call, so that later calls take it.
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
  /** Set if the condition asked for a query that can be run neither before the call nor after it. */
  declined: readonly [reason: Refusal, text: string] | undefined = undefined;
  /** The condition needed more than a stand-in gave. A copy can answer that, so the condition must run again. */
  mustRetry = false;
  refusal: UsageError | undefined = undefined;
  /** Set once the condition has failed. What the report then asks of `old` must not change what later calls take. */
  isJudged = false;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  get at(): string {
    return this.snapshot.use.at;
  }

  /**
   * Has later calls keep the whole value of `read`, not just its parts. With `isWhole` false, only marks it as used.
   */
  widen(read: Read, isWhole = true): void {
    if (this.isJudged || (read.isWanted && (read.isWhole || !isWhole) && !this.snapshot.use.isLiteral)) return;
    read.isWanted = true;
    read.isWhole ||= isWhole;
    if (isWhole) read.interest = 'any';
    this.snapshot.use.widened();
  }

  /** Records that `what` was not taken, so this call goes unjudged. Gives the error to throw into the condition. */
  miss(what: string): Error {
    this.missed ??= what;
    return notTaken(this.at, what);
  }

  /** The error for an expression, `what`, that needs a copy of an object whose hidden state cannot be copied. */
  needsHiddenState(what = 'old(self)'): UsageError {
    return oldNeedsPrivateState(this.at, locationOf(this.snapshot.use.origin), what);
  }

  refuse(refusal: UsageError): never {
    this.refusal ??= refusal;
    throw refusal;
  }

  /** Has later calls evaluate `step`, a property or a query of `self`, before the body runs. */
  learn(step: ReadStep, text: string): void {
    const { reads, use } = this.snapshot;
    if (this.isJudged) return;
    const part = reads.part(reads.self, step, text);
    this.widen(part);
    use.askedFor(part);
  }

  /**
   * For a query such as `old(self).at(LIMIT)`, where only running the condition shows the value of `LIMIT`: has later
   * calls run it beforehand with the values in `args`, and returns whether they will. Only the first values seen are
   * tried, as the name may not be a constant after all.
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

  /**
   * The condition needed the value of `read` itself, but got a stand-in for its parts. It runs again if the value was
   * copied, and otherwise goes unjudged.
   */
  overreach(read: Read): void {
    this.widen(read);
    if (this.snapshot.taken[read.index]?.isCopied) this.mustRetry = true;
    else this.missed ??= `more than ${read.text}`;
  }
}
