// A "play" runs one sequence of calls on fresh objects. If it fails, the calls are printed as code. The play awaits
// exactly where that code will, so that the code reproduces a race too.
import { forgetObject } from '../checks/leaks.ts';
import { OwnViolation } from '../checks/own-violation.ts';
import { isPending } from '../checks/pending.ts';
import { allowedHint, PUT_OFF_HINT } from '../errors/exercise.ts';
import { type Bag, isPromise, isReference } from '../language/values.ts';
import { copyForOutside } from '../objects/expose.ts';
import { isDestroyed } from '../objects/runtime.ts';
import { linkOf } from '../objects/storage.ts';
import type { Tally } from '../types/exercise.ts';
import { drive } from '../wrapping/relay.ts';
import type { FastCheck } from './fast-check.ts';
import { drawLate } from './late-arguments.ts';
import type { Move, Repertoire } from './moves.ts';
import { requireNoneWaiting, verifyPutOff } from './put-off.ts';
import { type Argument, type PlannedCall, type Sequence, SUBJECT } from './sequence.ts';
import { type MadeCall, type PassedValue, Trace } from './trace.ts';
import { isRefusal, isRefused, verdictOn } from './verdict.ts';

/** What all plays of one exercise share. */
export interface PlayContext extends Pick<Repertoire, 'endingOf'> {
  readonly fc: FastCheck;
  /** The name of the class or function, as violations give it. */
  readonly name: string;
  readonly overlap: number;
  readonly tally: Map<string, Tally[string]>;
  /** The moves that have returned at least once. */
  readonly returned: Set<Move>;
  /** Asked after each round of a loop. */
  readonly isOutOfTime?: () => boolean;
}

/** A generator used like an async function: it yields each promise to wait for, and `drive` resumes it. */
type Waiting<T = void> = Generator<unknown, T>;

/** A generator may rightly be endless, so it is run only this far. */
const MOST_YIELDS = 1000;

async function drain(generator: AsyncIterable<unknown>): Promise<void> {
  let count = 0;
  for await (const _ of generator) if (++count === MOST_YIELDS) break;
}

const copyOf = (value: unknown): unknown => (isReference(value) ? copyForOutside(value) : value);

/** Whether the call's result can be passed on or called. */
function isUsable({ outcome, result }: MadeCall): boolean {
  const link = linkOf(result);
  return outcome === 'returned' && result !== undefined && !(link && isDestroyed(link));
}

export class Play {
  /** The first error that the contract does not allow. `hint` says why, where the error itself does not. */
  failure: { readonly error: unknown; readonly hint: string | undefined } | undefined;
  /** Whether it has failed, ended or been abandoned. */
  isOver = false;
  /** How many rounds of its loop were played in full. */
  rounds = 0;
  readonly sequence: Sequence;
  readonly trace = new Trace();
  readonly #context: PlayContext;
  /** The call that made each object, by its number; nothing while it is being made, or if it cannot be. */
  readonly #objects = new Map<number, MadeCall | undefined>();
  readonly #openings: MadeCall[] = [];
  /** The calls whose results later steps may use, with the `id` of their steps. */
  readonly #calls: [id: number, call: MadeCall][] = [];
  readonly #inFlight = new Set<MadeCall>();
  #onFailure = (): void => {};

  constructor(context: PlayContext, sequence: Sequence) {
    this.#context = context;
    this.sequence = sequence;
  }

