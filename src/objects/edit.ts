// The only file that imports immer, so that a bundle that never calls `edit` holds none of it.

import { enableMapSet, Immer } from 'immer';
import { strayDraft } from '../errors/data.ts';
import { asyncRecipe, notImmutable, notSelf, wrongArgument } from '../errors/usage.ts';
import { type Bag, type Fn, isAsync, isFunction, isPromise, labelOf } from '../language/values.ts';
import type { Draft, IsSelf } from '../types/shape.ts';
import { disown } from '../wrapping/relay.ts';
import { holdsDraft } from './drafts.ts';
import type { Draw } from './routine.ts';
import type { Attribute, RuntimeClass, Side } from './runtime.ts';
import { insideLinkOf } from './storage.ts';

let immer: Immer | undefined;

/** Each attribute that `self` reaches, with the inside that holds it. */
function attributesOf(side: Side, self: Bag): [Attribute, Bag][] {
  const own = side.attributes.map((each): [Attribute, Bag] => [each, self]);
  const { stage, self: statics } = side.owner.link;
  return side.isStatic ? own : [...own, ...attributesOf(stage.side, statics)];
}

function revise({ name: owner, flat }: RuntimeClass, before: Bag, recipe: Fn): Bag {
  enableMapSet();
  // Assignment does the freezing. An instance of our own leaves the settings of the user's immer alone.
  immer ??= new Immer({ autoFreeze: false });
  const known = (key: PropertyKey): PropertyKey => {
    if (!Object.hasOwn(before, key)) throw notImmutable(labelOf(owner, key));
    return key;
  };
  return immer.produce(before, (draft) => {
    const guarded = new Proxy(draft, {
      get: (_, key) => draft[flat.members.has(key) ? known(key) : key],
      set: (_, key, value) => Reflect.set(draft, known(key), value),
      deleteProperty: (_, key) => Reflect.set(draft, known(key), undefined),
    });
    const result = recipe(guarded);
    if (!isPromise(result)) return;
    disown(result);
    throw asyncRecipe(owner);
  });
}

/**
 * Changes `.immutable()` attributes by mutating a draft of them: all in one step, or none if the recipe throws or a
 * precondition of one of them fails.
 */
export function edit<Self extends IsSelf>(self: Self, recipe: (draft: Draft<Self>) => unknown): void {
  const link = insideLinkOf(self);
  if (!link) throw notSelf('edit');
  if (!isFunction(recipe)) throw wrongArgument('edit', 'a recipe function');
  const { side } = link.stage;
  if (isAsync(recipe)) throw asyncRecipe(side.owner.name);
  const attributes = attributesOf(side, link.self);
  const immutables = attributes.filter(([{ member }]) => member.immutable);
  const held = attributes.map(([{ name }, holder]) => holder[name]);
  const before: Bag = Object.fromEntries(immutables.map(([{ name }, holder]) => [name, holder[name]]));
  let after: Bag;
  let stray: Attribute | undefined;
  try {
    after = revise(side.owner, before, recipe);
  } finally {
    // The recipe can reach `self` too, and a draft that it assigned there must not outlive the edit.
    attributes.forEach(([attribute, holder], index) => {
      const value = holder[attribute.name];
      if (value === held[index] || !holdsDraft(value)) return;
      attribute.write(holder, held[index]);
      stray ??= attribute;
    });
  }

  const changed = immutables.filter(([{ name }]) => !Object.is(after[name], before[name]));
  stray ??= changed.find(([{ name }]) => holdsDraft(after[name]))?.[0];
  if (stray) throw strayDraft(labelOf(side.owner.name, stray.name));
  const draw: Draw = {};
  const calls = changed.map(([{ routine, name }, holder]) => routine?.begin(holder, [after[name]], edit, draw));
  for (const call of calls) call?.remember();
  for (const [attribute, holder] of changed) attribute.assign(holder, after[attribute.name]);
  for (const call of calls) call?.finish(undefined);
}
