// Handles `old(self).contains(item)` where the query runs after the call, and the call changed `item`. The copy of
// `self` holds the earlier copy of `item`, so a search for the live one would find nothing.
import { methodNamed } from '../analysis/built-ins.ts';
import { valuesAt } from '../analysis/live.ts';
import { memberOf } from '../analysis/members.ts';
import { provenanceOf } from '../analysis/provenance.ts';
import { declaringName } from '../analysis/resolve.ts';
import { getOrMake } from '../language/tables.ts';
import { isObject } from '../language/values.ts';
import { SavedState } from '../objects/saved.ts';
import { read } from '../reading/reading.ts';
import { accessOn, isCalled, type Node } from '../reading/tree.ts';
import type { EarlierState } from './earlier.ts';
import { onlyCompares } from './queries.ts';

interface ArgumentUses {
  /** The arguments, and the parts of them, that the query compares or hands on. */
  readonly whole: unknown[];
  /** Whether the query reads a property of an argument. */
  readonly readsParts: boolean;
}

function usesOf(holder: object, key: PropertyKey, args: readonly unknown[]): ArgumentUses {
  const { body, takesSelf = false } = memberOf(holder, key) ?? {};
  const reading = body && read(body);
  const syntax = reading?.syntax;
  if (!reading || !syntax) return { whole: [...args], readsParts: false };
  const source = { syntax, selfAt: takesSelf ? 0 : undefined, argumentsAt: Number(takesSelf) };
  const isEnd = (node: Node): boolean =>
    !accessOn(node) && !isCalled(node) && (node.type !== 'Identifier' || declaringName(syntax, node) !== node);
  const paths = reading.nodes.flatMap((node) => (isEnd(node) && provenanceOf(source, node)) || []);
  const ofArguments = paths.filter(({ root }) => typeof root === 'number');
  return {
    whole: ofArguments.flatMap((path) => valuesAt(path, { self: holder, args }).map(({ value }) => value)),
    readsParts: ofArguments.some(({ steps }) => steps.length > 0),
  };
}

export class HeldArguments {
  readonly #past: EarlierState;
  readonly #contents = new Map<object, SavedState>();

  constructor(past: EarlierState) {
    this.#past = past;
  }

  #holds(copy: object, value: unknown): boolean {
    const contents = getOrMake(this.#contents, copy, () => {
      const walk = new SavedState();
      walk.add(copy);
      return walk;
    });
    return contents.placeOf(value) >= 0;
  }

  /** The changed objects among `args` and their parts that the query may look for, and of which `copy` holds a copy. */
  missedBy(copy: object, key: PropertyKey, args: readonly unknown[]): unknown[] {
    if (!args.some(isObject)) return [];
    const past = this.#past;
    const isMissed = (value: unknown): boolean =>
      isObject(value) && past.recall(value) !== value && this.#holds(copy, past.recall(value));
    return usesOf(copy, key, args).whole.filter(isMissed);
  }

  /**
   * `args`, with each changed object that the query looks for replaced by its earlier copy. Undefined where that could
   * be wrong: the query may read the object's present content too, or looks for a part of an argument, or a Set or a
   * Map in `copy` holds the live object.
   */
  adapted(copy: object, key: PropertyKey, args: unknown[]): unknown[] | undefined {
    const missed = this.missedBy(copy, key, args);
    if (missed.length === 0) return args;
    const isLookUp = !!methodNamed(String(key)).seeks && !usesOf(copy, key, args).readsParts;
    const canAdapt = missed.every((each) => args.includes(each) && !this.#holds(copy, each));
    if (!canAdapt || !(isLookUp || onlyCompares(copy, key))) return undefined;
    return args.map((each) => (missed.includes(each) ? this.#past.recall(each) : each));
  }
}
