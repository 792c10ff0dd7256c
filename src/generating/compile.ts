// Text becomes a function here and nowhere else.
// V8 optimises a function for the objects that it has seen, so no two generated functions may share that record.
import type { Bag, Fn } from '../language/values.ts';
import { GENERATED } from '../wrapping/frames.ts';

interface Script {
  runInThisContext(): Fn;
}

/** Each call of the result makes the function anew. */
type Compile = (source: string) => () => Fn;

const MOST_SCRIPTS = 1000;

/** Two runs of a `vm.Script` share their bytecode but not V8's record, so each text needs compiling only once. */
function compileOnce(Script: new (source: string, options: object) => Script): Compile {
  const scripts = new Map<string, Script>();
  return (source) => {
    if (!scripts.has(source)) {
      if (scripts.size === MOST_SCRIPTS) scripts.clear();
      scripts.set(source, new Script(source, { filename: GENERATED }));
    }
    const script = scripts.get(source) as Script;
    return () => script.runInThisContext();
  };
}

let compiled = 0;

/** With `new Function`, equal texts would share V8's record, so a number makes each text differ. */
const compileAnew: Compile = (source) => () =>
  new Function(`return ${source}\n//# sourceURL=${GENERATED}-${++compiled}`)();

function scriptCompiler(process: Bag): Compile | undefined {
  try {
    const compile = compileOnce(process.getBuiltinModule('node:vm').Script);
    // A script runs in the main realm, which under Jest is not this one.
    return compile('(function () {})')() instanceof Function ? compile : undefined;
  } catch {
    return undefined; // Node before 20.16 has no `getBuiltinModule`, and some runtimes have only a stub for `vm`.
  }
}

/** A browser is never asked: even an attempt that is caught files a report under a Content Security Policy. */
function chooseCompiler(): Compile | null {
  const { process, Deno } = globalThis as Bag;
  const isPage = process?.type === 'renderer' || process?.type === 'worker' || !!process?.versions?.nw;
  if (isPage || !(Deno ?? process?.versions?.node)) return null;
  try {
    // A script would run even where code from strings is forbidden, so this is asked first.
    return compileAnew('() => true')()() === true ? (scriptCompiler(process) ?? compileAnew) : null;
  } catch {
    return null;
  }
}

/**
 * Gives a function that says whether it is time to generate: false at its first call, and true from then on. Generating
 * costs as much as a thousand calls, and much code is called just once. The tests can ask for true from the start.
 */
export function fromSecondCall(): () => boolean {
  let hasBeenCalled = Symbol.for('class-contract.generateAtOnce') in globalThis;
  return () => {
    const isDue = hasBeenCalled;
    hasBeenCalled = true;
    return isDue;
  };
}

/** It is `undefined` until it is first needed, and `null` where the runtime does not allow generation. */
let compiler: Compile | null | undefined;

/** Runs a step that hands text to the runtime. If the runtime refuses, nothing more is generated. */
function askRuntime<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    // A mistake in our own text must show, and a full stack says nothing about the next attempt.
    if (!(error instanceof SyntaxError || error instanceof RangeError)) compiler = null;
    throw error;
  }
}

/** `source` is a function expression. Call this, and its result, only inside `tryGenerating`. */
export const compile: Compile = (source) => {
  const make = askRuntime(() => (compiler as Compile)(source));
  return () => askRuntime(make);
};

/**
 * Gives what `generate` makes, or `undefined` where the general engine must serve. A runtime may begin to refuse at any
 * moment, as workerd does after start-up. So `generate` must change nothing until all its code has been compiled.
 */
export function tryGenerating<T>(generate: () => T): T | undefined {
  if (compiler === undefined) compiler = chooseCompiler();
  if (!compiler) return undefined;
  try {
    return generate();
  } catch (error) {
    const wasRefused = compiler === null;
    if (!wasRefused) throw error;
    return undefined;
  }
}
