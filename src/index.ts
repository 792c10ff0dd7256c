import { classChecker } from './checks/class-checker.ts';
import { checkedGenerator } from './generating/for-checks.ts';
import { contractFor } from './objects/contract.ts';
import { weakStorage } from './objects/storage.ts';
import type { Contract } from './types/kit.ts';

export { assert } from './checks/assert.ts';
export { check } from './checks/check.ts';
export { atomically, clone } from './checks/copies.ts';
export { constructed } from './ordinary/constructed.ts';
export { ensures, requires, throws } from './ordinary/decorators.ts';
export { func } from './ordinary/func.ts';
export { invariant } from './ordinary/invariant.ts';
export { protocol, retrofit } from './ordinary/retrofit.ts';
export * from './shared.ts';

/** Builds a class whose state no outsider can reach, and whose clauses are inherited and enforced. */
export const contract: Contract = /* @__PURE__ */ contractFor({
  storage: weakStorage,
  checker: classChecker,
  generator: checkedGenerator,
});
