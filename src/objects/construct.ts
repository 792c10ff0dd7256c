import { entrance } from '../common/frames.ts';
import { type Bag, isPromise, labelOf } from '../common/functions.ts';
import { drive } from '../common/relay.ts';
import type { Declaration } from '../dsl/definition.ts';
import { destroyed, onlyNamedConstructors, stillAbstract } from '../errors/usage.ts';
import { argumentsFor, chained, constructorsOf } from '../hierarchy/chains.ts';
import { type FlatClass, membersOf } from '../hierarchy/flatten.ts';
import { unwind } from './destroy.ts';
import type { RuntimeClass } from './side.ts';
import { anyAsync, complete, runStep, type Step, stepsFor } from './steps.ts';

/** All that can be known about one constructor of a class before it is called. */
export interface Construction {
  readonly owner: RuntimeClass;
  readonly name: string | undefined;
  readonly constructors: Map<FlatClass, Declaration>;
  readonly steps: Step[];
  readonly isAsync: boolean;
  /** Whether every step gets the very arguments of the call. */
  readonly sharesArguments: boolean;
}

export function planConstruction(owner: RuntimeClass, name: string | undefined): Construction {
  const { flat } = owner;
  const missing = membersOf(flat).filter((member) => member.abstract);
  if (missing.length > 0) throw stillAbstract(owner.name, [...new Set(missing.map((member) => String(member.name)))]);
  const names = new Set(chained(flat, 'ctor').map((member) => member.name));
  if (names.size > 0 && !names.has(name)) {
    throw onlyNamedConstructors(
      owner.name,
      [...names].map((each) => `${labelOf(owner.name, each)}()`),
    );
  }
  const constructors = constructorsOf(flat, name);
  const steps = stepsFor(owner.objects, [...constructors.values()]);
  const sharesArguments = steps.every(({ declaration }) => declaration.name === name && !declaration.forwards);
  return { owner, name, constructors, steps, isAsync: anyAsync(steps), sharesArguments };
}

function* build(plan: Construction, handle: Bag, args: unknown[], entry: object): Generator<unknown, unknown> {
  const { owner, name, steps } = plan;
  if (owner.link.stage === owner.link.stage.side.destroyed) throw destroyed(owner.name);
  const link = owner.objects.allocate(handle);
  const { self } = link;
  const draw = Math.random();
  let finishedClasses = 0;
  try {
    const lists = plan.sharesArguments ? undefined : argumentsFor(owner.flat, plan.constructors, name, args);
    const tickets = steps.map(({ gate }, index) => gate?.begin(self, lists?.[index] ?? args, entry, draw));
    for (const [index, step] of steps.entries()) {
      finishedClasses = step.rank;
      let result = runStep(step, tickets[index], self, lists?.[index] ?? args);
      if (step.declaration.name !== undefined && isPromise(result)) result = yield result;
      finishedClasses++;
      tickets[index]?.finish(result);
    }
    finishedClasses = Infinity;
    complete(link, name ?? 'constructor', entry, draw);
    return handle;
  } catch (error) {
    const unwinding = unwind(link, finishedClasses);
    if (plan.isAsync) yield unwinding;
    throw error;
  }
}

/** Gives the handle, or a promise of it. */
export const construct = /* @__PURE__ */ entrance(
  (plan: Construction, handle: Bag, args: unknown[], entry: object): unknown => drive(build(plan, handle, args, entry)),
);
