// A function's text as facts. Each is worked out when it is first asked for, and so is the tree.
import { sourceOf } from '../language/values.ts';
import { writtenOf } from '../wrapping/wrappers.ts';
import type { OldExpression, Parameter, PossibleSlip, Slip } from './facts.ts';
import { freeCallee } from './names.ts';
import { findOldExpressions } from './old-expressions.ts';
import { parse, type Syntax } from './parse.ts';
import { print, printBody } from './print.ts';
import { showsAllOld } from './settled.ts';
import { findPossibleSlips, findSlip } from './slips.ts';
import { calleeOf, type Node, walk } from './tree.ts';

function parameterOf(node: Node): Parameter {
  const target = node.type === 'AssignmentPattern' ? node.left : node.type === 'RestElement' ? node.argument : node;
  const defaultType = node.type === 'AssignmentPattern' ? node.right.type : '';
  return {
    name: target.type === 'Identifier' ? target.name : undefined,
    isRest: node.type === 'RestElement',
    hasDefault: defaultType !== '',
    hasFreshDefault: ['ArrayExpression', 'ObjectExpression', 'NewExpression'].includes(defaultType),
    get text() {
      return print(node);
    },
  };
}

/** Where the text is unknown, lists are empty and nothing is said to be used. */
export class Reading {
  readonly #name: string;
  readonly text: string;
  readonly #facts = new Map<string, unknown>();

  constructor(text: string, name: string) {
    this.text = text;
    this.#name = name;
  }

  #once<T>(fact: string, find: () => T): T {
    if (!this.#facts.has(fact)) this.#facts.set(fact, find());
    return this.#facts.get(fact) as T;
  }

  #fromSyntax<T>(fact: string, find: (syntax: Syntax) => T, unknown: T): T {
    return this.#once(fact, () => (this.syntax ? find(this.syntax) : unknown));
  }

  /** A text without the word is not even parsed. */
  #uses(word: string, find: (syntax: Syntax) => boolean): boolean {
    return this.text.includes(word) && this.#fromSyntax(word, find, false);
  }

  /** False for an arrow function whose only bracket opens its parameters, as most invariants are. It need not be parsed. */
  get #mayCall(): boolean {
    const text = this.text;
    return text.lastIndexOf('(') !== 0 || ['`', 'new', 'old'].some((word) => text.includes(word));
  }

  /** Nothing, where the text is missing or does not parse. */
  get syntax(): Syntax | undefined {
    return this.#once('syntax', () => parse(this.text));
  }

  /** Every node of the tree, outer ones first. */
  get nodes(): Node[] {
    return this.#once('nodes', () => {
      const nodes: Node[] = [];
      if (this.syntax) walk(this.syntax.tree, (node) => nodes.push(node));
      return nodes;
    });
  }

  /** Every call, `new` and tagged template. */
  get calls(): Node[] {
    return this.#once('calls', () => (this.#mayCall ? this.nodes.filter(calleeOf) : []));
  }

  /** The body as a person would write it, on one line. */
  get display(): string {
    return this.#once('display', () => {
      if (this.syntax) return printBody(this.syntax.tree);
      const isNative = this.text.includes('[native code]');
      return isNative ? this.#name || 'a native function' : this.text.replace(/\s+/g, ' ');
    });
  }

  get parameters(): Parameter[] {
    return this.#fromSyntax('parameters', ({ tree }) => tree.params.map(parameterOf), []);
  }

  /** Every occurrence. One that is an operand of another comes before it. */
  get oldExpressions(): OldExpression[] {
    return this.#once('oldExpressions', () => [...this.oldExpressionsByEnd.values()]);
  }

  /** The same, by the node at which their steps end. */
  get oldExpressionsByEnd(): Map<Node, OldExpression> {
    if (!this.#mayCall) return new Map();
    return this.#fromSyntax('oldExpressionsByEnd', (syntax) => findOldExpressions(syntax, this.calls), new Map());
  }

  /** Whether nothing in it could be hiding a use of `old` that `oldExpressions` lacks. */
  get isSettled(): boolean {
    return !this.#mayCall || this.#fromSyntax('isSettled', (syntax) => showsAllOld(syntax, this.calls), false);
  }

  get slip(): Slip | undefined {
    return this.#fromSyntax('slip', (syntax) => findSlip(syntax, this.calls), undefined);
  }

  get possibleSlips(): PossibleSlip[] {
    return this.#fromSyntax('possibleSlips', (syntax) => findPossibleSlips(syntax, this.calls), []);
  }

  get usesOld(): boolean {
    return this.#uses('old', (syntax) => this.calls.some((call) => freeCallee(syntax, call) === 'old'));
  }

  get usesValue(): boolean {
    return this.#uses('value', (syntax) => this.calls.some((call) => freeCallee(syntax, call) === 'value'));
  }

  get usesThis(): boolean {
    return this.#uses('this', () => this.nodes.some(({ type }) => type === 'ThisExpression'));
  }

  /** Whether it hands some argument, whole and alone, to a function. */
  passesArgument(leadingParameters: number): boolean {
    const isArgument = (node: Node): boolean =>
      (this.syntax?.scopes.variableOf(node)?.position ?? -1) >= leadingParameters;
    return this.calls.some(
      (call) => call.type === 'CallExpression' && call.arguments.length === 1 && call.arguments.every(isArgument),
    );
  }
}

const readings = new WeakMap<object, Reading>();

/** A wrapper of the library's is read as the function inside it. */
export function read(given: { name: string }): Reading {
  const fn = writtenOf(given);
  let reading = readings.get(fn);
  if (!reading) {
    reading = new Reading(sourceOf(fn), Object.getOwnPropertyDescriptor(fn, 'name')?.value);
    readings.set(fn, reading);
  }
  return reading;
}

/** The parameters that stand for a call's arguments. */
export const argumentParameters = ({ parameters }: Reading, takesSelf: boolean): Parameter[] =>
  parameters.slice(takesSelf ? 1 : 0);
