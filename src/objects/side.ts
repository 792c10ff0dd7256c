import { type Bag, chainOf, define, type Fn } from '../common/functions.ts';
import { type FlatClass, type FlatMember, membersOf } from '../hierarchy/flatten.ts';
import { Attribute } from './attribute.ts';
import type { Build, GeneratedSide } from './build.ts';
import { innerEntry, install, outerEntry, present, readerEntry } from './entries.ts';
import { Link, type Storage, sidesByPrototype, tie } from './storage.ts';

/** A point in the life of the objects of one side. */
export interface Stage {
  readonly side: Side;
}

/** A contract class as it runs. */
export interface RuntimeClass {
  readonly name: string;
  readonly flat: FlatClass;
  readonly build: Build;
  Class: Bag;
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
  readonly attributes: Attribute[];
  /** For each member, what a call or an assignment on `self` runs. */
  readonly inner = new Map<FlatMember, Fn>();
  /** For each public member, what a call or an assignment on the handle runs. */
  readonly outer = new Map<FlatMember, Fn>();
  /** For each readable attribute, its getter. */
  readonly readers = new Map<FlatMember, Fn>();
  /** The link of a handle of this side. It may miss that of another. */
  readonly find: Storage['find'];
  /** Of insides. */
  private readonly prototype: Bag;
  private readonly generated: GeneratedSide | undefined;
  readonly #memos = new Map<unknown, unknown>();

  constructor(owner: RuntimeClass, isStatic: boolean) {
    const { generator, storage, checker } = owner.build;
    const members = membersOf(owner.flat).filter((member) => member.static === isStatic);
    const attributes = members
      .filter(({ kind }) => kind === 'attr')
      .map((member, at) => new Attribute(member, at, generator?.copyTree));
    this.owner = owner;
    this.isStatic = isStatic;
    this.members = members;
    this.attributes = attributes;

    const isPublic = ({ kind, writable, private: isPrivate }: FlatMember) => (kind === 'attr' ? writable : !isPrivate);
    const inner = members.map((member) => innerEntry(this, member));
    const entries = [
      ...inner,
      ...members.filter(isPublic).map((member) => outerEntry(this, member)),
      ...attributes.filter(({ member }) => member.readable).map((attribute) => readerEntry(this, attribute)),
    ];
    const generated = generator?.side(this, entries);
    const prototype = generated?.prototype ?? {};
    this.generated = generated;
    this.prototype = prototype;
    this.find = isStatic ? () => owner.link : (generated ?? storage).find;
    entries.forEach((entry, at) => {
      const functions = entry.exit ? this.outer : entry.body ? this.inner : this.readers;
      functions.set(entry.member, present(entry, generated?.functions[at]));
    });

    sidesByPrototype.set(prototype, this);
    define(prototype, Symbol.toStringTag, owner.name);
    define(prototype, 'constructor', owner.Class);
    for (const { member, gate } of inner) {
      const fn = this.inner.get(member) as Fn;
      if (member.kind !== 'attr') install(prototype, member.kind, member.name, fn);
      else if (gate || member.immutable) attributes.find((each) => each.member === member)?.intercept(fn, gate);
    }
    if (!isStatic) Object.defineProperties(prototype, owner.link.stage.side.viewsOf(owner.link.self));
    checker?.barInside(this, prototype);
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
    let link = this.generated?.allocate(handle, source);
    if (!link) {
      link = new Link(handle, Object.create(this.prototype), this.building);
      tie(link, this.isStatic ? undefined : storage);
      for (const attribute of this.attributes) attribute.create(link.self, source);
    }
    // A twin may be a copy for `old`, which still gets more properties.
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
