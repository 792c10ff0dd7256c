// The only file that imports immer, so that a bundle that never calls `edit` holds none of it.
import { enableMapSet, Immer } from 'immer';
import { type Bag, type Fn, isAsync, isFunction, isPromise, labelOf } from '../common/functions.ts';
import { disown } from '../common/relay.ts';
import { asyncRecipe, notImmutable, notSelf, wrongArgument } from '../errors/usage.ts';
import type { Draft, IsSelf } from '../types/shape.ts';
import type { Attribute } from './attribute.ts';
import type { RuntimeClass, Side } from './side.ts';
import { Inside } from './storage.ts';

let immer: Immer | undefined;

/** Each immutable attribute that `self` reaches, with the inside that holds it. */
function immutablesOf(side: Side, self: Bag): [Attribute, Bag][] {
  const own = side.attributes.filter(({ member }) => member.immutable).map((each): [Attribute, Bag] => [each, self]);
  const { stage, self: statics } = side.owner.link;
  return side.isStatic ? own : [...own, ...immutablesOf(stage.side, statics)];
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
  const link = Inside.linkOf(self);
  if (!link) throw notSelf('edit');
  if (!isFunction(recipe)) throw wrongArgument('edit', 'a recipe function');
  const { side } = link.stage;
  if (isAsync(recipe)) throw asyncRecipe(side.owner.name);
  const immutables = immutablesOf(side, link.self);
  const before: Bag = Object.fromEntries(immutables.map(([{ name }, holder]) => [name, holder[name]]));
  const after = revise(side.owner, before, recipe);

  const changed = immutables.filter(([{ name }]) => !Object.is(after[name], before[name]));
  const draw = Math.random();
  const tickets = changed.map(([{ gate, name }, holder]) => gate?.begin(holder, [after[name]], edit, draw));
  for (const ticket of tickets) ticket?.remember();
  for (const [attribute, holder] of changed) attribute.assign(holder, after[attribute.name]);
  for (const ticket of tickets) ticket?.finish(undefined);
}
