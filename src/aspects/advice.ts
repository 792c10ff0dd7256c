// Whatever form advice is given in, it runs as a flat list of objects with hooks.

import { wrongArgument } from '../errors/usage.ts';
import { type Bag, type Fn, isFunction, isObject } from '../language/values.ts';
import type { ObjectAdvice } from '../types/aspect.ts';
import type { AdvisedCall } from './advised.ts';
import { runGeneratorAdvice } from './generator-advice.ts';

const HOOKS = ['before', 'around', 'after', 'error', 'finally'];

const isGeneratorFunction = (value: unknown): value is Fn =>
  isFunction(value) && (value as Bag)[Symbol.toStringTag] === 'GeneratorFunction';

function hasHooks(advice: unknown): advice is ObjectAdvice {
  return (
    isObject(advice) &&
    HOOKS.some((hook) => advice[hook]) &&
    HOOKS.every((hook) => advice[hook] === undefined || isFunction(advice[hook]))
  );
}

export function listOf(fn: string, advice: unknown): ObjectAdvice[] {
  if (Array.isArray(advice)) return advice.flatMap((each) => listOf(fn, each));
  if (isGeneratorFunction(advice)) return [{ around: (call) => runGeneratorAdvice(advice(call), call as AdvisedCall) }];
  if (hasHooks(advice)) return [advice];
  throw wrongArgument(
    fn,
    `advice: an object with any of ${HOOKS.join(', ')}, a synchronous generator function, or an array`,
  );
}
