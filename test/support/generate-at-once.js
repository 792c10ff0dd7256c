// A member's first call normally goes the general way, and most tests make few calls.
globalThis[Symbol.for('class-contract.generateAtOnce')] = true;
