// The usual `new` of a checked class whose constructors have no clauses, as code.

import { CheckedCall } from '../checks/call.ts';
import { verifierOf } from '../checks/class-invariants.ts';
import { claimPeers, opened } from '../checks/peers.ts';
import type { Routine } from '../checks/routine.ts';
import { isConditionRunning, running } from '../checks/running.ts';
import { clock } from '../checks/switches.ts';
import type { Bag, Fn } from '../language/values.ts';
import { ALL_CLASSES } from '../objects/destroy.ts';
import type { Draw } from '../objects/routine.ts';
import { type Construction, isDestroyed, type Link, type RuntimeClass, type Step } from '../objects/runtime.ts';
import { complete, stepsOfKind } from '../objects/steps.ts';
import type { Cause } from '../reports/failure.ts';
import { argumentNames, commas, js, Program } from './code.ts';
import { fromSecondCall, tryGenerating } from './compile.ts';
import { generateBuilder, MOST_ARGUMENTS } from './construction.ts';
import { Runners } from './runners.ts';

const routineOf = ({ routine }: Step): Routine | undefined => routine as Routine | undefined;

/** As `complete`, with the invariants checked by generated code where they are all that there is to do. */
function completer({ objects, Class }: RuntimeClass): (link: Link, draw: Draw) => void {
  const verifier = verifierOf(objects, 'constructor');
  const runners = new Runners(verifier, 0);
  const hasDestructor = stepsOfKind(objects, 'dtor').length > 0;
  let plainAt = -1;
  return (link, draw) => {
    const run = plainAt === clock.epoch && link.stage === objects.building ? runners.for(0) : undefined;
    if (run) {
      link.stage = objects.live;
      const call = run.before(link.self);
      if (call instanceof CheckedCall) Object.assign(call, { entry: Class }).checkAtRest('construction');
      return;
    }
    complete(link, 'constructor', Class, draw);
    const [plan, sampled] = verifier.plans;
    if (!sampled && !hasDestructor && !plan?.occupies && plan?.takers.length === 0) plainAt = clock.epoch;
  };
}

function checkedBuilder(plan: Construction, count: number): Fn {
  const { owner } = plan;
  const program = new Program();
  const names = commas(argumentNames(count));
  const depth = js`${program.constant(running)}.depth`;
  const hasPeers = js`${program.constant(opened)}.length !== 0`;
  const checkPeers = program.constant((step: Step, self: Bag, args: unknown[], draw: Draw, thrown: Cause): void => {
    const call = routineOf(step)?.begin(self, args, owner.Class, draw) as CheckedCall;
    claimPeers(call);
    if (thrown) call.fail(thrown.cause);
    call.finish(undefined);
  });
  return generateBuilder(program, plan, count, {
    start: js`Object.seal(self); const draw = {};`,
    around(step, body) {
      if (!step.routine) return body;
      const call = js`${program.constant(step)}, self, [${names}], draw`;
      return js`${depth}++;
        try { ${body} } catch (error) {
          ${depth}--;
          if (${hasPeers}) ${checkPeers}(${call}, { cause: error });
          throw error;
        }
        ${depth}--;
        if (${hasPeers}) { finishedClasses++; ${checkPeers}(${call}); }`;
    },
    end: js`finishedClasses = ${ALL_CLASSES};
      ${program.constant(completer(owner))}(link, draw);`,
  });
}

/** Gives the code for a count of arguments, where it can serve the call that is about to be made. */
export function checkedBuilders(plan: Construction): (count: number) => Fn | undefined {
  const { owner, steps, sharesArguments } = plan;
  const isPlain = (step: Step): boolean => step.declaration.clauses.length === 0 && !routineOf(step)?.spec.occupies;
  if (!sharesArguments || !steps.every(isPlain)) return () => undefined;
  const isIdle = (step: Step): boolean => !!routineOf(step)?.plans[0]?.isIdle;
  const builders: (Fn | undefined)[] = [];
  const isDue = fromSecondCall();
  return (count) => {
    const isUsual = isDue() && count <= MOST_ARGUMENTS && !isDestroyed(owner.link);
    if (!isUsual || isConditionRunning() || steps.some(isIdle)) return undefined;
    builders[count] ??= tryGenerating(() => checkedBuilder(plan, count));
    return builders[count];
  };
}
