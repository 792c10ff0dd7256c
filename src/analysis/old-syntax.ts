// The parts of an old expression, as a condition's text gives them.
import type { Root } from '../reading/names.ts';
import type { BinaryOperator, UnaryOperator } from '../reading/operators.ts';

/** One step of an old expression. `?.` is read as `.`, and a literal index as a property. */
export type OldStep =
  | { readonly kind: 'property'; readonly key: string }
  | { readonly kind: 'index'; readonly operand: Operand }
  /** For `[name](...)`, `key` is empty and `computedKey` gives the name. */
  | {
      readonly kind: 'call';
      readonly key: string;
      readonly operands: readonly Operand[];
      readonly computedKey?: Operand;
    };

/** An index or an argument. */
export type Operand =
  /** It cannot be worked out before the call. One that `isOuterName`, such as `LIMIT`, is likely to stay the same. */
  | { readonly kind: 'later'; readonly isOuterName: boolean }
  /** A method of a string or a number, as in `name.trim()`. */
  | { readonly kind: 'method'; readonly holder: Operand; readonly key: string; readonly operands: readonly Operand[] }
  | { readonly kind: 'literal'; readonly value: string | number | bigint | boolean | null | undefined }
  /** A parameter without a default, or `this`, and properties and indexes on it. Never a call. */
  | { readonly kind: 'path'; readonly root: Root; readonly steps: readonly OldStep[] }
  /** Another old expression, with no further steps. It is the same object as in `OldFacts.expressions`. */
  | { readonly kind: 'old'; readonly expression: OldExpression }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Operand }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Operand; readonly right: Operand };

/**
 * What a condition wants with an object, and with its elements:
 * - `identity`: only which objects they are, and how many. `content`: only what the elements hold.
 * - `measure`: what a helper makes of it alone, which is likely to rest on content. `any`: the text does not tell.
 */
export type Interest = 'identity' | 'content' | 'measure' | 'any';

/** `old(root)`, and the chain that follows it. */
export interface OldExpression {
  /** `'old'`, or an unknown free function whose result is read from, and which may be `old` under another name. */
  readonly callee: string;
  readonly root: Root;
  /** The steps of the chain, as far as the text shows their keys. A call with a `later` operand is the last. */
  readonly steps: readonly OldStep[];
  /** For the root and then for each step: what the condition wants with its value. */
  readonly interests: readonly Interest[];
  /** For each step: whether `callee` is minified, and the condition reads the same path on the present value too. */
  readonly isMirrored: readonly boolean[];
  /** Every run in which the condition holds evaluates this expression: no guard stands before it. */
  readonly isReached: boolean;
  /** The text of the chain with the first `count` of its steps. */
  textOf(count: number): string;
}

/** The mistake `old(self.items)`, with `root` `'self'` and `path` `'.items'`. `root` is absent for other forms. */
export interface Slip {
  readonly root: string | undefined;
  readonly path: string;
}

/** `f(root.keys)`, which is a slip if `f` is `old` under another name. */
export interface PossibleSlip {
  readonly root: Root;
  readonly keys: string[];
  /** The root as it is written. */
  readonly name: string;
}

/** Stands for `self` where the index of an argument is expected. */
export const SELF = -1;
