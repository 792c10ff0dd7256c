import { destroyed, onlyNamedConstructors, stillAbstract } from '../errors/usage.ts';
import { argumentsFor, chained, constructorsOf } from '../hierarchy/chains.ts';
import { membersOf } from '../hierarchy/flatten.ts';
import { type Bag, isPromise, labelOf } from '../language/values.ts';
import { entrance } from '../wrapping/frames.ts';
import { ALL_CLASSES, unwind } from './destroy.ts';
import type { AdmittedCall, Draw } from './routine.ts';
import type { Construction, Step } from './runtime.ts';
import { isDestroyed, type Link, type RuntimeClass } from './runtime.ts';
import { anyAsync, complete, runStep, stepsFor } from './steps.ts';

/** A named constructor goes through `new`, so that a subclass made with `extends` gets its own fields. */
export const named: { call: { readonly target: unknown; start(handle: Bag): void } | undefined } = { call: undefined };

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

/** One object in the making. */
class Building {
  private readonly plan: Construction;
  private readonly link: Link;
  private readonly args: unknown[];
  private readonly entry: object;
  private readonly draw: Draw = {};
  private lists: unknown[][] | undefined;
  private calls: (AdmittedCall | undefined)[] | undefined;
  private finishedClasses: number;

  constructor(plan: Construction, link: Link, args: unknown[], entry: object) {
    this.plan = plan;
    this.link = link;
    this.args = args;
    this.entry = entry;
    this.finishedClasses = 0;
  }

  /** Works out each step's arguments, and checks all their preconditions. */
  prepare(): void {
    const { plan, link, args } = this;
    if (!plan.sharesArguments) this.lists = argumentsFor(plan.owner.flat, plan.constructors, plan.name, args);
    this.calls = plan.steps.map(({ routine }, index) =>
      routine?.begin(link.self, this.lists?.[index] ?? args, this.entry, this.draw),
    );
  }

  /** Gives a promise if a step has to be waited for. */
  runFrom(start: number): Promise<unknown> | undefined {
    const { plan, link } = this;
    for (let index = start; index < plan.steps.length; index++) {
      const step = plan.steps[index] as Step;
      this.finishedClasses = step.rank;
      const result = runStep(step, this.calls?.[index], link.self, this.lists?.[index] ?? this.args);
      if (step.declaration.name !== undefined && isPromise(result)) return this.resume(index, result);
      this.finish(index, result);
    }
    this.finishedClasses = ALL_CLASSES;
    complete(link, plan.name ?? 'constructor', this.entry, this.draw);
    return undefined;
  }

  private resume(index: number, pending: Promise<unknown>): Promise<unknown> {
    const call = this.calls?.[index];
    return pending.then((result) => {
      this.finish(index, result);
      return this.runFrom(index + 1);
    }, call?.fail.bind(call));
  }

  private finish(index: number, result: unknown): void {
    this.finishedClasses++;
    this.calls?.[index]?.finish(result);
  }

  /** Destroys the finished parts, and then passes the error on. */
  fail(error: unknown, isAsync: boolean): Promise<never> {
    const { owner, name = 'constructor' } = this.plan;
    const unwinding = unwind(this.link, this.finishedClasses);
    // The class's own invariants are checked last, since a destructor may take back what its constructor did to the
    // class.
    const passOn = (): never => {
      owner.build.checker?.failed(owner.objects, name, this.entry, this.draw, error);
      throw error;
    };
    return isAsync ? Promise.resolve(unwinding).then(passOn) : passOn();
  }
}

/** Gives the handle, or a promise of it. */
export const construct = /* @__PURE__ */ entrance(
  (plan: Construction, handle: Bag, args: unknown[], entry: object): unknown => {
    const { owner } = plan;
    if (isDestroyed(owner.link)) throw destroyed(owner.name);
    const link = owner.objects.allocate(handle);
    const building = new Building(plan, link, args, entry);
    try {
      building.prepare();
      const pending = building.runFrom(0);
      return (
        pending?.then(
          () => handle,
          (error) => building.fail(error, true),
        ) ?? handle
      );
    } catch (error) {
      return building.fail(error, plan.isAsync);
    }
  },
);
