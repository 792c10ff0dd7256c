// A function under advice, as code, for the call in which the hooks only look on.
import type { Fn } from '../language/values.ts';
import type { ObjectAdvice } from '../types/aspect.ts';
import { argumentNames, commas, js, listOf, Program } from './code.ts';
import { tryGenerating } from './compile.ts';

/** The outermost advice on a function, and the general code from each point at which a call may leave the usual way. */
export interface AdviceSteps<Call> {
  readonly advice: ObjectAdvice;
  readonly before: Fn | undefined;
  readonly after: Fn | undefined;
  readonly finally: Fn | undefined;
  newCall(self: unknown, args: unknown[]): Call;
  hasResult(call: Call): boolean;
  /** A hook has returned something. */
  review(returned: unknown, hook: string, call: Call): void;
  proceed(call: Call): unknown;
  threw(call: Call, error: unknown): unknown;
  ended(call: Call, result: unknown): unknown;
}

export interface AdvisedFunction<Call> {
  readonly steps: AdviceSteps<Call>;
  /** Whether further advice stands between that and the function. */
  readonly hasInnerAdvice: boolean;
  readonly base: { readonly isLive: boolean; next(): Fn };
  /** Serves every call. */
  readonly general: Fn;
}

function generateAdvice<Call>({ steps, hasInnerAdvice, base, general }: AdvisedFunction<Call>): Fn {
  const program = new Program();
  const [own, below, apply] = [steps, base, Reflect.apply].map((value) => program.constant(value));
  const names = argumentNames(base.next().length);
  const notify = (hook: 'before' | 'after') =>
    steps[hook] &&
    js`returned = ${apply}(${program.constant(steps[hook])}, ${program.constant(steps.advice)}, [call]);
      if (returned !== undefined) ${own}.review(returned, ${program.constant(hook)}, call);`;
  const fn = program.constant(general);
  const newTarget = js`(new.target === entry ? ${fn} : new.target)`;
  const rest = js`(${commas(names)}) {
    let result, returned;
    ${general.prototype ? js`if (new.target !== undefined) { result = ${program.constant(Reflect.construct)}(${fn}, arguments, ${newTarget}); return result; }` : undefined}
    if (!${below}.isLive) { result = ${apply}(${fn}, this, arguments); return result; }
    const call = ${own}.newCall(this, arguments.length === ${names.length} ? [${commas(names)}] : ${program.constant(listOf)}(...arguments));
    ${notify('before')}
    const { args } = call;
    if (${hasInnerAdvice} || ${own}.hasResult(call)) { result = ${own}.proceed(call); return result; }
    try {
      const next = ${below}.next();
      result = args.length === ${names.length} ? ${apply}(next, this, [${commas(names.map((_, at) => js`args[${at}]`))}]) : ${apply}(next, this, args);
    } catch (error) {
      result = ${own}.threw(call, error);
      return result;
    }
    if (${!!steps.finally} || typeof result === 'object') { result = ${own}.ended(call, result); return result; }
    call.result = result;
    ${notify('after')}
    return call.result;
  }`;
  return program.run(general.prototype ? js`return function entry${rest};` : js`return { entry${rest} }.entry;`);
}

export const generatedAdvice: (<Call>(advised: AdvisedFunction<Call>) => Fn | undefined) | undefined = (advised) =>
  tryGenerating(() => generateAdvice(advised));
