// The paths of a condition's old expressions, as code.
import { NONE } from '../dsl/queries.ts';
import type { LookUp, Paths } from '../old/paths.ts';
import { type Code, js, type Program } from './code.ts';

export interface PathsCode {
  /** For each step, what leaves its value in `outcome`, and whether that needs no copy and has the parts that are read. */
  readonly readings: { readonly code: Code; readonly isUsual: Code }[];
  /** As `Paths.show` and `Paths.hide`, for the steps. */
  readonly show: Code[];
  readonly hide: Code[];
}

/** `names` are the call's arguments. The steps' values are kept in the variables from `t${first}` on. */
export function pathsCode(program: Program, { steps }: Paths, names: readonly Code[], first: number): PathsCode {
  const none = program.constant(NONE);
  const givenTo = ({ argument, literal }: LookUp): Code =>
    argument < 0 ? program.constant(literal) : (names[argument] ?? js`undefined`);

  const readings = steps.map(({ from, key, isLast, lookUp }) => {
    const holder = from === 0 ? js`self` : js`t${first + from - 1}`;
    const isNative = lookUp?.methods
      .map((fn) => js`outcome === ${program.constant(fn)}`)
      .reduce((a, b) => js`${a} || ${b}`);
    const called =
      lookUp &&
      js`outcome = ${isNative} ? ${program.constant(Reflect.apply)}(outcome, ${holder}, [${givenTo(lookUp)}]) : ${none};`;
    const hasParts = js`outcome !== undefined && outcome !== null && outcome !== ${none}`;
    return {
      code: js`outcome = ${holder}[${program.constant(key)}]; ${called}`,
      isUsual: js`typeof outcome !== 'function' && ${isLast ? js`(typeof outcome !== 'object' || outcome === null)` : hasParts}`,
    };
  });
  const show = steps.flatMap((step, at) => [
    ...(step.isLast ? [js`${program.constant(step)}.value = t${first + at};`] : []),
    ...(step.lookUp ? [js`${program.constant(step)}.given = ${givenTo(step.lookUp)};`] : []),
  ]);
  const hide = steps.filter(({ lookUp }) => lookUp).map((step) => js`${program.constant(step)}.given = undefined;`);
  return { readings, show, hide };
}
