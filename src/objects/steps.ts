// Constructor, `clon` and destructor bodies, each ready to run as one step of a chain.

import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { chained } from '../hierarchy/chains.ts';
import { isAsync } from '../language/values.ts';
import { callBody } from '../wrapping/frames.ts';
import type { AdmittedCall, Draw } from './routine.ts';
import type { Link, Side, Step } from './runtime.ts';

export function stepsFor(side: Side, declarations: Declaration[]): Step[] {
  const { flat, build } = side.owner;
  const lineage = [...flat.lineage].map(({ definition }): unknown => definition);
  return declarations.map((declaration) => {
    const body = declaration.body ?? (() => {});
    const routine = build.checker?.routine(side, [declaration], body, false);
    return { declaration, body, routine, rank: lineage.indexOf(declaration.owner) };
  });
}

/** Ancestors' first. */
export const stepsOfKind = (side: Side, kind: MemberKind): Step[] =>
  side.memo(kind, () => stepsFor(side, chained(side.owner.flat, kind, side.isStatic)));

export const anyAsync = (steps: Step[]): boolean => steps.some(({ body }) => isAsync(body));

export function runStep(step: Step, call: AdmittedCall | undefined, self: object, args: unknown[]): unknown {
  if (!call) return callBody(step.body, self, args);
  call.remember();
  return call.runBody();
}

/** Checks every precondition, and then runs the steps with the same arguments. */
export function runSteps({ self }: Link, steps: Step[], args: unknown[], entry: object, draw: Draw): void {
  const calls = steps.map(({ routine }) => routine?.begin(self, args, entry, draw));
  steps.forEach((step, index) => {
    const result = runStep(step, calls[index], self, args);
    calls[index]?.finish(result);
  });
}

/** Ends the building of an object or class. `member` is what built it. */
export function complete(link: Link, member: string, entry: object, draw: Draw): void {
  const { side } = link.stage;
  if (link.stage !== side.building) return;
  link.stage = side.live;
  side.owner.build.checker?.completed(link, member, entry, draw);
}
