// What is running now: bodies, whose calls are checked, or a condition, whose calls are not.
import { AFTER_CALL, type Answerer, current } from '../dsl/queries.ts';
import { outsideCondition } from '../errors/usage.ts';

export const running = {
  /** How many checked bodies are on the stack. */
  depth: 0,
  /** How many items of `busy` count. */
  busyCount: 0,
};

/** What the bodies on the stack are in the middle of changing. Indexed by hand, since `push` may have a contract. */
export const busy: unknown[] = [];

export function isBusy(subject: unknown): boolean {
  for (let index = running.busyCount - 1; index >= 0; index--) if (busy[index] === subject) return true;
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
