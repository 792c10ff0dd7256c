// Plays one sequence of calls on a fresh object.
import { Probe } from '../checks/probe.ts';
import { subjectOf } from '../checks/switches.ts';
import { type Bag, isPromise } from '../common/functions.ts';
import { ASYNC_DISPOSE, DISPOSE } from '../common/undo.ts';
import { destroy } from '../objects/destroy.ts';
import { copyForOutside, handleFor } from '../objects/expose.ts';
import { isDestroyed, linkOf } from '../objects/storage.ts';
import type { Tally } from '../types/exercise.ts';
import type { Move } from './moves.ts';

export type Step = [move: Move, args: unknown[]];

export interface Failed {
  readonly error: unknown;
  /** The calls that were made, without those that were dropped. */
  readonly code: string[];
}

// An endless generator is legitimate.
const MOST_YIELDS = 1000;

async function drain(generator: AsyncIterable<unknown>): Promise<void> {
  let count = 0;
  for await (const _ of generator) if (++count === MOST_YIELDS) break;
}

const ENDING: Move = {
  label: 'dtor',
  member: 'dtor',
  arbitraries: [],
  make: (subject) => (linkOf(subject) ? destroy(subject) : (subject[ASYNC_DISPOSE] ?? subject[DISPOSE])?.call(subject)),
  write: () => 'destroy(subject)',
};

export class Player {
  readonly tally = new Map<string, Tally[string]>();
  readonly #name: string;
  readonly #stringify: (value: unknown) => string;
  #code: (() => string)[] = [];

  /** `name` is that of the class or function. */
  constructor(name: string, moves: Move[], stringify: (value: unknown) => string) {
    this.#name = name;
    this.#stringify = stringify;
    for (const { label } of moves) this.tally.set(label, { accepted: 0, dropped: 0 });
  }

  #lineFor([move, args]: Step, isOpening: boolean, isAwaited: boolean): string {
    const call = move.write(args.map((each) => this.#stringify(each)).join(', '));
    if (move.generates) return `for ${move.generates === 'async' ? 'await ' : ''}(const _ of ${call});`;
    return `${isOpening ? 'const subject = ' : ''}${isAwaited ? 'await ' : ''}${call};`;
  }

  /** `[result]`, or nothing if the call was dropped. */
  async #make(step: Step, subject: Bag | undefined, isOpening = false): Promise<[unknown] | undefined> {
    const [move, args] = step;
    const counts = this.tally.get(move.label);
    const probe = new Probe();
    let isAwaited = false;
    this.#code.push(() => this.#lineFor(step, isOpening, isAwaited));
    try {
      // Copies, because a body may change its arguments, and shrinking uses them again.
      let result = probe.run(() => move.make(subject as Bag, copyForOutside(args) as unknown[]));
      isAwaited = isPromise(result);
      if (isAwaited) result = await result;
      if (move.generates) await drain(result as AsyncIterable<unknown>);
      if (counts) counts.accepted++;
      return [result];
    } catch (error) {
      const [violation, call] = probe.noticed ?? [];
      const isOnSubject = subject
        ? handleFor(call?.self) === subject
        : !!call && subjectOf(call.spec.subject).name === this.#name;
      // A precondition that fails deeper down is the body's bug.
      if (
        !violation ||
        error !== violation ||
        violation.blame !== 'caller' ||
        violation.member !== move.member ||
        !isOnSubject
      )
        throw error;
      if (counts) counts.dropped++;
      this.#code.pop();
      return undefined;
    }
  }

  async play(opening: Step | undefined, steps: Step[]): Promise<Failed | undefined> {
    this.#code = [];
    let subject: Bag | undefined;
    try {
      if (opening) {
        subject = (await this.#make(opening, undefined, true))?.[0] as Bag | undefined;
        if (!subject) return undefined;
      }
      const link = linkOf(subject);
      for (const step of steps) if (!link || !isDestroyed(link)) await this.#make(step, subject);
      const made = subject;
      subject = undefined;
      if (made) await this.#make([ENDING, []], made);
      return undefined;
    } catch (error) {
      const code = this.#code.map((line) => line());
      // The first error is the one to report.
      if (subject) await this.#make([ENDING, []], subject).catch(() => {});
      return { error, code };
    }
  }
}
