// The simpler sequences to try in place of one that failed. fast-check goes on from the first that fails too.
import { simplerDraws } from './late-arguments.ts';
import { type Argument, type Drawn, mayPass, type PlannedCall, type Sequence, SUBJECT } from './sequence.ts';

/** The ways to simplify one part of a sequence, boldest first. */
type Simplification = () => Iterable<Sequence>;

const allSteps = ({ openings, steps }: Sequence): PlannedCall[] => [...openings, ...steps];

const mapSteps = (sequence: Sequence, change: (step: PlannedCall) => PlannedCall): Sequence => ({
  ...sequence,
  openings: sequence.openings.map(change),
  steps: sequence.steps.map(change),
});

const mapArguments = (sequence: Sequence, change: (argument: Argument) => Argument): Sequence =>
  mapSteps(sequence, (step) => ({ ...step, args: step.args.map(change) }));

/** Takes out runs of steps, long ones first, and then pairs that undo each other, as `push` and `pop` do. */
function* removals(sequence: Sequence): Generator<Simplification> {
  const { steps } = sequence;
  const keeping = (keeps: (index: number) => boolean): Sequence => ({
    ...sequence,
    steps: steps.filter((_, index) => keeps(index)),
  });
  for (let size = steps.length; size > 0; size >>= 1) {
    for (let end = steps.length; end > 0; end -= size) {
      yield () => [keeping((index) => index < end - size || index >= end)];
    }
  }
  for (const gap of [1, 2, 3]) {
    for (let first = 0; first + gap < steps.length; first++) {
      yield () => [keeping((index) => index !== first && index !== first + gap)];
    }
  }
}

function* simplerSteps(step: PlannedCall, isOpening: boolean): Generator<PlannedCall> {
  const { args, arity, overlap } = step;
  if (step.object !== SUBJECT && !isOpening) yield { ...step, object: SUBJECT };
  if (overlap) yield { ...step, overlap: undefined };
  for (let pauses = 0; overlap && pauses < overlap.pauses; pauses++) yield { ...step, overlap: { ...overlap, pauses } };
  for (const [index, argument] of args.entries()) {
    const others = (...replacement: Argument[]): PlannedCall => ({
      ...step,
      args: [...args.slice(0, index), ...replacement, ...args.slice(index + 1)],
    });
    if (index >= arity) yield others();
    if (argument.result !== undefined) yield others({ ...argument, result: undefined });
    if (argument.object !== undefined) yield others({ ...argument, object: undefined });
  }
}

/** `sharers` are arguments that have the same value. This gives the smaller values that all of them accept. */
function* smallerValues(sharers: Argument[]): Generator<Drawn> {
  const { drawn: present } = sharers[0] as Argument;
  if (!present) return;
  const { from } = present;
  for (const value of from.shrink(present.value.value_, present.value.context)) {
    if (sharers.every(({ parameter }) => mayPass(parameter, { from, value }))) yield { from, value };
  }
}

const withValue = (sequence: Sequence, sharers: Argument[], drawn: Drawn): Sequence =>
  mapArguments(sequence, (each) => (sharers.includes(each) ? { ...each, drawn } : each));

function* withSmallerValue(sequence: Sequence, sharers: Argument[]): Generator<Sequence> {
  for (const drawn of smallerValues(sharers)) yield withValue(sequence, sharers, drawn);
}

function* withSimplerDraw(sequence: Sequence, step: PlannedCall): Generator<Sequence> {
  for (const late of simplerDraws(sequence, step)) {
    yield mapSteps(sequence, (each) => (each === step ? { ...step, late } : each));
  }
}

/** The arguments, grouped by the value that they share. */
function sharersIn(sequence: Sequence): Argument[][] {
  const args = allSteps(sequence).flatMap((step) => step.args);
  const values = new Set(args.map(({ drawn }) => drawn));
  return [...values].map((value) => args.filter(({ drawn }) => drawn === value));
}

/** Shrinks all values and takes out one step at once, since a deposit may be needed only while a withdrawal is large. */
function* smallerAndShorter(sequence: Sequence): Generator<Sequence> {
  let smaller = sequence;
  for (const sharers of sharersIn(sequence)) {
    const [drawn] = smallerValues(sharers);
    if (drawn) smaller = withValue(smaller, sharers, drawn);
  }
  if (smaller === sequence) return;
  for (const step of smaller.steps) yield { ...smaller, steps: smaller.steps.filter((each) => each !== step) };
}

/** Makes another object the subject, if it gets more calls. */
function* withOtherSubject(sequence: Sequence): Generator<Sequence> {
  const callsOn = (object: number): number => sequence.steps.filter((step) => step.object === object).length;
  for (const other of sequence.openings.keys()) {
    if (callsOn(other) <= callsOn(SUBJECT)) continue;
    const swap = (object: number): number => (object === other ? SUBJECT : object === SUBJECT ? other : object);
    const { openings, steps } = mapSteps(sequence, (step) => ({
      ...step,
      object: swap(step.object),
      args: step.args.map((each) => (each.object === undefined ? each : { ...each, object: swap(each.object) })),
    }));
    yield { ...sequence, openings: openings.sort((a, b) => a.object - b.object), steps };
  }
}

function* simplificationsOf(sequence: Sequence): Generator<Simplification> {
  yield* removals(sequence);
  yield () => withOtherSubject(sequence);
  for (const step of allSteps(sequence)) {
    yield () =>
      [...simplerSteps(step, sequence.openings.includes(step))].map((simpler) =>
        mapSteps(sequence, (each) => (each === step ? simpler : each)),
      );
  }
  for (const step of sequence.steps) if (step.late) yield () => withSimplerDraw(sequence, step);
  for (const sharers of sharersIn(sequence)) {
    yield () => withSmallerValue(sequence, sharers);
    if (sharers.length > 1) for (const one of sharers) yield () => withSmallerValue(sequence, [one]);
  }
  yield () => smallerAndShorter(sequence);
}

/** Tries every simplification once. It begins at `start`, the one that last worked, since those before it have just been tried. */
export function* shrink(sequence: Sequence, start = 0): Generator<[Sequence, start: number]> {
  const simplifications = [...simplificationsOf(sequence)];
  for (let turn = 0; turn < simplifications.length; turn++) {
    const place = (start + turn) % simplifications.length;
    for (const simpler of (simplifications[place] as Simplification)()) yield [simpler, place];
  }
}
