// Where the value of an expression comes from, as far as the text shows it.
import type { CallExpression } from 'acorn';
import { freeCallee } from '../reading/names.ts';
import type { Syntax } from '../reading/parse.ts';
import { keyOf, methodCalledBy, type Node, receiverOf } from '../reading/tree.ts';
import { type BuiltIn, functionNamed, methodNamed } from './built-ins.ts';
import { type Meaning, resolve } from './resolve.ts';

/** A function's text, and what its parameters stand for. */
export interface Source {
  readonly syntax: Syntax;
  /** The position of `self`. Absent where `this` is the object. */
  readonly selfAt: number | undefined;
  /** The position of the call's first argument. */
  readonly argumentsAt: number;
}

/**
 * - `element`: some element of a collection. `copy`: a new collection of the same elements.
 * - `private`: a `#private` field. `result`: what some other method gives. `peer`: the inside of a handle.
 */
export type ProvenanceStep = { readonly key: string } | 'element' | 'copy' | 'private' | 'result' | 'peer';

export interface Provenance {
  /** A number is the index of an argument. */
  readonly root: 'self' | 'value' | number;
  readonly steps: readonly ProvenanceStep[];
  readonly isOld?: boolean;
}

/** `'Set'` for `new Set(a)`, and `'Array.from'` for `Array.from(a)`, where the first name comes from outside. */
export function globalCalledBy({ scopes }: Syntax, call: Node): string | undefined {
  if (call.type !== 'CallExpression' && call.type !== 'NewExpression') return undefined;
  const { callee } = call;
  if (callee.type !== 'MemberExpression') return scopes.globalName(callee);
  const owner = scopes.globalName(callee.object);
  return owner && `${owner}.${keyOf(callee)}`;
}

/** What `call` does, if by its name it calls a built-in function or constructor, such as `Array.from`. */
export function globalTraitsOf(syntax: Syntax, call: Node): BuiltIn | undefined {
  const [first = '', second] = globalCalledBy(syntax, call)?.split('.') ?? [];
  return second
    ? functionNamed(first, second)
    : functionNamed(call.type === 'NewExpression' ? 'new' : 'globalThis', first);
}

export function extend(path: Provenance | undefined, step: ProvenanceStep): Provenance | undefined {
  if (!path) return undefined;
  const passesCopy = path.steps.at(-1) === 'copy' && (step === 'element' || step === 'copy');
  return { ...path, steps: [...(passesCopy ? path.steps.slice(0, -1) : path.steps), step] };
}

/** Whether a path leads to existing state. False if it passes a new collection or a method's result. */
export const isShared = ({ steps }: Provenance): boolean => !steps.includes('copy') && !steps.includes('result');

function meaningIn(source: Source): Meaning<Provenance> {
  const { selfAt, argumentsAt } = source;
  return {
    expression: (node) => provenanceOf(source, node),
    parameter(position) {
      if (position === selfAt) return { root: 'self', steps: [] };
      return position < argumentsAt ? undefined : { root: position - argumentsAt, steps: [] };
    },
    property: (holder, key) => extend(holder, key === undefined ? 'element' : { key }),
    item: (list) => extend(list, 'element'),
    element: (collection) => extend(provenanceOf(source, collection), 'element'),
    withDefault: (given) => given,
  };
}

function provenanceOfCall(source: Source, call: CallExpression): Provenance | undefined {
  const name = freeCallee(source.syntax, call);
  const [first] = call.arguments;
  if (name === 'value') return first ? undefined : { root: 'value', steps: [] };
  if (name === 'peer') return first && extend(provenanceOf(source, first), 'peer');
  if (name === 'old') {
    const path: Provenance | undefined = first ? provenanceOf(source, first) : { root: 'self', steps: [] };
    return path && { ...path, isOld: true };
  }
  const key = methodCalledBy(call);
  const receiver = key === undefined ? undefined : provenanceOf(source, receiverOf(call));
  // A method of `self` may give anything, whatever its name.
  if (key === undefined || (receiver?.root === 'self' && receiver.steps.length === 0)) return undefined;
  const { result } = methodNamed(key);
  return extend(receiver, result === 'element' ? 'element' : result === 'elements' ? 'copy' : 'result');
}

/** Undefined for a value that the function made, for one from outside it, and for a variable that is reassigned. */
export function provenanceOf(source: Source, node: Node): Provenance | undefined {
  switch (node.type) {
    case 'ThisExpression':
      return source.selfAt === undefined && source.syntax.scopes.isOwnThis(node)
        ? { root: 'self', steps: [] }
        : undefined;
    case 'Identifier':
      return resolve(source.syntax, node, meaningIn(source));
    case 'MemberExpression': {
      const key = keyOf(node);
      const step = key !== undefined ? { key } : node.computed ? 'element' : 'private';
      return extend(provenanceOf(source, node.object), step);
    }
    case 'ArrayExpression': {
      const [only, another] = node.elements;
      if (only?.type !== 'SpreadElement' || another) return undefined;
      return extend(provenanceOf(source, only.argument), 'copy');
    }
    case 'CallExpression':
      return provenanceOfCall(source, node);
    default:
      return undefined;
  }
}

export function isSelf(source: Source, node: Node): boolean {
  const path = provenanceOf(source, node);
  return path?.root === 'self' && path.steps.length === 0 && !path.isOld;
}
