// A condition's old expressions as a tree. Those that start alike share their first steps.
import { type OldExpression, type Operand, type Root, SELF, type Step } from '../reading/facts.ts';

/** What a condition is about. */
export interface Scope {
  readonly self: unknown;
  readonly args: readonly unknown[];
}

export type ReadStep =
  | Exclude<Step, { kind: 'property' }>
  | { readonly kind: 'property'; readonly key: PropertyKey }
  | { readonly kind: 'root'; readonly argument: number };

/** One step of an old expression. */
export interface Read {
  /** Its place in `Reads.all`, which is the order of evaluation. */
  readonly index: number;
  readonly holder: Read | undefined;
  readonly step: ReadStep;
  readonly parts: Read[];
  /** The expression, for warnings. */
  text: string;
  isWanted: boolean;
  /** The value itself is used, and not only its parts. */
  isWhole: boolean;
  isAlwaysReached: boolean;
  /** False where the text has a function that may be `old` under another name. */
  isCertain: boolean;
  /** Another read waits for its value, or for that of one of its parts. */
  isOperand: boolean;
}

export const operandsOf = (step: ReadStep): readonly Operand[] =>
  step.kind === 'call' ? step.operands : step.kind === 'index' ? [step.operand] : [];

function leavesOf(operand: Operand): Operand[] {
  if (operand.kind === 'unary') return leavesOf(operand.operand);
  if (operand.kind === 'binary') return [...leavesOf(operand.left), ...leavesOf(operand.right)];
  return operand.kind === 'path' ? [operand, ...operand.steps.flatMap(operandsOf).flatMap(leavesOf)] : [operand];
}

function isSameData(one: unknown, other: unknown): boolean {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return Object.is(one, other);
  const [ones, others] = [Object.values(one), Object.values(other)];
  return ones.length === others.length && ones.every((part, at) => isSameData(part, others[at]));
}

export class Reads {
  readonly all: Read[] = [];
  readonly self: Read;
  /** The reads whose operands are parts of the present `self`, which the call is likely to change. */
  readonly onPresentState = new Set<Read>();
  readonly #ends = new Map<OldExpression, Read>();
  readonly #argumentOf: (root: Root) => number | undefined;

  constructor(argumentOf: (root: Root) => number | undefined) {
    this.#argumentOf = argumentOf;
    this.self = this.#add(undefined, { kind: 'root', argument: SELF }, 'old(self)');
  }

  #add(holder: Read | undefined, step: ReadStep, text: string): Read {
    const flags = { isWanted: !!holder, isWhole: false, isAlwaysReached: false, isCertain: false, isOperand: false };
    const read: Read = { index: this.all.length, holder, step, parts: [], text, ...flags };
    this.all.push(read);
    holder?.parts.push(read);
    return read;
  }

  /** `old` of `SELF` or of an argument. */
  root(argument: number): Read {
    const found = this.all.find(({ step }) => step.kind === 'root' && step.argument === argument);
    return found ?? this.#add(undefined, { kind: 'root', argument }, `old() of argument ${argument + 1}`);
  }

  part(holder: Read, step: ReadStep, text: string): Read {
    return holder.parts.find((each) => isSameData(each.step, step)) ?? this.#add(holder, step, text);
  }

  /** The last step of an expression that has been added. */
  endOf(expression: OldExpression): Read | undefined {
    return this.#ends.get(expression);
  }

  #addOperand(expression: OldExpression): void {
    this.add(expression);
    for (let read = this.endOf(expression); read; read = read.holder) read.isOperand = true;
  }

  add(expression: OldExpression): void {
    const { root, steps, text, callee, isAlwaysReached } = expression;
    const argument = this.#argumentOf(root);
    if (argument === undefined || this.#ends.has(expression)) return;
    let read = this.root(argument);
    read.isWanted = true;
    for (const step of steps) {
      const leaves = operandsOf(step).flatMap(leavesOf);
      for (const leaf of leaves) if (leaf.kind === 'old') this.#addOperand(leaf.expression);
      read = this.part(read, step, text);
      read.isAlwaysReached ||= isAlwaysReached;
      read.isCertain ||= callee === 'old';
      if (leaves.some((leaf) => leaf.kind === 'path' && this.#argumentOf(leaf.root) === SELF)) {
        this.onPresentState.add(read);
      }
    }
    read.isWhole = true;
    read.text = text;
    this.#ends.set(expression, read);
  }
}
