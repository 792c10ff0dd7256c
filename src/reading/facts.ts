export type { BinaryOperator } from './operators.ts';
