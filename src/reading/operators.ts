// JavaScript's operators as functions, for evaluating parts of a syntax tree.
import { isReference } from '../language/values.ts';

export type UnaryOperator = '-' | '+' | '~' | '!';
export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^' | '<<' | '>>' | '>>>';

// Typed for numbers, and right for every primitive.
export const UNARY: Record<UnaryOperator, (operand: number) => unknown> = {
  '-': (a) => -a,
  '+': (a) => +a,
  '~': (a) => ~a,
  '!': (a) => !a,
};

export const BINARY: Record<BinaryOperator, (left: number, right: number) => unknown> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
};

/** Throws for an object, since converting one would run its `valueOf` or `toString`. */
export function primitive(value: unknown): number {
  if (isReference(value)) throw new TypeError('not a primitive');
  return value as number;
}
