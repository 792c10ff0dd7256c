// This file and those on drafts are the only ones that import immer, so a bundle that never calls `edit` holds none of it.
import { enableMapSet, Immer } from 'immer';
import { editConflict, strayDraft } from '../errors/data.ts';
import { asyncRecipe, notImmutable, notSelf, wrongArgument } from '../errors/usage.ts';
import { type Bag, type Fn, isAsync, isFunction, isPromise, labelOf } from '../language/values.ts';
import type { Draft, IsSelf } from '../types/shape.ts';
import { disown } from '../wrapping/relay.ts';
import { DraftViews } from './draft-views.ts';
import { holdsDraft } from './drafts.ts';
import type { Draw } from './routine.ts';
import type { Attribute, RuntimeClass, Side } from './runtime.ts';
import { insideLinkOf } from './storage.ts';

let immer: Immer | undefined;

/** An attribute in the course of one edit. */
interface Edited {
  readonly attribute: Attribute;
  /** The inside that holds it, which for a static attribute is the class's. */
  readonly holder: Bag;
  /** Its value when the edit began. */
  readonly start: unknown;
  /** Its value on `self` when the recipe first used it in the draft. Absent until then. */
  basis?: { readonly value: unknown };
  isAssigned?: boolean;
}

const presentOf = ({ attribute, holder }: Edited): unknown => holder[attribute.name];

/** Whether the attribute has been changed through `self`, behind the back of a draft that depends on it. */
const isOvertaken = (edited: Edited): boolean => !!edited.basis && !Object.is(presentOf(edited), edited.basis.value);

/** Each attribute that `self` reaches. */
function attributesOf(side: Side, self: Bag): Edited[] {
  const own = side.attributes.map((attribute) => ({ attribute, holder: self, start: self[attribute.name] }));
  const { stage, self: statics } = side.owner.link;
  return side.isStatic ? own : [...own, ...attributesOf(stage.side, statics)];
}

/** Refuses the edit, and takes back the changes that overtook it, so that the recipe leaves no half of its work. */
function refuseConflict(className: string, overtaken: Edited, immutables: Edited[]): never {
  for (const { attribute, holder, start } of immutables) attribute.write(holder, start);
  throw editConflict(labelOf(className, overtaken.attribute.name));
}

/** Runs the recipe, and gives the value that its draft has for each of `immutables`. */
function revise({ name: className, flat }: RuntimeClass, immutables: Edited[], recipe: Fn, views: DraftViews): Bag {
  enableMapSet();
  // Assignment does the freezing. An instance of our own leaves the settings of the user's immer alone.
  immer ??= new Immer({ autoFreeze: false, useStrictShallowCopy: true });
  const byName = new Map(immutables.map((edited) => [edited.attribute.name, edited]));
  const editedAt = (key: PropertyKey): Edited => {
    const edited = byName.get(key);
    if (!edited) throw notImmutable(labelOf(className, key));
    return edited;
  };
  const read = (draft: Bag, key: PropertyKey): unknown => {
    if (flat.members.has(key)) {
      const edited = editedAt(key);
      edited.basis ??= { value: edited.start };
      if (isOvertaken(edited)) refuseConflict(className, edited, immutables);
    }
    return views.toRecipe(draft[key]);
  };
  const write = (draft: Bag, key: PropertyKey, value: unknown): boolean => {
    const edited = editedAt(key);
    edited.basis ??= { value: presentOf(edited) };
    edited.isAssigned = true;
    return Reflect.set(draft, key, views.toImmer(value));
  };
  let repair: ((result: Bag) => void) | undefined;
  const before: Bag = Object.fromEntries(immutables.map(({ attribute, start }) => [attribute.name, start]));
  const after = immer.produce(before, (draft) => {
    const result = recipe(
      new Proxy(draft, {
        ...views.refusals,
        get: read,
        set: write,
        deleteProperty: (_, key) => write(draft, key, undefined),
      }),
    );
    if (isPromise(result)) {
      disown(result);
      throw asyncRecipe(className);
    }
    repair = views.prepareRepairs(draft);
  });
  repair?.(after);
  return after;
}

/** The recipe can reach `self` too, and a draft that it assigned there must not outlive the edit. Gives the first such. */
function removeStrays(attributes: Edited[]): Edited | undefined {
  const strays = attributes.filter((edited) => presentOf(edited) !== edited.start && holdsDraft(presentOf(edited)));
  for (const { attribute, holder, start } of strays) attribute.write(holder, start);
  return strays[0];
}

/** The attributes that the recipe changes, each with its new value. Throws if any of them cannot be committed. */
function changesBy(recipe: Fn, owner: RuntimeClass, attributes: Edited[], views: DraftViews): [Edited, unknown][] {
  const immutables = attributes.filter(({ attribute }) => attribute.member.immutable);
  let after: Bag;
  let stray: Edited | undefined;
  try {
    after = revise(owner, immutables, recipe, views);
  } finally {
    stray = removeStrays(attributes);
  }
  const drafted = immutables
    .map((edited): [Edited, unknown] => [edited, after[edited.attribute.name]])
    .filter(([{ isAssigned, start }, value]) => isAssigned || !Object.is(value, start));
  const changes = drafted.filter(([edited, value]) => !Object.is(value, presentOf(edited)));
  stray ??= changes.find(([, value]) => holdsDraft(value))?.[0];
  if (stray) throw strayDraft(labelOf(owner.name, stray.attribute.name));
  if (holdsDraft(views.instances.originals)) throw strayDraft(owner.name);
  const overtaken = changes.find(([edited]) => isOvertaken(edited));
  if (overtaken) refuseConflict(owner.name, overtaken[0], immutables);
  return changes;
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
  const views = new DraftViews(side.owner.name);
  const draw: Draw = {};
  let isCommitted = false;
  try {
    const changes = changesBy(recipe, side.owner, attributesOf(side, link.self), views);
    const calls = changes.map(([{ attribute, holder }, value]) =>
      attribute.routine?.begin(holder, [value], edit, draw),
    );
    for (const call of calls) call?.remember();
    for (const [{ attribute, holder }, value] of changes) attribute.assign(holder, value);
    isCommitted = true;
    for (const call of calls) call?.finish(undefined);
  } finally {
    if (!isCommitted) views.instances.putBack();
  }
}
