// Arguments that are drawn just before their call, not with the rest of the sequence. That is needed where an entry of
// `args` is a function of the object's present state, and where each round of a loop needs new instances.
import { badArgumentsFromSubject } from '../errors/exercise.ts';
import { isFunction } from '../language/values.ts';
import { render } from '../reports/render.ts';
import { disown } from '../wrapping/relay.ts';
import type { Arbitrary, FastCheck, Value } from './fast-check.ts';
import { areArbitraries } from './options.ts';
import type { LateDraw, PlannedCall, Sequence } from './sequence.ts';

/** What a step drew when its sequence was played. Only then is it known how its arguments can be shrunk. */
interface Drawing {
  readonly arbitrary: Arbitrary<unknown[]>;
  readonly value: Value<unknown[]>;
  /** The part of `LateDraw.shrinks` that could be applied. With other steps removed, there may be fewer candidates. */
  readonly shrinks: number[];
}

const drawings = new WeakMap<Sequence, Map<PlannedCall, Drawing>>();

function itemAt<T>(items: Iterable<T>, index: number): T | undefined {
  let at = 0;
  for (const item of items) if (at++ === index) return item;
  return undefined;
}

/** The arguments of `step`, or nothing if its call is to be skipped. What the user's function throws passes through. */
export function drawLate(
  fc: FastCheck,
  sequence: Sequence,
  step: PlannedCall,
  subject: unknown,
): unknown[] | undefined {
  const { given, member } = step.move;
  const arbitraries = isFunction(given) ? given(subject) : given;
  if (!arbitraries) return undefined;
  if (!areArbitraries(arbitraries)) {
    disown(arbitraries);
    throw badArgumentsFromSubject(member, render(arbitraries));
  }
  const { random, bias, shrinks: wanted } = step.late as LateDraw;
  const arbitrary = fc.tuple(...(arbitraries as Arbitrary[]));
  let value = arbitrary.generate(random.clone(), bias);
  const shrinks: number[] = [];
  for (const index of wanted) {
    const smaller = itemAt(arbitrary.shrink(value.value_, value.context), index);
    if (!smaller) break;
    value = smaller;
    shrinks.push(index);
  }
  drawings.set(sequence, (drawings.get(sequence) ?? new Map()).set(step, { arbitrary, value, shrinks }));
  return value.value;
}

/** The ways for `step` to draw simpler arguments than it did when `sequence` was played. */
export function* simplerDraws(sequence: Sequence, step: PlannedCall): Generator<LateDraw> {
  const drawing = drawings.get(sequence)?.get(step);
  if (!drawing) return;
  const { arbitrary, value, shrinks } = drawing;
  let index = 0;
  for (const _ of arbitrary.shrink(value.value_, value.context)) {
    yield { ...(step.late as LateDraw), shrinks: [...shrinks, index++] };
  }
}
