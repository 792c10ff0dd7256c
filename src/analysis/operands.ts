// Evaluates an old expression's indexes and arguments before the call.

import { lookUp } from '../language/look-up.ts';
import { isNative } from '../language/values.ts';
import type { Root } from '../reading/names.ts';
import { BINARY, primitive, UNARY } from '../reading/operators.ts';
import type { OldExpression, Operand } from './old-syntax.ts';

/** Where the leaves of an operand get their values. Each throws where it has none. */
export interface OperandSource {
  root(root: Root): unknown;
  old(expression: OldExpression): unknown;
  property(holder: unknown, key: PropertyKey): unknown;
}

/**
 * A path that meets `null` or `undefined` gives `undefined`, as `?.` does. An object in arithmetic or as an index
 * throws.
 */
export function evaluateOperand(operand: Operand, source: OperandSource): unknown {
  const primitiveOf = (part: Operand): number => primitive(evaluateOperand(part, source));
  switch (operand.kind) {
    case 'later':
      throw new RangeError('not known yet');
    case 'literal':
      return operand.value;
    case 'old':
      return source.old(operand.expression);
    case 'method': {
      const holder = primitiveOf(operand.holder);
      const method = lookUp(holder, operand.key)?.descriptor.value;
      if (!isNative(method)) throw new RangeError('not known yet');
      return Reflect.apply(method, holder, operand.operands.map(primitiveOf));
    }
    case 'unary':
      return UNARY[operand.operator](primitiveOf(operand.operand));
    case 'binary':
      return BINARY[operand.operator](primitiveOf(operand.left), primitiveOf(operand.right));
    case 'path': {
      let value = source.root(operand.root);
      for (const step of operand.steps) {
        if (value === undefined || value === null) return undefined;
        value = source.property(value, step.kind === 'index' ? primitiveOf(step.operand) : step.key);
      }
      return value;
    }
  }
}
