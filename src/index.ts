import { classChecker } from './checks/class-checker.ts';
import { contractFor } from './objects/contract.ts';
import { weakStorage } from './objects/storage.ts';
import type { Contract } from './types/kit.ts';

export { assert } from './checks/assert.ts';
export { check } from './checks/check.ts';
export { ensures, requires } from './retrofit/decorators.ts';
export { func } from './retrofit/func.ts';
export { invariant } from './retrofit/invariant.ts';
export { retrofit } from './retrofit/retrofit.ts';
export * from './shared.ts';

/** Builds a class whose state no outsider can reach, and whose clauses are inherited and enforced. */
export const contract: Contract = /* @__PURE__ */ contractFor({ storage: weakStorage, checker: classChecker });
