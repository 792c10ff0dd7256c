// The usual `new` of a class that has nothing to check, as code.
import type { Bag, Fn } from '../language/values.ts';
import { named, planConstruction } from '../objects/construct.ts';
import { unwind } from '../objects/destroy.ts';
import type { RuntimeClass } from '../objects/runtime.ts';
import { argumentNames, canGenerate, commas, js, Program } from './code.ts';
import { usualAllocators } from './sides.ts';

const MOST_ARGUMENTS = 6;

/** Takes the handle and `count` arguments. `null`, where the steps get other arguments than the call's. */
function builderFor(owner: RuntimeClass, count: number): Fn | null {
  const { steps, sharesArguments } = planConstruction(owner, undefined);
  if (!sharesArguments || count > MOST_ARGUMENTS) return null;
  const program = new Program();
  const { objects } = owner;
  const names = argumentNames(count);
  return program.run(js`return function construct(${commas([js`handle`, ...names])}) {
    const link = ${program.constant(usualAllocators.get(objects))}(handle, undefined), self = link.self;
    let finishedClasses = 0;
    try {
      ${steps.map(({ body, rank }) => js`finishedClasses = ${rank}; ${program.constant(body)}(${commas([js`self`, ...names])});`)}
    } catch (error) {
      ${program.constant(unwind)}(link, finishedClasses);
      throw error;
    }
    if (link.stage === ${program.constant(objects.building)}) link.stage = ${program.constant(objects.live)};
  };`);
}

export function generateClass(
  owner: RuntimeClass,
  start: (handle: Bag, newTarget: Bag, args: unknown[]) => void,
): Bag | undefined {
  if (!canGenerate()) return undefined;
  const program = new Program();
  const builders: (Fn | null)[] = [];
  const makeBuilder = (count: number): Fn | null => {
    builders[count] = builderFor(owner, count);
    return builders[count];
  };
  const names = commas(argumentNames(MOST_ARGUMENTS));
  const Class = program.run(js`const Class = class {
      constructor(${names}) {
        const { stage } = ${program.constant(owner)}.link;
        if (new.target === Class && ${program.constant(named)}.call === undefined && stage === stage.side.live) {
          let build = ${program.constant(builders)}[arguments.length];
          if (build === undefined) build = ${program.constant(makeBuilder)}(arguments.length);
          if (build !== null) { build(this, ${names}); return; }
        }
        ${program.constant((handle: Bag, newTarget: Bag, ...args: unknown[]) => start(handle, newTarget, args))}(this, new.target, ...arguments);
      }
    };
    return Class;`);
  return Object.defineProperty(Class, 'length', { value: 0 });
}
