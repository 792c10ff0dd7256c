// What a function's text says of it.

/**
 * The position of a plain parameter that is never reassigned (0 is `self`, where conditions take it); the function's
 * own `this`; or `'none'` in `old()`.
 */
export type Root = number | 'this' | 'none';

/** `?.` is read as `.`, and a literal index as a property. */
export type Step =
  | { readonly kind: 'property'; readonly key: string }
  | { readonly kind: 'index'; readonly operand: Operand }
  | { readonly kind: 'call'; readonly key: string; readonly operands: readonly Operand[] };

export type UnaryOperator = '-' | '+' | '~' | '!';
export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^' | '<<' | '>>' | '>>>';

/** An index or an argument that can be worked out before the call. */
export type Operand =
  | { readonly kind: 'literal'; readonly value: string | number | bigint | boolean | null | undefined }
  /** A parameter without a default, or `this`, and properties and indexes on it. Never a call. */
  | { readonly kind: 'path'; readonly root: Root; readonly steps: readonly Step[] }
  /** One that is covered to its end. The very object that `oldExpressions` lists, and earlier in that list. */
  | { readonly kind: 'old'; readonly expression: OldExpression }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Operand }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Operand; readonly right: Operand };

/** `old(root)`, and the chain that follows it. */
export interface OldExpression {
  /** `'old'`, or an unknown free function whose result is read from, and which may be `old` under another name. */
  readonly callee: string;
  readonly root: Root;
  /** The longest start of the chain that can be evaluated before the call. */
  readonly steps: readonly Step[];
  /** The chain goes on with a call of this method that cannot, such as `every(callback)`. */
  readonly method?: string;
  /** Not behind `&&`, `||`, `??`, `?:`, `?.`, `if`, a loop or an early return, nor in an inner function. */
  readonly isAlwaysReached: boolean;
  /** Up to the last of `steps`. Worked out when it is read. */
  readonly text: string;
}

export interface Parameter {
  /** Absent for a destructuring pattern. */
  readonly name: string | undefined;
  readonly text: string;
  readonly isRest: boolean;
  readonly hasDefault: boolean;
  /** The default is an array literal, an object literal or a `new`, and so is made afresh for each call. */
  readonly hasFreshDefault: boolean;
}

/** `old(root.path)`. The root is absent where the slip has no such simple form. */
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

export const SELF = -1;
