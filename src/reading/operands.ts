// The values of an old expression's indexes and arguments.
import { type Bag, isReference } from '../language/values.ts';
import type { BinaryOperator, OldExpression, Operand, Root, UnaryOperator } from './facts.ts';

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

/** A path that meets `null` or `undefined` gives `undefined`, as `?.` does. An object in arithmetic or as an index throws. */
export function evaluateOperand(
  operand: Operand,
  valueOfRoot: (root: Root) => unknown,
  valueOfOld: (expression: OldExpression) => unknown,
): unknown {
  switch (operand.kind) {
    case 'literal':
      return operand.value;
    case 'old':
      return valueOfOld(operand.expression);
    case 'unary':
      return UNARY[operand.operator](primitive(evaluateOperand(operand.operand, valueOfRoot, valueOfOld)));
    case 'binary':
      return BINARY[operand.operator](
        primitive(evaluateOperand(operand.left, valueOfRoot, valueOfOld)),
        primitive(evaluateOperand(operand.right, valueOfRoot, valueOfOld)),
      );
    case 'path': {
      let value = valueOfRoot(operand.root);
      for (const step of operand.steps) {
        if (value === undefined || value === null) return undefined;
        const key =
          step.kind === 'index' ? primitive(evaluateOperand(step.operand, valueOfRoot, valueOfOld)) : step.key;
        value = (value as Bag)[key];
      }
      return value;
    }
  }
}
