import { type Bag, chainOf, define, type Fn } from '../common/functions.ts';
import { type FlatClass, type FlatMember, membersOf } from '../hierarchy/flatten.ts';
import { Attribute } from './attribute.ts';
import type { Build } from './build.ts';
import { innerEntry, install } from './entries.ts';
import { Link, sidesByPrototype, tie } from './storage.ts';

/** A point in the life of the objects of one side. */
export interface Stage {
  readonly side: Side;
}

/** A contract class as it runs. */
export interface RuntimeClass {
  readonly name: string;
  readonly flat: FlatClass;
  readonly build: Build;
  readonly Class: Bag;
  /** Whether its own block or an ancestor's took the kit, and so may call `peer`. */
  readonly mayPeer: boolean;
  objects: Side;
  /** The class is itself a handle, with an inside that holds the static members. */
  link: Link;
}

export const runtimeClasses = new WeakMap<object, RuntimeClass>();

/** `Class` if it is a contract class, or else the one that it comes from through `extends`. */
export const contractBaseOf = (Class: object): Bag | undefined =>
  chainOf(Class).find((each) => runtimeClasses.has(each));

/** Half of a class: what its objects have, or what the class itself has. The two halves work alike. */
export class Side {
  readonly building: Stage = { side: this };
  readonly live: Stage = { side: this };
  readonly closing: Stage = { side: this };
  readonly destroyed: Stage = { side: this };
  readonly owner: RuntimeClass;
  readonly isStatic: boolean;
  readonly members: FlatMember[];
  readonly attributes: Attribute[] = [];
  /** For each method and accessor, what a call on `self` runs. */
  readonly inner = new Map<FlatMember, Fn>();
  /** For each public member, what a call on the handle runs. */
  readonly outer = new Map<FlatMember, Fn>();
  private readonly Self = class {};
  readonly #memos = new Map<unknown, unknown>();

  constructor(owner: RuntimeClass, isStatic: boolean) {
    this.owner = owner;
    this.isStatic = isStatic;
    this.members = membersOf(owner.flat).filter((member) => member.static === isStatic);
    const { prototype } = this.Self;
    sidesByPrototype.set(prototype, this);
    define(prototype, Symbol.toStringTag, owner.name);
    for (const member of this.members) {
      if (member.kind === 'attr') this.attributes.push(new Attribute(this, member));
      else {
        const entry = innerEntry(this, member);
        this.inner.set(member, entry);
        install(prototype, member, entry);
      }
    }
    if (!isStatic) Object.defineProperties(prototype, owner.link.stage.side.viewsOf(owner.link.self));
  }

  /** What is worked out once for this side, when it is first needed. */
  memo<T>(key: unknown, make: () => T): T {
    let made = this.#memos.get(key) as T | undefined;
    if (made === undefined) {
      made = make();
      this.#memos.set(key, made);
    }
    return made;
  }

  /** A new inside for `handle`. Its attributes come from `source`, or else from their initial values. */
  allocate(handle: Bag, source?: Bag): Link {
    const { storage, checker } = this.owner.build;
    const self: Bag = new this.Self();
    const link = new Link(handle, self, this.building);
    tie(link, this.isStatic ? undefined : storage);
    const { attributes } = this;
    for (let index = 0; index < attributes.length; index++) (attributes[index] as Attribute).create(self, source);
    // A twin may be a picture for `old`, which still gets more properties.
    if (!source) checker?.allocated(link);
    return link;
  }

  /** Properties through which another object reaches the members of `self`. */
  viewsOf(self: Bag): PropertyDescriptorMap {
    const views: PropertyDescriptorMap = {};
    for (const member of this.members) {
      const { kind, name } = member;
      views[name] =
        kind === 'method'
          ? { value: this.inner.get(member)?.bind(self) }
          : {
              get: () => self[name],
              set(value) {
                self[name] = value;
              },
            };
    }
    return views;
  }
}
