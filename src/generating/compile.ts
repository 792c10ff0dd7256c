// Text becomes a function here and nowhere else. What V8 learns about one such function must stay its own.
import type { Bag, Fn } from '../language/values.ts';
import { GENERATED } from '../wrapping/frames.ts';

interface Script {
  runInThisContext(): Fn;
}

/** Each call of the result makes the function anew. */
type Compile = (source: string) => () => Fn;

const MOST_SCRIPTS = 1000;

/** Each run of a script shares its bytecode with the others, and nothing else: so a text is compiled only once. */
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

/** Functions from equal texts would share all that V8 learns, so each text is numbered. */
const compileAnew: Compile = (source) => () =>
  new Function(`return ${source}\n//# sourceURL=${GENERATED}-${++compiled}`)();

function scriptCompiler(process: Bag): Compile | undefined {
  try {
    const compile = compileOnce(process.getBuiltinModule('node:vm').Script);
    // A script runs in the main realm, which under Jest is not this one.
    return compile('(function () {})')() instanceof Function ? compile : undefined;
  } catch {
    return undefined; // before Node 20.16, or a runtime whose `vm` is a stub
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
 * Generating costs as much as a thousand calls, and much is called just once. So what can wait asks the result, which
 * is false the first time, unless the tests want first calls generated too.
 */
export function fromSecondCall(): () => boolean {
  let hasBeenCalled = Symbol.for('class-contract.generateAtOnce') in globalThis;
  return () => {
    const isDue = hasBeenCalled;
    hasBeenCalled = true;
    return isDue;
  };
}

let chosen: Compile | null | undefined;

export function canGenerate(): boolean {
  if (chosen === undefined) chosen = chooseCompiler();
  return chosen !== null;
}

/** `source` is a function expression. Only where `canGenerate`. */
export const compile: Compile = (source) => (chosen as Compile)(source);
