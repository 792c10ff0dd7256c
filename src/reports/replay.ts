// Evaluates the parts of a failed condition again, from its syntax tree, so that a report can show their values.
import type { CallExpression, MemberExpression } from 'acorn';
import { effectsOf } from '../analysis/effects.ts';
import { type Meaning, resolve } from '../analysis/resolve.ts';
import { captureOf, testOf } from '../dsl/conditions.ts';
import { type Bag, type Fn, isAsync, isGenerator, isIterator, isReference } from '../language/values.ts';
import { handleFor } from '../objects/expose.ts';
import { freeCallee } from '../reading/names.ts';
import { BINARY, primitive, UNARY, type UnaryOperator } from '../reading/operators.ts';
import type { Syntax } from '../reading/parse.ts';
import { isReached } from '../reading/reach.ts';
import { type Reading, read } from '../reading/reading.ts';
import { keyOf, type Node } from '../reading/tree.ts';
import { disown } from '../wrapping/relay.ts';
import type { FailedCall, Failure } from './failure.ts';

/** `[value]`, or nothing where it cannot be had. */
export type Found = [unknown] | undefined;

/** A property that was read, or with `args` a method that was called. */
interface Evaluation {
  readonly holder: unknown;
  readonly key: PropertyKey;
  readonly args: unknown[] | undefined;
  found?: Found;
}

/** How many of a condition's parameters come before the call's arguments. */
export const leadingCount = ({ model }: FailedCall, { clause }: Failure): number =>
  Number(!!captureOf(clause.terms[0])) + Number(model.takesSelf);

