// Warns, as it loads, when `import` and `require` have each made a copy of this version of the package.
// Node gives both the same copy, but tsx and Jest keep their own modules for `require`. Two versions may live side by side.
import type { Bag } from '../language/values.ts';
import { warn } from './warn.ts';

/** The build puts the version from package.json in its place. */
declare const PACKAGE_VERSION: string;

// Only a module that was loaded as CommonJS has a `__filename`. In a bundle it names the bundle.
const isRequired = typeof __filename === 'string' && /loaded-twice\.c?js$/.test(__filename);

const key = Symbol.for(`class-contract.loaders@${PACKAGE_VERSION}`);
const loaders: Set<string> = (globalThis as Bag)[key] ?? new Set();
const loader = isRequired ? 'require' : 'import';

if (loaders.size === 1 && !loaders.has(loader)) {
  warn(
    'the package has been loaded twice, once by import and once by require, which tsx and Jest keep apart. ' +
      'Neither copy knows the classes or the switches of the other. Load it in one way only, or compile and run with node.',
  );
}
// A hardened global object takes no new property, and then there is no warning.
Reflect.defineProperty(globalThis, key, { value: loaders.add(loader), configurable: true });
