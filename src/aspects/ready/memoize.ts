import { BOOLEAN, COUNT, checkedOptions, FUNCTION } from '../../errors/options.ts';
import { isIterator, isPromise } from '../../language/values.ts';
import type { Call, ObjectAdvice } from '../../types/aspect.ts';
import { follow } from '../../wrapping/relay.ts';
import { AdvisedCall } from '../advised.ts';
import { adopted, type ThenableOptions } from './thenables.ts';

/** The options of `memoize`. */
export interface MemoizeOptions extends ThenableOptions {
  /** How many results are kept, 1,000 by default. The least recently used goes first. */
  max?: number;
  /** For how many milliseconds a result is kept, from the call that made it; for ever by default. */
  ttl?: number;
  /** Stands in for the receiver and the arguments: calls of one function with the same key share a result. */
  key?: (call: Call) => unknown;
}

/** What `memoize` returns: advice, with its counts. */
export interface Memoize extends ObjectAdvice {
  /** Calls that were answered from the cache. */
  readonly hits: number;
  /** Calls that were not answered from the cache. */
  readonly misses: number;
  /** Results kept. */
  readonly size: number;
  /** Forgets the results and the counts. */
  clear(): void;
}

/** A tree with one level for each part of a key, so that parts are compared by identity and never turned into text. */
interface KeyNode {
  readonly parent: KeyNode | undefined;
  readonly part: unknown;
  readonly children: Map<unknown, KeyNode>;
}

interface Kept {
  readonly result: unknown;
  readonly expiresAt: number;
}

// Stands for -0 in a key: a Map treats -0 as 0, but the function may tell them apart.
const MINUS_ZERO = Symbol('-0');

/** Advice that remembers results. It keeps no error, no rejection, and no iterator, which its first user uses up. */
export function memoize(options: MemoizeOptions = {}): Memoize {
  const {
    max = 1000,
    ttl = Infinity,
    key,
    thenables = false,
  } = checkedOptions('memoize', options, {
    max: COUNT,
    ttl: [(value) => typeof value === 'number' && value > 0, 'milliseconds above 0'],
    key: FUNCTION,
    thenables: BOOLEAN,
  });
  // Reading the clock would be much of the cost of a hit.
  const now = ttl === Infinity ? () => 0 : () => Date.now();
  const root: KeyNode = { parent: undefined, part: undefined, children: new Map() };
  /** Least recently used first. */
  const results = new Map<KeyNode, Kept>();
  let hits = 0;
  let misses = 0;

  function childOf(parent: KeyNode, part: unknown): KeyNode {
    const child = parent.children.get(part) ?? { parent, part, children: new Map() };
    parent.children.set(part, child);
    return child;
  }

  function forget(node: KeyNode): void {
    results.delete(node);
    for (let at = node; at.parent && at.children.size === 0 && !results.has(at); at = at.parent)
      at.parent.children.delete(at.part);
  }

  function keep(parts: unknown[], result: unknown): unknown {
    if (isIterator(result)) return result;
    const node = parts.reduce(childOf, root);
    const dropAndRethrow = (error: unknown): never => {
      if (results.get(node)?.result === kept) forget(node);
      throw error;
    };
    const kept = isPromise(result) ? follow(result, (value) => value, dropAndRethrow) : result;
    results.delete(node);
    results.set(node, { result: kept, expiresAt: now() + ttl });
    if (results.size > max) forget(results.keys().next().value as KeyNode);
    return kept;
  }

  return {
    around(call) {
      const given = key ? [key(call)] : [call.self, ...call.args];
      const parts = [AdvisedCall.pointOf(call), ...given.map((part) => (Object.is(part, -0) ? MINUS_ZERO : part))];
      const node = parts.reduce<KeyNode | undefined>((at, part) => at?.children.get(part), root);
      const kept = node && results.get(node);
      if (!kept || now() >= kept.expiresAt) {
        misses++;
        return keep(parts, thenables ? adopted(call.proceed()) : call.proceed());
      }
      hits++;
      results.delete(node);
      results.set(node, kept);
      return kept.result;
    },
    get hits() {
      return hits;
    },
    get misses() {
      return misses;
    },
    get size() {
      for (const [node, { expiresAt }] of results) if (now() >= expiresAt) forget(node);
      return results.size;
    },
    clear() {
      root.children.clear();
      results.clear();
      hits = 0;
      misses = 0;
    },
  };
}
