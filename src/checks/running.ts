// What is running now: bodies, whose calls are checked, or a condition, whose calls are not.
import { AFTER_CALL, type Answerer, current } from '../dsl/queries.ts';
import { outsideCondition } from '../errors/usage.ts';

/** How many checked bodies are on the stack. It is counted down in place: after a stack overflow, a call could fail. */
export const running = { depth: 0 };

/** By depth, what each of those bodies is in the middle of changing, if anything. */
export const busy: unknown[] = [];

export function isBusy(subject: unknown): boolean {
  for (let depth = running.depth - 1; depth >= 0; depth--) if (busy[depth] === subject) return true;
  return false;
}

export const isConditionRunning = (): boolean => current.answerer !== undefined;

const refuse = (query: string, where: string) => (): never => {
  throw outsideCondition(query, where);
};

/** For a condition that belongs to no call. */
const NO_CALL: Answerer = {
  old: /* @__PURE__ */ refuse('old', AFTER_CALL),
  value: /* @__PURE__ */ refuse('value', AFTER_CALL),
  callstate: /* @__PURE__ */ refuse('callstate', 'a condition'),
};

export function unchecked<T>(action: () => T): T {
  const outer = current.answerer;
  current.answerer = NO_CALL;
  try {
    return action();
  } finally {
    current.answerer = outer;
  }
}
