// Where the values of each argument come from: an arbitrary that the user gave, or else a type in `takes`.

import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { resultMatcher } from '../checks/types.ts';
import { splitRest } from '../dsl/type-terms.ts';
import { type Fn, isClass, isFunction, isReference } from '../language/values.ts';
import type { MaybeType } from '../types/terms.ts';
import { disown } from '../wrapping/relay.ts';
import type { Constants, ConstantsFor } from './constants.ts';
import type { Arbitrary, FastCheck } from './fast-check.ts';
import type { JsonSchema } from './json-keywords.ts';
import { describesValues, fromJsonSchema } from './json-schema.ts';
import type { Move } from './moves.ts';
import { anyPrimitive, builtIns, mixture } from './primitives.ts';

/** Where the values for one parameter come from. */
export interface ArgumentSource {
  readonly arbitrary: Arbitrary;
  /** Whether the user gave the arbitrary. Then all its values are passed; ours are passed only if `accepts` agrees. */
  readonly isGiven: boolean;
  /** Whether its type is a class, a predicate or the like, which does not say what its values look like. */
  readonly isOpaque: boolean;
  /** The class whose instances it takes, if it is one. */
  readonly class?: Fn | undefined;
  /** Whether it is left out when it is `undefined` and last. */
  readonly isOptional: boolean;
  accepts(value: unknown): boolean;
}

/** One way to call a move. */
export interface Signature {
  readonly parameters: ArgumentSource[];
  readonly rest?: ArgumentSource;
}

/**
 * A parameter with the user's own arbitrary. That may stand for an unwritten precondition, so a value from elsewhere is
 * accepted only if the arbitrary could have made it.
 */
const givenParameter = (arbitrary: Arbitrary): ArgumentSource => ({
  arbitrary,
  isGiven: true,
  isOpaque: false,
  isOptional: false,
  accepts: (value) => !isReference(value) && arbitrary.canShrinkWithoutContext(value),
});

function jsonSchemaOf(term: unknown): JsonSchema | undefined {
  const converter = (term as Partial<StandardJSONSchemaV1>)['~standard']?.jsonSchema;
  // Without the second set of options, Zod and Valibot refuse a whole schema for one part that JSON cannot express.
  for (const libraryOptions of [undefined, { unrepresentable: 'any', errorMode: 'ignore' }]) {
    try {
      const schema = converter?.input({ target: 'draft-2020-12', libraryOptions });
      return schema && describesValues(schema) ? schema : undefined;
    } catch {
      // A schema that cannot be converted is treated as a predicate.
    }
  }
  return undefined;
}

function acceptorOf(term: unknown): ArgumentSource['accepts'] {
  const matcher = resultMatcher([term]);
  return (value) => {
    try {
      const mismatch = matcher(value);
      // An async type cannot answer now. The value is let through, so that the call itself reports the problem.
      if (mismatch?.pending) disown(mismatch.pending);
      return !mismatch || !!mismatch.pending;
    } catch {
      return false;
    }
  };
}

function typedParameter(fc: FastCheck, term: unknown, constants: Constants): ArgumentSource {
  const inner = (term as Partial<MaybeType>)['~maybe'];
  const accepts = acceptorOf(term);
  const orAbsent = (values: Arbitrary): Arbitrary => mixture(fc, [1, fc.constant(undefined)], [3, values]);
  if (inner) {
    const parameter = typedParameter(fc, inner, constants);
    return { ...parameter, arbitrary: orAbsent(parameter.arbitrary), isOptional: true, accepts };
  }
  const schema = jsonSchemaOf(term);
  const described = schema ? fromJsonSchema(fc, schema, constants) : builtIns(fc, constants).get(term);
  // JSON has no `undefined`, so the JSON Schema of an optional type does not show that it is one.
  const arbitrary = described && accepts(undefined) ? orAbsent(described) : (described ?? anyPrimitive(fc, constants));
  const Class = isFunction(term) && !('~standard' in term) && isClass(term) ? term : undefined;
  return { arbitrary, isGiven: false, isOpaque: !described, class: Class, isOptional: false, accepts };
}

/** At least one signature. Each `takes` gives one, since a subclass's `takes` is an alternative to its ancestors'. */
export function signaturesOf(fc: FastCheck, move: Move, constantsFor: ConstantsFor): Signature[] {
  const { given, takes } = move;
  // A function in `args` gives its arbitraries only when the call is about to be made.
  if (isFunction(given)) return [{ parameters: [] }];
  if (given || takes.length === 0) return [{ parameters: ((given ?? []) as Arbitrary[]).map(givenParameter) }];
  const constants = constantsFor(move.code);
  return takes.map((terms) => {
    const [fixed, rest] = splitRest(terms);
    const parameters = fixed.map((term) => typedParameter(fc, term, constants));
    return { parameters, ...(rest && { rest: typedParameter(fc, rest, constants) }) };
  });
}
