import { locate } from '../checks/class-checker.ts';
import { Routine } from '../checks/routine.ts';
import { aliasSubject } from '../checks/switches.ts';
import { generatedWrapper } from '../generating/for-checks.ts';
import type { Untyped } from '../language/values.ts';
import { enlist } from '../objects/census.ts';
import { ordinaryModel } from '../old/model.ts';
import type { Func } from '../types/ordinary.ts';
import { stay } from '../wrapping/frames.ts';
import { mimic } from '../wrapping/mimic.ts';
import { noteWrapper } from '../wrapping/wrappers.ts';
import { declareFunction } from './declare.ts';
import { guardPromisified } from './promisified.ts';
import { contractedFunctions } from './terms.ts';

const model = /* @__PURE__ */ ordinaryModel();

/** A function under a contract. Its conditions get the arguments, with the call's `this`. */
export const func: Func = (...given: unknown[]): Untyped => {
  const [fn, declaration] = declareFunction(given, locate);
  const { owner } = declaration;
  const routine = new Routine({
    subject: owner,
    className: '',
    member: owner.name,
    declarations: [declaration],
    invariants: () => [],
    model,
    body: fn,
    method: fn,
  });
  function general(this: unknown, ...args: unknown[]): unknown {
    return stay(routine.contractEnter(this, args));
  }
  const wrapped = {
    length: fn.length,
    kind: 'function' as const,
    fixed: fn,
    next: () => fn,
    general,
    routineFor: () => routine,
  };
  const contracted = generatedWrapper?.(wrapped) ?? general;
  contracted.prototype = fn.prototype;
  routine.entry = mimic(
    guardPromisified(contracted, fn, () => routine),
    fn,
  );
  noteWrapper(contracted, { next: () => fn, onlyChecks: true });
  aliasSubject(contracted, owner);
  contractedFunctions.set(contracted, routine.spec);
  enlist(contracted);
  return contracted;
};