  async run(): Promise<void> {
    // A failure does not wait for the other calls in flight: they may be waiting for the one that failed.
    await new Promise((resolve, reject) => {
      this.#onFailure = () => resolve(undefined);
      Promise.resolve(drive(this.#script())).then(resolve, reject);
    });
    this.stop();
    this.trace.endRound();
    for (const made of this.#objects.values()) {
      try {
        if (made && isUsable(made)) await this.#context.endingOf(made.result as Bag)?.make(made.result as Bag, []);
      } catch {
        // This is only tidying up. A destructor may well refuse after a failure, or if the objects hold each other.
      }
    }
    // A destructor that refused to run here is no leak of the user's.
    for (const { result } of this.#openings) {
      const link = linkOf(result);
      if (link) forgetObject(link);
    }
  }

  /** Ends the play, so that it makes no further call. */
  stop(): void {
    if (!this.isOver && this.#inFlight.size > 0) this.trace.items.push({ waitsFor: [...this.#inFlight] });
    this.isOver = true;
  }

  *#script(): Waiting {
    const isClass = this.sequence.openings.length > 0;
    const subject = isClass ? yield* this.#object(SUBJECT) : undefined;
    if (isClass && !subject) return;
    for (const step of this.sequence.steps) if (!step.isRepeated) yield* this.#step(step);
    yield* this.#loop();
    for (const call of this.#inFlight) yield* this.#wait(call);
    if (!subject || !isUsable(subject)) return;
    const last = this.#calls.at(-1)?.[1] ?? subject;
    yield* this.#atRest(verifyPutOff(subject.result as Bag, last.move.member));
    yield* this.#atRest(requireNoneWaiting(subject.result as Bag));
    const ending = this.#context.endingOf(subject.result as Bag);
    if (!ending || this.isOver) return;
    this.#objects.delete(SUBJECT);
    yield* this.#wait(this.#start(ending, subject, []));
  }

  *#step(step: PlannedCall): Waiting<MadeCall | undefined> {
    const isClass = this.sequence.openings.length > 0;
    const receiver = isClass ? yield* this.#object(step.object) : undefined;
    const call = isClass && !receiver ? undefined : yield* this.#take(step, receiver);
    if (call?.promise) yield* this.#follow(call, step);
    if (call && receiver && isPending(receiver.result))
      yield* this.#atRest(verifyPutOff(receiver.result as Bag, call.move.member));
    return call;
  }

  /** Runs `check`, one of those in `put-off.ts`, unless a call of this play is still in flight. */
  *#atRest(check: Waiting): Waiting {
    if (this.isOver || this.#inFlight.size > 0) return;
    try {
      yield* check;
    } catch (error) {
      this.#fail(error, undefined, PUT_OFF_HINT);
    }
  }

  /** Plays the repeated steps, until one of them is not accepted or the time is up. */
  *#loop(): Waiting {
    const { steps, rounds = 0 } = this.sequence;
    const repeated = steps.filter(({ isRepeated }) => isRepeated);
    const callsBefore = this.#calls.length;
    while (repeated.length > 0 && this.rounds < rounds && !this.isOver) {
      this.trace.startRound();
      for (const step of repeated) {
        const call = yield* this.#step(step);
        if (!call || call.outcome === 'dropped' || this.isOver) return;
      }
      this.trace.endRound();
      this.rounds++;
      // The printed loop declares a result inside its round, so no later round may use it.
      this.#calls.length = callsBefore;
      if (this.#context.isOutOfTime?.()) return;
    }
  }

  /**
   * The call that made the object `number`, run at first need. Undefined if it gave no object, or that is destroyed.
   */
  *#object(number: number): Waiting<MadeCall | undefined> {
    if (!this.#objects.has(number)) {
      this.#objects.set(number, undefined);
      const name = number === SUBJECT ? 'subject' : `other${number}`;
      const call = yield* this.#take(this.sequence.openings[number] as PlannedCall, undefined, name);
      this.#objects.set(number, call);
      if (call) yield* this.#wait(call);
      if (call) yield* this.#atRest(verifyPutOff(call.result as Bag, call.move.member));
    }
    const made = this.#objects.get(number);
    return made && isUsable(made) ? made : undefined;
  }

  *#operand({ parameter, drawn, object, result }: Argument): Waiting<PassedValue | undefined> {
    const fits = (call: MadeCall | undefined): call is MadeCall =>
      !!call && isUsable(call) && !this.#inFlight.has(call) && parameter.accepts(call.result);
    const resultUpTo = (last: number): MadeCall | undefined =>
      this.#calls.findLast(([id, call]) => id <= last && fits(call))?.[1];

    const earlier = result === undefined ? undefined : resultUpTo(result);
    if (earlier) return earlier;
    // If the parameter takes primitives and refuses the subject, it would refuse another object too, so none is made.
    const takesPrimitives = drawn?.value.value_ !== undefined;
    if (object !== undefined && (!takesPrimitives || fits(this.#objects.get(SUBJECT)))) {
      const made = yield* this.#object(object);
      if (fits(made)) return made;
    }
    return drawn ? { literal: drawn.value.value } : resultUpTo(Infinity);
  }

  /** Draws the arguments of `step` now. Undefined if the user's function in `args` skips the call or fails. */
  #lateOperands(step: PlannedCall, receiver: MadeCall | undefined): PassedValue[] | undefined {
    // A value that an earlier call returned is printed as that result, so that the code works with random ids too.
    const operandFor = (value: unknown): PassedValue => {
      const made = [...this.#openings, ...this.#calls.map(([, call]) => call)];
      const isSource = (call: MadeCall): boolean =>
        isUsable(call) && !this.#inFlight.has(call) && Object.is(call.result, value);
      return made.findLast(isSource) ?? { literal: copyOf(value), original: value };
    };
    try {
      return drawLate(this.#context.fc, this.sequence, step, receiver?.result)?.map(operandFor);
    } catch (error) {
      this.trace.items.push({ failedFor: step.move });
      this.#fail(error);
      return undefined;
    }
  }

  /** Starts the call of a step, if there are arguments for it. */
  *#take(step: PlannedCall, receiver: MadeCall | undefined, name?: string): Waiting<MadeCall | undefined> {
    const { move, args, late } = step;
    const operands = late && !this.isOver ? this.#lateOperands(step, receiver) : [];
    if (!operands) return undefined;
    for (const argument of args) {
      const operand = this.isOver ? undefined : yield* this.#operand(argument);
      if (operand) operands.push(operand);
    }
    if (this.isOver) return undefined;
    if (operands.length < args.length) return void this.#count(move, 'dropped');
    const isGiven = (operand: PassedValue, index: number): boolean =>
      !args[index]?.parameter.isOptional || !('literal' in operand) || operand.literal !== undefined;
    const call = this.#start(move, receiver, operands.slice(0, operands.findLastIndex(isGiven) + 1), name);
    if (name) this.#openings.push(call);
    else this.#calls.push([step.id, call]);
    return call;
  }

  #start(move: Move, receiver: MadeCall | undefined, operands: PassedValue[], name?: string): MadeCall {
    const call: MadeCall = { move, receiver, operands, name };
    this.trace.items.push(call);
    const args = operands.map((each) => ('literal' in each ? (each.original ?? copyOf(each.literal)) : each.result));
    const own = new OwnViolation();
    const onResult = (result: unknown): void => {
      call.outcome = 'returned';
      call.result = result;
      this.#context.returned.add(move);
      this.#count(move, 'accepted');
    };
    const onError = (error: unknown): void => {
      call.outcome = verdictOn(error, call, own, this.#context.name);
      const hint = move.admits && isRefusal(error, move) ? allowedHint(this.#context.name) : undefined;
      if (call.outcome === 'failed') this.#fail(error, call, hint);
      else this.#count(move, call.outcome === 'dropped' ? 'dropped' : 'accepted');
    };
    try {
      if (move.admits?.(receiver?.result as Bag, args) === false) {
        call.outcome = 'dropped';
        this.#count(move, 'dropped');
        return call;
      }
      const made = own.run(() => move.make(receiver?.result as Bag, args));
      const result = move.generates ? drain(made as AsyncIterable<unknown>) : made;
      if (isPromise(result)) {
        call.promise = result;
        call.isRefused = isRefused(call, own, this.#context.name);
        this.#inFlight.add(call);
        result.then(onResult, onError);
      } else onResult(result);
    } catch (error) {
      onError(error);
    }
    return call;
  }

  /** After an async call has started, waits as long as the step says, and until there is room for another in flight. */
  *#follow(call: MadeCall, { overlap }: PlannedCall): Waiting {
    // A call that failed its precondition is not printed, so it must not count as in flight or let other calls advance.
    if (call.isRefused && (overlap || this.#inFlight.size > 1)) return void this.#inFlight.delete(call);
    const inFlight = [...this.#inFlight];
    if (!overlap || call.move.generates) yield* this.#wait(call);
    else if (inFlight.length >= this.#context.overlap) yield* this.#wait(inFlight[overlap.waitsFor] as MadeCall);
    for (let left = overlap?.pauses ?? 0; left > 0 && this.#inFlight.size > 0 && !this.isOver; left--) {
      this.trace.items.push({ waitsFor: [] });
      yield Promise.resolve();
    }
    // Calls that have settled meanwhile make room, so that the next ones can start together.
    for (const each of this.#inFlight) if (each.outcome) yield* this.#wait(each);
  }

  *#wait(call: MadeCall): Waiting {
    if (!call.promise || this.isOver) return;
    try {
      yield call.promise;
    } catch {
      // `#start` has already judged the error.
    }
    this.#inFlight.delete(call);
    if (!this.isOver) this.trace.items.push({ waitsFor: [call] });
  }

  #count({ label }: Move, outcome: keyof Tally[string]): void {
    const counts = this.#context.tally.get(label);
    if (counts) counts[outcome]++;
  }

  #fail(error: unknown, call?: MadeCall, hint?: string): void {
    if (this.isOver) return;
    this.failure = { error, hint };
    // The printed code ends at a call that throws, and has nothing more to wait for.
    if (call?.promise) this.#inFlight.add(call);
    else this.#inFlight.clear();
    this.stop();
    this.#onFailure();
  }
}
