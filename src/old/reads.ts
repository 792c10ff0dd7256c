// A condition's old expressions as a tree. Those that start alike share their first steps.
import { type Interest, type OldExpression, type OldStep, type Operand, SELF } from '../analysis/old-syntax.ts';
import { getOrMake } from '../language/tables.ts';
import { isMinifiedName, type Root } from '../reading/names.ts';

/** What a condition is about. */
export interface Scope {
  readonly self: unknown;
  readonly args: readonly unknown[];
}

export type ReadStep =
  | Exclude<OldStep, { kind: 'property' }>
  | { readonly kind: 'property'; readonly key: PropertyKey }
  | { readonly kind: 'root'; readonly argument: number };

/**
 * One step of an old expression. `old(self).items.length` has three: `old(self)`, `.items` and `.length`. The step
 * before a read is its `holder`, and the steps after it are its `parts`.
 */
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
  /** What the condition wants with this step's value; and what it wants with the holder's value by way of this step. */
  interest: Interest;
  interestInHolder: Interest;
  /** Every run in which the condition holds evaluates this step: no guard stands before it. */
  isReached: boolean;
  /** The name of the function that the expression starts with: `old`, or one that may be `old` under another name. */
  callee: string;
  /** Whether `callee` is known to be `old`. */
  isCertain: boolean;
  /** The condition reads the same path on the present value, so it runs the same getter in any case. */
  isMirrored: boolean;
  /**
   * Some call did not evaluate this step beforehand, as it might do harm and the condition was not known to want it.
   */
  wasWithheld: boolean;
  /** A run of the condition has asked for this step. */
  wasAskedFor: boolean;
  /** On a learned step such as `.at(10)`: the step in the text, `.at(LIMIT)`, that it was made from. */
  standsFor: ReadStep | undefined;
  /** A query that has been seen to give an iterator, a promise or a closure. */
  isLazy: boolean;
  /** Its value, or that of one of its parts, is an argument or an index in another old expression. */
  isOperand: boolean;
}

export const operandsOf = (step: ReadStep): readonly Operand[] =>
  step.kind === 'call' ? step.operands : step.kind === 'index' ? [step.operand] : [];

function leavesOf(operand: Operand): Operand[] {
  if (operand.kind === 'method') return [operand.holder, ...operand.operands].flatMap(leavesOf);
  if (operand.kind === 'unary') return leavesOf(operand.operand);
  if (operand.kind === 'binary') return [...leavesOf(operand.left), ...leavesOf(operand.right)];
  return operand.kind === 'path' ? [operand, ...operand.steps.flatMap(operandsOf).flatMap(leavesOf)] : [operand];
}

function isSameData(one: unknown, other: unknown): boolean {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return Object.is(one, other);
  const [ones, others] = [Object.values(one), Object.values(other)];
  return ones.length === others.length && ones.every((part, at) => isSameData(part, others[at]));
}

/** The interest that covers two uses of one value. */
const bothInterests = (one: Interest, other: Interest): Interest => (one === other ? one : 'any');

export class Reads {
  readonly all: Read[] = [];
  readonly self: Read;
  /** The reads whose operands are parts of the present `self`, which the call is likely to change. */
  readonly onPresentState = new Set<Read>();
  readonly #roots = new Map<number, Read>();
  readonly #ends = new Map<OldExpression, Read>();
  readonly #argumentOf: (root: Root) => number | undefined;

  constructor(argumentOf: (root: Root) => number | undefined) {
    this.#argumentOf = argumentOf;
    this.self = this.root(SELF);
  }

  #add(holder: Read | undefined, step: ReadStep, text: string): Read {
    const read: Read = {
      index: this.all.length,
      holder,
      step,
      parts: [],
      text,
      isWanted: !!holder,
      isWhole: false,
      interest: 'identity',
      interestInHolder: 'identity',
      isReached: false,
      callee: 'old',
      isCertain: false,
      isMirrored: false,
      wasWithheld: false,
      wasAskedFor: false,
      standsFor: undefined,
      isLazy: false,
      isOperand: false,
    };
    this.all.push(read);
    holder?.parts.push(read);
    return read;
  }

  /** `old` of `SELF` or of an argument. */
  root(argument: number): Read {
    const text = argument === SELF ? 'old(self)' : `old() of argument ${argument + 1}`;
    return getOrMake(this.#roots, argument, () => this.#add(undefined, { kind: 'root', argument }, text));
  }

  part(holder: Read, step: ReadStep, text: string): Read {
    return holder.parts.find((each) => isSameData(each.step, step)) ?? this.#add(holder, step, text);
  }

  /** The last step of an expression that has been added. */
  endOf(expression: OldExpression): Read | undefined {
    return this.#ends.get(expression);
  }

  /** Records that the condition asked `old` for `read`, which proves that a minified `callee` of `read` is `old`. */
  confirm(read: Read): void {
    read.wasAskedFor = true;
    for (let link: Read | undefined = read; link; link = link.holder) link.isCertain = true;
    if (isMinifiedName(read.callee)) for (const other of this.all) other.isCertain ||= other.callee === read.callee;
  }

  #addOperand(expression: OldExpression): void {
    this.add(expression);
    for (let read = this.endOf(expression); read; read = read.holder) read.isOperand = true;
  }

  add(expression: OldExpression): void {
    const { root, steps, callee, interests, isMirrored, isReached } = expression;
    const argument = this.#argumentOf(root);
    if (argument === undefined || this.#ends.has(expression)) return;
    let read = this.root(argument);
    read.isWanted = true;
    if (argument !== SELF) read.text = expression.textOf(0);
    for (const [at, step] of steps.entries()) {
      const computedKey = step.kind === 'call' && step.computedKey ? [step.computedKey] : [];
      const leaves = [...computedKey, ...operandsOf(step)].flatMap(leavesOf);
      for (const leaf of leaves) if (leaf.kind === 'old') this.#addOperand(leaf.expression);
      read = this.part(read, step, expression.textOf(at + 1));
      if (interests[at] !== 'identity') read.interestInHolder = 'any';
      read.isReached ||= isReached;
      read.isMirrored ||= !!isMirrored[at];
      read.callee = callee;
      read.isCertain ||= callee === 'old';
      if (leaves.some((leaf) => leaf.kind === 'path' && this.#argumentOf(leaf.root) === SELF)) {
        this.onPresentState.add(read);
      }
    }
    const interest = interests.at(-1) as Interest;
    read.interest = read.isWhole ? bothInterests(read.interest, interest) : interest;
    read.isWhole = true;
    this.#ends.set(expression, read);
  }
}
