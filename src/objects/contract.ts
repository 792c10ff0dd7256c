// The way of a definition: block -> definition -> flat class -> real class.

import { newDefinition, runBlock } from '../dsl/block.ts';
import { type Definition, declarationLabel } from '../dsl/definition.ts';
import { statements } from '../dsl/statements.ts';
import { validate } from '../dsl/validate.ts';
import { badParent } from '../errors/definition.ts';
import { flatten } from '../hierarchy/flatten.ts';
import { type Fn, isFunction, type Untyped } from '../language/values.ts';
import type { Contract } from '../types/kit.ts';
import { enlist } from './census.ts';
import { createClass } from './class.ts';
import { peerFor } from './peer.ts';
import { type Build, type RuntimeClass, runtimeClasses } from './runtime.ts';

function parentsOf({ name, parents }: Definition): RuntimeClass[] {
  return parents.map((parent) => {
    const found = runtimeClasses.get(parent as object);
    if (!found) throw badParent(name, isFunction(parent) ? parent.name : typeof parent);
    return found;
  });
}

/** A stack trace calls a function by its `name`. One that its author has named keeps that name. */
function nameBodies({ members }: Definition): void {
  for (const member of members) {
    if (member.body?.name === '' || member.isNamedByKey) {
      Reflect.defineProperty(member.body as Fn, 'name', { value: declarationLabel(member) });
    }
  }
}

export function contractFor(build: Build): Contract {
  return function contract(first: string | Fn, second?: Fn): Untyped {
    const [name, code] = typeof first === 'string' ? [first, second] : ['Anonymous', first];
    const definition = newDefinition(name);
    const peer = peerFor(definition);
    runBlock('contract', { definition, locate: build.checker?.locate }, code, { ...statements, peer });
    const parents = parentsOf(definition);
    validate(definition);
    nameBodies(definition);
    const flat = flatten(
      definition,
      parents.map((parent) => parent.flat),
    );
    const mayPeer = (code as Fn).length > 0 || parents.some((parent) => parent.mayPeer);
    const Class = createClass(flat, build, mayPeer, contract);
    enlist(Class);
    return Class;
  };
}
