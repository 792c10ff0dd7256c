import { productionGenerator } from './generating/for-production.ts';
import { undoOf } from './language/undo.ts';
import { contractFor } from './objects/contract.ts';
import { slotStorage } from './objects/storage.ts';
import type { Contract } from './types/kit.ts';
import type { CheckFunction } from './types/switches.ts';

export { atomically } from './objects/atomically.ts';
export { clone } from './objects/clone.ts';
export { constructed, ensures, func, invariant, protocol, requires, retrofit, throws } from './ordinary/unchecked.ts';
export * from './shared.ts';

/** Builds a class whose state no outsider can reach. In this build no condition runs. */
export const contract: Contract = /* @__PURE__ */ contractFor({ storage: slotStorage, generator: productionGenerator });

/** In this build, does nothing. */
export const check: CheckFunction = () => undoOf();

/** In this build, does nothing. */
export function assert(_condition: unknown, _message?: string): asserts _condition {}