const OPERATORS: Record<string, ((left: number, right: number) => unknown) | undefined> = {
  ...BINARY,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const goesOn = (operator: string, left: unknown): boolean =>
  operator === '??' ? left === undefined || left === null : !!left === (operator === '&&');

export class Replay {
  readonly reading: Reading;
  readonly syntax: Syntax;
  readonly #failure: Failure;
  /** What the condition was called with. */
  readonly #given: Found[];
  readonly #byNode = new Map<Node, Found>();
  /** The reads and calls made so far, so that one that the condition names twice runs only once. */
  readonly #steps: Evaluation[] = [];
  readonly #meaning: Meaning<[unknown]> = {
    expression: (node) => this.valueAt(node),
    parameter: (position) => (position < this.#given.length ? this.#given[position] : [undefined]),
    rest: (position) => [this.#given.slice(position).map((each) => each?.[0])],
    property: ([holder], key, place) => (key === undefined ? key : this.#step(holder, holder, key, undefined, place)),
    item: ([list], index, place) => (Array.isArray(list) ? this.#step(list, list, index, undefined, place) : undefined),
    withDefault: (given, fallback) => (given[0] === undefined ? this.valueAt(fallback) : given),
  };

  /** Nothing, where the condition's text is unknown. */
  static of(call: FailedCall, failure: Failure): Replay | undefined {
    const reading = read(testOf(failure.clause));
    return reading.syntax && new Replay(reading, reading.syntax, call, failure);
  }

  private constructor(reading: Reading, syntax: Syntax, call: FailedCall, failure: Failure) {
    const { clause, kind, scope, captured } = failure;
    const values = [...(call.model.takesSelf ? [scope.self] : []), ...(kind === 'invar' ? [] : scope.args)];
    this.reading = reading;
    this.syntax = syntax;
    this.#failure = failure;
    this.#given = [...(captureOf(clause.terms[0]) ? [captured] : []), ...values.map((value): Found => [value])];
  }

  valueAt(node: Node): Found {
    if (!this.#byNode.has(node)) {
      // Set first, as a variable may be declared in terms of itself.
      this.#byNode.set(node, undefined);
      try {
        this.#byNode.set(node, this.#evaluate(node));
      } catch {
        // What throws is left out.
      }
    }
    return this.#byNode.get(node);
  }

  /** The values of all of `nodes`, or of none. */
  valuesAt(nodes: Node[]): unknown[] | undefined {
    const found = nodes.map((node) => this.valueAt(node));
    return found.includes(undefined) ? undefined : found.map((each) => each?.[0]);
  }

  #evaluate(node: Node): Found {
    switch (node.type) {
      case 'Literal':
        return [node.value];
      case 'ThisExpression':
        return this.syntax.scopes.isOwnThis(node) ? [this.#failure.scope.self] : undefined;
      case 'Identifier': {
        if (this.syntax.scopes.globalName(node) === 'undefined') return [undefined];
        return resolve(this.syntax, node, this.#meaning);
      }
      case 'UnaryExpression': {
        const found = node.operator in UNARY ? this.valueAt(node.argument) : undefined;
        if (node.operator === '!') return found && [!found[0]];
        return found && [UNARY[node.operator as UnaryOperator](primitive(found[0]))];
      }
      case 'BinaryExpression': {
        const sides = this.valuesAt([node.left, node.right]);
        if (!sides) return undefined;
        const [left, right] = sides;
        if (node.operator === '===' || node.operator === '!==') return [(left === right) === (node.operator === '===')];
        const operate = OPERATORS[node.operator];
        return operate && [operate(primitive(left), primitive(right))];
      }
      case 'LogicalExpression': {
        const left = this.valueAt(node.left);
        return left && goesOn(node.operator, left[0]) ? this.valueAt(node.right) : left;
      }
      case 'MemberExpression':
        return this.#follow(node, undefined);
      case 'CallExpression':
        return this.#call(node);
      default:
        return undefined;
    }
  }

  /** Whether the guard in `parent`, such as `&&` or `if`, let the failed run go on to `child`. */
  #passes(parent: Node, child: Node): boolean {
    if (parent.type === 'LogicalExpression') {
      const left = this.valueAt(parent.left);
      return !!left && goesOn(parent.operator, left[0]);
    }
    if (parent.type !== 'ConditionalExpression' && parent.type !== 'IfStatement') return false;
    const found = this.valueAt(parent.test);
    return !!found && child === (found[0] ? parent.consequent : parent.alternate);
  }

  #call(call: CallExpression): Found {
    const { old, result, scope } = this.#failure;
    const name = freeCallee(this.syntax, call);
    if (name === 'value') return result;
    const args = this.valuesAt(call.arguments);
    if (!args) return undefined;
    if (name === 'old') return old && [old(args.length > 0 ? args[0] : scope.self)];
    if (name === 'outer') return [handleFor(args[0])];
    return call.callee.type === 'MemberExpression' ? this.#follow(call.callee, args) : undefined;
  }

  #follow(access: MemberExpression, args: unknown[] | undefined): Found {
    const { object, property, computed } = access;
    const holder = this.valueAt(object);
    const [key = keyOf(access)] = (holder && computed ? this.valueAt(property) : undefined) ?? [];
    if (!holder || key === undefined || isReference(key)) return undefined;
    // What `old` gives may be a stand-in, which has the methods and the getters of the object that it stands for.
    const isOld = object.type === 'CallExpression' && freeCallee(this.syntax, object) === 'old';
    const [likeness] = isOld
      ? (this.valuesAt(object.arguments) as unknown[]).concat([this.#failure.scope.self])
      : holder;
    return this.#step(holder[0], likeness, key as PropertyKey, args, access);
  }

  /**
   * Reads a property, or with `args` calls a method, unless that may do harm. The effects are judged on `likeness`: the
   * real object, where `holder` is what `old` gave for it.
   */
  #step(holder: unknown, likeness: unknown, key: PropertyKey, args: unknown[] | undefined, place: Node): Found {
    const done = this.#steps.find(
      (step) =>
        Object.is(step.holder, holder) &&
        step.key === key &&
        step.args?.length === args?.length &&
        (args ?? []).every((each, at) => Object.is(each, step.args?.[at])),
    );
    if (done) return done.found;
    const { writes, loops } = effectsOf(likeness, key, args ? 'value' : 'get');
    // A method with a loop runs only if the condition got to it: without its guard, the loop might never end.
    if (writes === 'yes' || (loops && !isReached(place, (parent, child) => this.#passes(parent, child))))
      return undefined;
    const step: Evaluation = { holder, key, args };
    this.#steps.push(step);
    step.found = args ? callQuery(holder as Bag, key, args) : [(holder as Bag)[key]];
    return step.found;
  }
}

/** Calls a method, unless that would use up an iterator, or start work that goes on after the report. */
function callQuery(holder: Bag, key: PropertyKey, args: unknown[]): Found {
  const method: Fn = holder[key];
  if (isAsync(method) || isGenerator(method) || key === 'next' || [holder, ...args].some(isIterator)) return undefined;
  const result = Reflect.apply(method, holder, args);
  disown(result);
  return isIterator(result) ? undefined : [result];
}
