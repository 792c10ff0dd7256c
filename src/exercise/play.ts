// Plays one sequence on fresh objects. It waits exactly where the printed code does, so that a race happens there too.
import { forgetObject } from '../checks/leaks.ts';
import { OwnViolation } from '../checks/own-violation.ts';
import { type Bag, isPromise } from '../language/values.ts';
import { copyForOutside } from '../objects/expose.ts';
import { isDestroyed } from '../objects/runtime.ts';
import { linkOf } from '../objects/storage.ts';
import type { Tally } from '../types/exercise.ts';
import { drive } from '../wrapping/relay.ts';
import type { Entry, MadeCall, Operand } from './listing.ts';
import type { Move, Repertoire } from './moves.ts';
import { type Argument, type Sequence, type Step, SUBJECT } from './sequence.ts';
import { isRefused, verdictOn } from './verdict.ts';

/** What all plays of one exercise share. */
export interface Setting extends Pick<Repertoire, 'endingOf'> {
  /** That of the class or function, as violations know it. */
  readonly name: string;
  readonly overlap: number;
  readonly tally: Map<string, Tally[string]>;
  /** The moves that have returned at least once. */
  readonly returned: Set<Move>;
}

/** Code that yields what it waits for. */
type Script<T = void> = Generator<unknown, T>;

// An endless generator is legitimate.
const MOST_YIELDS = 1000;

async function drain(generator: AsyncIterable<unknown>): Promise<void> {
  let count = 0;
  for await (const _ of generator) if (++count === MOST_YIELDS) break;
}

function isUsable({ outcome, result }: MadeCall): boolean {
  const link = linkOf(result);
  return outcome === 'returned' && result !== undefined && !(link && isDestroyed(link));
}

export class Play {
  /** The first error that the contract does not allow. */
  failure: { readonly error: unknown } | undefined;
  /** Whether it has failed, ended or been abandoned. */
  isOver = false;
  readonly entries: Entry[] = [];
  readonly #setting: Setting;
  readonly #sequence: Sequence;
  /** The call that made each object, by its number; nothing while it is being made, or if it cannot be. */
  readonly #objects = new Map<number, MadeCall | undefined>();
  /** The calls whose results later steps may use, with the `id` of their steps. */
  readonly #calls: [id: number, call: MadeCall][] = [];
  readonly #inFlight = new Set<MadeCall>();
  #onFailure = (): void => {};

  constructor(setting: Setting, sequence: Sequence) {
    this.#setting = setting;
    this.#sequence = sequence;
  }

