import type { Routine } from '../checks/routine.ts';
import { current } from '../dsl/queries.ts';
import type { Fn } from '../language/values.ts';
import type { Generator } from '../objects/runtime.ts';
import { argumentNames, type Code, canGenerate, commas, js, Program } from './code.ts';
import { Runners } from './runners.ts';
import { copyTree, generateSide, type Passage, type ThroughRoutine } from './sides.ts';

/** `runners` is an expression. An entry has room for a few arguments more than its body names. */
function checkedPassage(program: Program, runners: Code, bare: Passage, otherwise: Code): Passage {
  const parameters = argumentNames(bare.parameters.length + 2);
  return {
    parameters,
    code: js`if (${program.constant(current)}.answerer !== undefined) { ${bare.code} }
      else if (arguments.length > ${parameters.length}) ${otherwise}
      else {
        const run = ${runners}.for(arguments.length);
        result = run(self, ${commas(parameters)});
      }`,
  };
}

const throughRoutine: ThroughRoutine = (program, routine, bare, otherwise) =>
  checkedPassage(program, program.constant(new Runners(routine as Routine)), bare, otherwise);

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
  const otherwise = js`{ result = ${program.constant(wrapped.general)}.apply(this, arguments); return result; }`;
  const bare = {
    parameters: argumentNames(wrapped.length),
    code: js`result = ${program.constant(Reflect.apply)}(${source}.next(), this, arguments);`,
  };
  const { parameters, code } = checkedPassage(
    program,
    js`(routine.runners ??= new ${program.constant(Runners)}(routine))`,
    bare,
    otherwise,
  );
  const rest = js`(${commas(parameters)}) {
    let result, routine;
    const self = this;
    if (${program.constant(current)}.answerer === undefined && (routine = ${source}.routineFor(this)) === undefined) ${otherwise}
    ${code}
    return result;
  }`;
  return program.run(wrapped.isFunction ? js`return function ${rest};` : js`return { entry${rest} }.entry;`);
}

export const generatedWrapper: typeof generateWrapper | undefined = generateWrapper;
