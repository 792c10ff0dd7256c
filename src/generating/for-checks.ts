// Generates the functions that stand for checked members. Each runs the checks from before the call, then the body, then
// the checks from after it. It calls the body itself, so that a call takes few stack frames.
import { CheckedCall } from '../checks/call.ts';
import type { Routine } from '../checks/routine.ts';
import { running } from '../checks/running.ts';
import type { MemberKind } from '../dsl/definition.ts';
import { current } from '../dsl/queries.ts';
import type { Fn } from '../language/values.ts';
import type { Generator } from '../objects/runtime.ts';
import { checkedBuilders } from './checked-construction.ts';
import { argumentNames, type Code, commas, js, listOf, Program } from './code.ts';
import { tryGenerating } from './compile.ts';
import { Runners } from './runners.ts';
import { type Checking, copyTree, generateSide, type Passage } from './sides.ts';

/** One parameter more than the body's `length`, which does not count a parameter with a default. */
const roomyParameters = (count: number): Code[] => argumentNames(Math.max(count + 1, 2));

/** `runners` is an expression. The code is kept short, since V8 inlines only so much. */
function checkedPassage(program: Program, runners: Code, bare: Passage): Passage {
  const parameters = roomyParameters(bare.parameters.length);
  const names = commas(parameters);
  const depth = js`${program.constant(running)}.depth`;
  return {
    parameters,
    code: js`var taken, run = ${runners}.for(arguments.length);
      body: {
        if (run !== null) {
          if (run === undefined || (taken = run.before(self, ${names})) instanceof ${program.constant(CheckedCall)}) {
            result = routine.contractEnter(self, ${program.constant(listOf)}(...arguments), taken);
            break body;
          }
          ${depth}++;
        }
        try { ${bare.code} } catch (error) {
          if (run === null) throw error;
          ${depth}--;
          run.threw(self, taken, error, ${names});
        }
        if (run !== null) { ${depth}--; result = run.after(self, taken, result, ${names}); }
      }`,
  };
}

const checking: Checking = {
  passage: (program, bare) => checkedPassage(program, js`runners`, bare),
  runnersFor: (routine, count) => new Runners(routine as Routine, roomyParameters(count).length),
};

export const checkedGenerator: Generator | undefined = {
  copyTree,
  builders: checkedBuilders,
  side: (side, entries) => generateSide(side, entries, checking),
};

/** A function or a method of an ordinary class under a contract. */
export interface Wrapped {
  readonly length: number;
  /** The wrapper of a `'function'` has a prototype, and that of a member has none. */
  readonly kind: 'function' | MemberKind;
  /** The function behind it, if that can never be another. */
  readonly fixed: Fn | undefined;
  /** The unchecked function, which is what a call from a condition runs. */
  next(): Fn;
  /** The wrapper that is not generated. It can serve any call. */
  readonly general: Fn;
  /** Nothing, for a call that is to go the general way. `prototype` is that of a receiver that is an object. */
  routineFor(receiver: unknown, prototype: object | null | undefined): Routine | undefined;
}

function generateWrapper(wrapped: Wrapped): Fn {
  const program = new Program();
  const source = program.constant(wrapped);
  const names = argumentNames(wrapped.length);
  const apply = program.constant(Reflect.apply);
  const callOf = (fn: Code): Code =>
    js`result = arguments.length === ${names.length} ? ${apply}(${fn}, self, [${commas(names)}]) : ${apply}(${fn}, self, arguments);`;
  const fixed = wrapped.fixed && program.constant(wrapped.fixed);
  const bare = { parameters: names, code: callOf(fixed ?? js`routine.spec.method`) };
  // Reading a property first would let V8 skip this call, which takes some 10 ns. But a Proxy would see that read.
  const prototype = js`typeof self === 'object' && self !== null ? ${program.constant(Object.getPrototypeOf)}(self) : undefined`;
  const isPrimitive = js`(typeof self === 'object' ? self === null : typeof self !== 'function')`;
  const { parameters, code } = checkedPassage(program, js`routine.runners`, bare);
  const rest = js`(${commas(parameters)}) {
    const self = this;
    var result;
    if (${program.constant(current)}.answerer !== undefined) { ${callOf(fixed ?? js`${source}.next()`)} return result; }
    const routine = ${source}.routineFor(self, ${wrapped.kind === 'function' ? undefined : prototype});
    if (routine === undefined || ${wrapped.kind !== 'function' && isPrimitive}) { ${callOf(program.constant(wrapped.general))} return result; }
    routine.runners ??= new ${program.constant(Runners)}(routine, ${parameters.length});
    ${code}
    return result;
  }`;
  if (wrapped.kind === 'function') return program.run(js`return function ${rest};`);
  const entry = program.run(js`return { entry${rest} }.entry;`);
  return wrapped.kind === 'getter' && wrapped.length === 0 && wrapped.fixed ? getterEntry(entry, wrapped.fixed) : entry;
}

const call = /* @__PURE__ */ Function.prototype.call.bind(Function.prototype.call);

/** Conditions read an ordinary object through its getters. This is so small that V8 inlines it whatever else it has. */
function getterEntry(checked: Fn, bare: Fn): Fn {
  const program = new Program();
  const fn = js`${program.constant(current)}.answerer === undefined ? ${program.constant(checked)} : ${program.constant(bare)}`;
  return program.run(
    js`return { entry() { const result = ${program.constant(call)}(${fn}, this); return result; } }.entry;`,
  );
}

export const generatedWrapper: ((wrapped: Wrapped) => Fn | undefined) | undefined = (wrapped) =>
  tryGenerating(() => generateWrapper(wrapped));
