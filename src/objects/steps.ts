// Constructor, `clon` and destructor bodies, each ready to run as one step of a chain.
import { callBody } from '../common/frames.ts';
import { type Fn, isAsync } from '../common/functions.ts';
import type { Declaration, MemberKind } from '../dsl/definition.ts';
import { chained } from '../hierarchy/chains.ts';
import type { Gate, Ticket } from './build.ts';
import type { Side } from './side.ts';
import type { Link } from './storage.ts';

export interface Step {
  readonly declaration: Declaration;
  readonly body: Fn;
  readonly gate: Gate | undefined;
  /** The place of its class in the lineage. */
  readonly rank: number;
}

export function stepsFor(side: Side, declarations: Declaration[]): Step[] {
  const { flat, build } = side.owner;
  const ranks = new Map([...flat.lineage].map(({ definition }, rank): [unknown, number] => [definition, rank]));
  return declarations.map((declaration) => {
    const body = declaration.body ?? (() => {});
    const gate = build.checker?.gate(side, [declaration], body, false);
    return { declaration, body, gate, rank: ranks.get(declaration.owner) as number };
  });
}

/** Ancestors' first. */
export const stepsOfKind = (side: Side, kind: MemberKind): Step[] =>
  side.memo(kind, () => stepsFor(side, chained(side.owner.flat, kind, side.isStatic)));

export const anyAsync = (steps: Step[]): boolean => steps.some(({ body }) => isAsync(body));

export function runStep(step: Step, ticket: Ticket | undefined, self: object, args: unknown[]): unknown {
  if (!ticket) return callBody(step.body, self, args);
  ticket.remember();
  return ticket.runBody();
}

/** Checks every precondition, and then runs the steps with the same arguments. */
export function runSteps({ self }: Link, steps: Step[], args: unknown[], entry: object, draw: number): void {
  const tickets = steps.map(({ gate }) => gate?.begin(self, args, entry, draw));
  steps.forEach((step, index) => {
    const result = runStep(step, tickets[index], self, args);
    tickets[index]?.finish(result);
  });
}

/** Ends the building of an object or class. `member` is what built it. */
export function complete(link: Link, member: string, entry: object, draw: number): void {
  const { side } = link.stage;
  if (link.stage !== side.building) return;
  link.stage = side.live;
  side.owner.build.checker?.completed(link, member, entry, draw);
}
