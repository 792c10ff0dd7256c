// The usual `new` of a class, as code.
import type { Bag, Fn } from '../language/values.ts';
import { named, planConstruction } from '../objects/construct.ts';
import { unwind } from '../objects/destroy.ts';
import type { Construction, RuntimeClass, Step } from '../objects/runtime.ts';
import { argumentNames, type Code, commas, js, listOf, Program, type Template, templateFor } from './code.ts';
import { fromSecondCall, tryGenerating } from './compile.ts';
import { usualAllocators } from './sides.ts';

export const MOST_ARGUMENTS = 6;

/** What the checked build adds to a builder. Each part may use `link`, `self` and `finishedClasses`. */
export interface Additions {
  readonly start?: Code;
  around(step: Step, body: Code): Code;
  readonly end: Code;
}

/** A function of the handle and `count` arguments, for steps that all get those. */
export function generateBuilder(
  program: Program,
  { owner, steps }: Construction,
  count: number,
  { start, around, end }: Additions,
): Fn {
  const names = argumentNames(count);
  const stepCode = (step: Step): Code =>
    js`finishedClasses = ${step.rank}; ${around(step, js`${program.constant(step.body)}(${commas([js`self`, ...names])});`)}`;
  return program.run(js`return function construct(${commas([js`handle`, ...names])}) {
    const link = ${program.constant(usualAllocators.get(owner.objects))}(handle, undefined), self = link.self;
    let finishedClasses = 0;
    ${start}
    try {
      ${steps.map(stepCode)}
      ${end}
    } catch (error) {
      ${program.constant(unwind)}(link, finishedClasses);
      throw error;
    }
  };`);
}

/** Generates the code for `new` with `count` arguments. Gives `null` where the general code is needed. */
function builderFor(owner: RuntimeClass, count: number): Fn | null {
  const plan = planConstruction(owner, undefined);
  if (!plan.sharesArguments || count > MOST_ARGUMENTS) return null;
  const program = new Program();
  const { building, live } = owner.objects;
  const end = js`if (link.stage === ${program.constant(building)}) link.stage = ${program.constant(live)};`;
  return generateBuilder(program, plan, count, { around: (_, body) => body, end });
}

/** The array keeps the class from taking the variable's name, which stack traces would show. */
function writeClass(program: Program): Template {
  const names = commas(argumentNames(MOST_ARGUMENTS));
  return program.template(
    [js`owner, builders, makeBuilder, start`],
    js`const [Class] = [class {
      constructor(${names}) {
        const { stage } = owner.link;
        if (new.target === Class && ${program.constant(named)}.call === undefined && stage === stage.side.live) {
          let build = builders[arguments.length];
          if (build === undefined) build = makeBuilder(arguments.length);
          if (build !== null) { build(this, ${names}); return; }
        }
        start(this, new.target, ${program.constant(listOf)}(...arguments));
      }
    }];
    return Class;`,
  );
}

/** For the production build. */
export function generateClass(
  owner: RuntimeClass,
  start: (handle: Bag, newTarget: Bag, args: unknown[]) => void,
): Bag | undefined {
  const builders: (Fn | null)[] = [];
  const isDue = fromSecondCall();
  const makeBuilder = (count: number): Fn | null => {
    if (isDue()) builders[count] = tryGenerating(() => builderFor(owner, count)) ?? null;
    return builders[count] ?? null;
  };
  const Class = tryGenerating(() => templateFor('class', writeClass)(owner, builders, makeBuilder, start));
  return Class && Object.defineProperty(Class, 'length', { value: 0 });
}
