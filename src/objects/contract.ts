// The way of a definition: block -> definition -> flat class -> real class.

import { newDefinition, runBlock } from '../dsl/block.ts';
import type { Definition } from '../dsl/definition.ts';
import { statements } from '../dsl/statements.ts';
import { validate } from '../dsl/validate.ts';
import { badParent } from '../errors/definition.ts';
import { destroyed, wrongArgument } from '../errors/usage.ts';
import { type FlatClass, flatten } from '../hierarchy/flatten.ts';
import { type Bag, type Fn, isFunction, type Untyped } from '../language/values.ts';
import type { Contract } from '../types/kit.ts';
import { enlist } from './census.ts';
import { createClass } from './class.ts';
import { type Build, isDestroyed, type RuntimeClass, runtimeClasses } from './runtime.ts';
import { linkOf, open } from './storage.ts';

function parentsOf({ name, parents }: Definition): RuntimeClass[] {
  return parents.map((parent) => {
    const found = runtimeClasses.get(parent as object);
    if (!found) throw badParent(name, isFunction(parent) ? parent.name : typeof parent);
    return found;
  });
}

function peerOf(other: unknown, definition: Definition, flat: FlatClass | undefined): Bag {
  const { side, self } = open(other) ?? {};
  if (!self || !flat || !side || side.isStatic || !side.owner.flat.lineage.has(flat)) {
    throw wrongArgument('peer', `an object of ${definition.name} or of a descendant`);
  }
  const link = linkOf(self);
  if (link && isDestroyed(link)) throw destroyed(side.owner.name);
  if (link) side.owner.build.checker?.peered(link, definition);
  return self;
}

export function contractFor(build: Build): Contract {
  return function contract(first: string | Fn, second?: Fn): Untyped {
    const [name, code] = typeof first === 'string' ? [first, second] : ['Anonymous', first];
    const definition = newDefinition(name);
    let flat: FlatClass | undefined;
    const peer = (other: unknown): Bag => peerOf(other, definition, flat);
    runBlock('contract', { definition, locate: build.checker?.locate }, code, { ...statements, peer });
    const parents = parentsOf(definition);
    validate(definition);
    flat = flatten(
      definition,
      parents.map((parent) => parent.flat),
    );
    const mayPeer = (code as Fn).length > 0 || parents.some((parent) => parent.mayPeer);
    const Class = createClass(flat, build, mayPeer, contract);
    enlist(Class);
    return Class;
  };
}
