// Facts about a function, read from its text. Each is worked out when it is first asked for, and so is the syntax tree.
import { getOrMake } from '../language/tables.ts';
import { isBytecode, isNative, ownValue, sourceOf } from '../language/values.ts';
import { writtenOf } from '../wrapping/wrappers.ts';
import { freeCallee } from './names.ts';
import { parse, type Syntax } from './parse.ts';
import { print, printBody } from './print.ts';
import { calleeOf, type Node, nodesIn } from './tree.ts';

export interface Parameter {
  /** Absent for a destructuring pattern. */
  readonly name: string | undefined;
  readonly text: string;
  readonly isRest: boolean;
  readonly hasDefault: boolean;
  /** The default is an array literal, an object literal or a `new`, and so is made afresh for each call. */
  readonly hasFreshDefault: boolean;
}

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

/** The facts about one function. Where its text is unknown, the lists are empty and each `uses...` is false. */
export class Reading {
  /** The function's source. Empty for a native function, or one that exists only as bytecode. */
  readonly text: string;
  readonly #description: string;
  readonly #facts = new Map<string, unknown>();

  /** `description` is displayed in place of a missing text. */
  constructor(text: string, description = '') {
    this.text = text;
    this.#description = description;
  }

  #once<T>(fact: string, find: () => T): T {
    if (!this.#facts.has(fact)) this.#facts.set(fact, find());
    return this.#facts.get(fact) as T;
  }

  #fromSyntax<T>(fact: string, find: (syntax: Syntax) => T, unknown: T): T {
    return this.#once(fact, () => (this.syntax ? find(this.syntax) : unknown));
  }

  /** Runs `find` only if the text contains `word`, which saves parsing most functions. */
  #uses(word: string, find: (syntax: Syntax) => boolean): boolean {
    return this.text.includes(word) && this.#fromSyntax(word, find, false);
  }

  /** Nothing, where the text is missing or does not parse. */
  get syntax(): Syntax | undefined {
    return this.#once('syntax', () => (this.text ? parse(this.text) : undefined));
  }

  /** Every node of the tree, outer ones first. */
  get nodes(): Node[] {
    return this.#fromSyntax('nodes', ({ tree }) => nodesIn(tree), []);
  }

  /** Every call, `new` and tagged template. */
  get calls(): Node[] {
    return this.#once('calls', () => this.nodes.filter(calleeOf));
  }

  /** The body as a person would write it, on one line. */
  get display(): string {
    return this.#once('display', () =>
      this.syntax ? printBody(this.syntax.tree) : this.#description || this.text.replace(/\s+/g, ' '),
    );
  }

  get parameters(): Parameter[] {
    return this.#fromSyntax('parameters', ({ tree }) => tree.params.map(parameterOf), []);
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

  /** Whether the function has a call like `f(amount)`, whose only argument is a parameter after the leading ones. */
  passesArgument(leadingParameters: number): boolean {
    const isArgument = (node: Node): boolean =>
      (this.syntax?.scopes.variableOf(node)?.position ?? -1) >= leadingParameters;
    return this.calls.some(
      (call) => call.type === 'CallExpression' && call.arguments.length === 1 && call.arguments.every(isArgument),
    );
  }
}

/** Cached by text, as a factory makes many functions with the same. Emptied when full: a program may generate texts. */
const readingsByText = new Map<string, Reading>();
const MOST_TEXTS = 2000;

export function readText(text: string): Reading {
  if (readingsByText.size >= MOST_TEXTS) readingsByText.clear();
  return getOrMake(readingsByText, text, () => new Reading(text));
}

const readings = new WeakMap<object, Reading>();

/** The facts about a function. For one of the library's wrappers, those of the user's function inside it. */
export function read(given: object): Reading {
  const fn = writtenOf(given);
  return getOrMake(readings, fn, () => {
    const description = isBytecode(fn) ? 'a function without text' : isNative(fn) ? 'a native function' : undefined;
    return description ? new Reading('', ownValue(fn, 'name') || description) : readText(sourceOf(fn));
  });
}

/** The parameters that stand for a call's arguments. */
export const argumentParameters = ({ parameters }: Reading, takesSelf: boolean): Parameter[] =>
  parameters.slice(takesSelf ? 1 : 0);