  async run(): Promise<void> {
    // A failure does not wait for the other calls in flight: they may be waiting for the one that failed.
    await new Promise((resolve, reject) => {
      this.#onFailure = () => resolve(undefined);
      Promise.resolve(drive(this.#script())).then(resolve, reject);
    });
    this.stop();
    for (const made of this.#objects.values()) {
      try {
        if (made && isUsable(made)) await this.#setting.endingOf(made.result as Bag)?.make(made.result as Bag, []);
      } catch {
        // This only tidies up, after a failure or among objects that may hold each other.
      }
    }
    // A destructor that refused to run here is no leak of the user's.
    for (const entry of this.entries) {
      const link = 'name' in entry && entry.name ? linkOf(entry.result) : undefined;
      if (link) forgetObject(link);
    }
  }

  /** No further call is made. */
  stop(): void {
    if (!this.isOver && this.#inFlight.size > 0) this.entries.push({ waitsFor: [...this.#inFlight] });
    this.isOver = true;
  }

  *#script(): Script {
    const isClass = this.#sequence.openings.length > 0;
    const subject = isClass ? yield* this.#object(SUBJECT) : undefined;
    if (isClass && !subject) return;
    for (const step of this.#sequence.steps) {
      const receiver = isClass ? yield* this.#object(step.object) : undefined;
      const call = isClass && !receiver ? undefined : yield* this.#take(step, receiver);
      if (call) yield* this.#follow(call, step);
    }
    for (const call of this.#inFlight) yield* this.#wait(call);
    if (!subject || !isUsable(subject)) return;
    const ending = this.#setting.endingOf(subject.result as Bag);
    if (!ending || this.isOver) return;
    this.#objects.delete(SUBJECT);
    yield* this.#wait(this.#start(ending, subject, []));
  }

  /** The call that made an object, unless that was refused or is destroyed. */
  *#object(number: number): Script<MadeCall | undefined> {
    if (!this.#objects.has(number)) {
      this.#objects.set(number, undefined);
      const name = number === SUBJECT ? 'subject' : `other${number}`;
      const call = yield* this.#take(this.#sequence.openings[number] as Step, undefined, name);
      this.#objects.set(number, call);
      if (call) yield* this.#wait(call);
    }
    const made = this.#objects.get(number);
    return made && isUsable(made) ? made : undefined;
  }

  *#operand({ parameter, drawn, object, result }: Argument): Script<Operand | undefined> {
    const fits = (call: MadeCall | undefined): call is MadeCall =>
      !!call && isUsable(call) && !this.#inFlight.has(call) && parameter.accepts(call.result);
    const resultUpTo = (last: number): MadeCall | undefined =>
      this.#calls.findLast(([id, call]) => id <= last && fits(call))?.[1];

    const earlier = result === undefined ? undefined : resultUpTo(result);
    if (earlier) return earlier;
    // A parameter that takes primitives and refuses the subject is not worth another object.
    const takesPrimitives = drawn?.value.value_ !== undefined;
    if (object !== undefined && (!takesPrimitives || fits(this.#objects.get(SUBJECT)))) {
      const made = yield* this.#object(object);
      if (fits(made)) return made;
    }
    return drawn ? { literal: drawn.value.value } : resultUpTo(Infinity);
  }

  /** Starts the call of a step, if there are arguments for it. */
  *#take({ id, move, args }: Step, receiver: MadeCall | undefined, name?: string): Script<MadeCall | undefined> {
    const operands: Operand[] = [];
    for (const argument of args) {
      const operand = this.isOver ? undefined : yield* this.#operand(argument);
      if (operand) operands.push(operand);
    }
    if (this.isOver) return undefined;
    if (operands.length < args.length) return void this.#count(move, 'dropped');
    const isGiven = (operand: Operand, index: number): boolean =>
      !args[index]?.parameter.isOptional || !('literal' in operand) || operand.literal !== undefined;
    const call = this.#start(move, receiver, operands.slice(0, operands.findLastIndex(isGiven) + 1), name);
    if (!name) this.#calls.push([id, call]);
    return call;
  }

  #start(move: Move, receiver: MadeCall | undefined, operands: Operand[], name?: string): MadeCall {
    const call: MadeCall = { move, receiver, operands, name };
    this.entries.push(call);
    // Copies, because a body may change its arguments, and later calls and shrinking use them again.
    const args = operands.map((each) => ('literal' in each ? copyForOutside(each.literal) : each.result));
    const own = new OwnViolation();
    const onResult = (result: unknown): void => {
      call.outcome = 'returned';
      call.result = result;
      this.#setting.returned.add(move);
      this.#count(move, 'accepted');
    };
    const onError = (error: unknown): void => {
      call.outcome = verdictOn(error, call, own, this.#setting.name);
      if (call.outcome === 'failed') this.#fail(error, call);
      else this.#count(move, call.outcome === 'dropped' ? 'dropped' : 'accepted');
    };
    try {
      const made = own.run(() => move.make(receiver?.result as Bag, args));
      const result = move.generates ? drain(made as AsyncIterable<unknown>) : made;
      if (isPromise(result)) {
        call.promise = result;
        call.isRefused = isRefused(call, own, this.#setting.name);
        this.#inFlight.add(call);
        result.then(onResult, onError);
      } else onResult(result);
    } catch (error) {
      onError(error);
    }
    return call;
  }

  /** Waits as much as the step says, and as the limit on calls in flight demands. */
  *#follow(call: MadeCall, { overlap }: Step): Script {
    if (!call.promise) return;
    // The printed code will not have this call, so it must neither take a place nor let the others advance.
    if (call.isRefused && (overlap || this.#inFlight.size > 1)) return void this.#inFlight.delete(call);
    const inFlight = [...this.#inFlight];
    if (!overlap || call.move.generates) yield* this.#wait(call);
    else if (inFlight.length >= this.#setting.overlap) yield* this.#wait(inFlight[overlap.waitsFor] as MadeCall);
    for (let left = overlap?.pauses ?? 0; left > 0 && this.#inFlight.size > 0 && !this.isOver; left--) {
      this.entries.push({ waitsFor: [] });
      yield Promise.resolve();
    }
    // Calls that have settled meanwhile make room, so that the next ones can start together.
    for (const each of this.#inFlight) if (each.outcome) yield* this.#wait(each);
  }

  *#wait(call: MadeCall): Script {
    if (!call.promise || this.isOver) return;
    try {
      yield call.promise;
    } catch {
      // It was judged as it settled.
    }
    this.#inFlight.delete(call);
    if (!this.isOver) this.entries.push({ waitsFor: [call] });
  }

  #count({ label }: Move, outcome: keyof Tally[string]): void {
    const counts = this.#setting.tally.get(label);
    if (counts) counts[outcome]++;
  }

  #fail(error: unknown, call: MadeCall): void {
    if (this.isOver) return;
    this.failure = { error };
    // The printed code ends at a call that throws, and has nothing more to wait for.
    if (call.promise) this.#inFlight.add(call);
    else this.#inFlight.clear();
    this.stop();
    this.#onFailure();
  }
}
