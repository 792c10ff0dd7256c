// What a recipe sees of immer's drafts. On their own, those would turn a getter into its last value and a subclass of
// Map into a plain one, and would run `union` and its kin on an empty Set. A view stands before each draft to mend that.
import { isDraft, isModified, original } from 'immer';
import { natureOf } from '../copying/classify.ts';
import { isDense, isSimple } from '../copying/shallow.ts';
import { namedProperty, reshapedDraft } from '../errors/data.ts';
import { MAP_WRITERS, SET_WRITERS } from '../language/collections.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, isObject, type Untyped } from '../language/values.ts';
import { arrayMethods, type Crossing, mapMethods, setMethods } from './draft-collections.ts';
import { SavedState } from './saved.ts';

const isCollection = (value: object): boolean => value instanceof Map || value instanceof Set;

const isItemKey = (key: PropertyKey): boolean => key === 'length' || (typeof key === 'string' && /^\d+$/.test(key));

/** The descriptor of an own property of `base` that immer's copy of it lacks, or has only as a value. */
function droppedProperty(base: Bag, key: PropertyKey): PropertyDescriptor | undefined {
  if (Array.isArray(base) && isItemKey(key)) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(base, key);
  if (!descriptor) return undefined;
  // A frozen Map or Set has methods of its own, which only refuse.
  if (isCollection(base)) return [...MAP_WRITERS, ...SET_WRITERS].includes(key as string) ? undefined : descriptor;
  return Array.isArray(base) || !('value' in descriptor) ? descriptor : undefined;
}

function droppedKeysOf(base: Bag): PropertyKey[] {
  const isPlain = Array.isArray(base) ? isDense(base) : !isCollection(base) && isSimple(base);
  return isPlain ? [] : Reflect.ownKeys(base).filter((key) => droppedProperty(base, key));
}

/** The views of one edit. */
export class DraftViews implements Crossing {
  /** The instances that the recipe was given as they are, so that a failed edit can put them back. */
  readonly instances = new SavedState();
  readonly #views = new Map<object, Bag>();
  readonly #drafts = new Map<unknown, Bag>();
  /** For each draft, the accessors that the recipe has deleted. */
  readonly #deleted = new Map<object, Set<PropertyKey>>();
  readonly #className: string;

  /** The traps for what immer cannot record. */
  readonly refusals: ProxyHandler<Bag>;

  constructor(className: string) {
    this.#className = className;
    const refusing = (operation: string) => (): never => {
      throw reshapedDraft(className, operation);
    };
    this.refusals = {
      defineProperty: refusing('define a property on'),
      setPrototypeOf: refusing('change the prototype of'),
      preventExtensions: refusing('freeze or seal'),
    };
  }

  /** `value` as the recipe is to see it. */
  toRecipe(value: Untyped): Untyped {
    if (!isObject(value) || !isDraft(value) || this.#drafts.has(value)) return value;
    return getOrMake(this.#views, value, () => {
      const base: Bag = original(value);
      const { type, isInstance } = natureOf(base);
      // No draft could run the methods of a subclass of Map or Set, or reach #private fields.
      if (!type || (isInstance && isCollection(base))) {
        this.instances.add(base);
        return base;
      }
      const view = this.#viewOf(value, base);
      this.#drafts.set(view, value);
      return view;
    });
  }

  /** A value from the recipe, as immer is to see it. */
  toImmer(value: unknown): unknown {
    return this.#drafts.get(value) ?? value;
  }

  #viewOf(draft: Bag, base: Bag): Bag {
    const dropped = (key: PropertyKey) => (this.#deleted.get(draft)?.has(key) ? undefined : droppedProperty(base, key));
    const refuseNamed = (key: PropertyKey): void => {
      const isNamed = Array.isArray(base) ? !isItemKey(key) : isCollection(base);
      if (isNamed) throw namedProperty(this.#className, key);
    };
    const view: Bag = new Proxy(draft, {
      ...this.refusals,
      get: (_, key) => {
        const descriptor = dropped(key);
        if (descriptor) return descriptor.get ? descriptor.get.call(view) : descriptor.value;
        return methods && Object.hasOwn(methods, key) && key in draft ? methods[key] : this.toRecipe(draft[key]);
      },
      set: (_, key, value) => {
        const descriptor = dropped(key);
        if (descriptor && !('value' in descriptor)) return Reflect.set(base, key, value, view);
        refuseNamed(key);
        return Reflect.set(draft, key, this.toImmer(value));
      },
      deleteProperty: (_, key) => {
        refuseNamed(key);
        if (dropped(key)) getOrMake(this.#deleted, draft, () => new Set()).add(key);
        return Reflect.deleteProperty(draft, key);
      },
    });
    const methods = this.#methodsFor(draft);
    return view;
  }

  #methodsFor(draft: Bag): Bag | undefined {
    if (draft instanceof Map) return mapMethods(draft, this);
    if (draft instanceof Set) return setMethods(draft, this);
    return Array.isArray(draft) ? arrayMethods(draft) : undefined;
  }

  /**
   * Call it when the recipe has ended, with the root draft. What it returns takes the root's result, and gives the
   * changed objects in it the properties that immer dropped.
   */
  prepareRepairs(root: Bag): (result: Bag) => void {
    const repairs = [...this.#drafts.values()].filter(isModified).flatMap((draft) => {
      const base: Bag = original(draft);
      const keys = droppedKeysOf(base).filter((key) => !this.#deleted.get(draft)?.has(key));
      if (keys.length === 0) return [];
      // immer tells what a draft has become only by putting that in its place.
      const place = Symbol();
      root[place] = draft;
      return { base, keys, place };
    });
    return (result) => {
      for (const { base, keys, place } of repairs) {
        for (const key of keys)
          Object.defineProperty(result[place], key, droppedProperty(base, key) as PropertyDescriptor);
      }
    };
  }
}
