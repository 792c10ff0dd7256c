// Entries that check. Each calls its body itself, between the two halves of a runner, so that a call takes few frames.
import { Call } from '../checks/call.ts';
import type { Routine } from '../checks/routine.ts';
import { running } from '../checks/running.ts';
import { current } from '../dsl/queries.ts';
import type { Fn } from '../language/values.ts';
import type { Generator } from '../objects/runtime.ts';
import { argumentNames, type Code, canGenerate, commas, js, Program } from './code.ts';
import { Runners } from './runners.ts';
import { copyTree, generateSide, type Passage, type ThroughRoutine } from './sides.ts';

/** `runners` is an expression. There is room for an argument more than the body names, as it may have a default. */
function checkedPassage(program: Program, runners: Code, bare: Passage): Passage {
  const parameters = argumentNames(Math.max(bare.parameters.length + 1, 2));
  const names = commas(parameters);
  const depth = js`${program.constant(running)}.depth`;
  return {
    parameters,
    code: js`let taken;
      const run = arguments.length > ${parameters.length} ? undefined : ${runners}.for(arguments.length);
      if (run === null) { ${bare.code} }
      else if (run === undefined) result = ${runners}.routine.contractEnter(self, [...arguments]);
      else if (typeof (taken = run.before(self, ${names})) === 'object' && taken instanceof ${program.constant(Call)}) {
        result = ${runners}.routine.contractEnter(self, taken.args, taken);
      } else {
        ${depth}++;
        try { ${bare.code} } catch (error) { ${depth}--; run.threw(self, taken, error, ${names}); }
        ${depth}--;
        result = run.after(self, taken, result, ${names});
      }`,
  };
}

const throughRoutine: ThroughRoutine = (program, routine, bare) =>
  checkedPassage(program, program.constant(new Runners(routine as Routine)), bare);

export const checkedGenerator: Generator | undefined = {
  copyTree,
  side: (side, entries) => generateSide(side, entries, throughRoutine),
};

/** A function or a method of an ordinary class under a contract. */
export interface Wrapped {
  readonly length: number;
  /** Whether the wrapper is a function, which has a prototype, and no method. */
  readonly isFunction: boolean;
  /** What a condition calls in its place. */
  next(): Fn;
  /** Serves every call. */
  readonly general: Fn;
  /** Nothing, for a call that is to go the general way. */
  routineFor(receiver: unknown): Routine | undefined;
}

function generateWrapper(wrapped: Wrapped): Fn | undefined {
  if (!canGenerate()) return undefined;
  const program = new Program();
  const source = program.constant(wrapped);
  const names = argumentNames(wrapped.length);
  const callOf = (fn: Code): Code => {
    const apply = program.constant(Reflect.apply);
    return js`result = arguments.length === ${names.length} ? ${apply}(${fn}, self, [${commas(names)}]) : ${apply}(${fn}, self, arguments);`;
  };
  const bare = { parameters: names, code: callOf(js`routine.spec.method`) };
  const { parameters, code } = checkedPassage(program, js`routine.runners`, bare);
  const rest = js`(${commas(parameters)}) {
    let result;
    const self = this;
    if (${program.constant(current)}.answerer !== undefined) { ${callOf(js`${source}.next()`)} return result; }
    const routine = ${source}.routineFor(self);
    if (routine === undefined) { ${callOf(program.constant(wrapped.general))} return result; }
    routine.runners ??= new ${program.constant(Runners)}(routine);
    ${code}
    return result;
  }`;
  return program.run(wrapped.isFunction ? js`return function ${rest};` : js`return { entry${rest} }.entry;`);
}

export const generatedWrapper: typeof generateWrapper | undefined = generateWrapper;
