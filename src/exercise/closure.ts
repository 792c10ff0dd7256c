// Reads the variables that a function closes over. Only a debugger can do that, so this asks Node's inspector, through a
// session inside this process. No port is opened.
import type { Bag, Fn } from '../language/values.ts';

/** The inspector finds an object only by evaluating an expression, so the function is briefly put in this global. */
const HANDOVER = 'class-contract.closure';

function askInspector(process: Bag, fn: Fn): Bag[] {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  // The inspector evaluates in the main realm, which under Jest is not the realm of this module.
  const mainGlobal: Bag = process.getBuiltinModule('node:vm').runInThisContext('globalThis');
  /** A session within one thread has answered by the time that `post` returns. */
  const ask = (method: string, parameters: object): Bag => {
    let answer: Bag = {};
    session.post(`Runtime.${method}`, parameters, (_error: unknown, result: Bag) => {
      answer = result;
    });
    return answer;
  };
  const handover = { fn, scopes: [] as { description: string; object: Bag }[] };
  const expression = `globalThis[Symbol.for('${HANDOVER}')]`;
  session.connect();
  try {
    mainGlobal[Symbol.for(HANDOVER)] = handover;
    const { objectId } = ask('evaluate', { expression: `${expression}.fn` }).result;
    const { internalProperties } = ask('getProperties', { objectId, ownProperties: true });
    const scopes = internalProperties.find(({ name }: Bag) => name === '[[Scopes]]').value;
    ask('callFunctionOn', {
      objectId: scopes.objectId,
      functionDeclaration: `function () { ${expression}.scopes = this; }`,
    });
    return Array.from(handover.scopes, ({ object }) => object);
  } finally {
    delete mainGlobal[Symbol.for(HANDOVER)];
    session.disconnect();
  }
}

/** The scopes around `fn`, innermost first, each as an object of its variables. Outside Node, only the global one. */
export function scopesAround(fn: Fn): Bag[] {
  const { process, Deno, Bun } = globalThis as Bag;
  // Deno would ask its user for a permission, and Bun's inspector is not V8's.
  if (Deno || Bun || !process?.versions?.node) return [globalThis];
  try {
    return askInspector(process, fn);
  } catch {
    // Node is older than 20.16 or forbids the inspector, or the function is native or bound.
    return [globalThis];
  }
}
