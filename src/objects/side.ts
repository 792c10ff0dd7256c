import { type FlatMember, membersOf } from '../hierarchy/flatten.ts';
import { getOrMake } from '../language/tables.ts';
import { type Bag, define, type Fn } from '../language/values.ts';
import { StoredAttribute } from './attribute.ts';
import { innerEntry, install, outerEntry, present, readerEntry } from './entries.ts';
import type { GeneratedSide, RuntimeClass, Side, Stage } from './runtime.ts';
import { Link, type Storage } from './runtime.ts';
import { sidesByPrototype, tie } from './storage.ts';

export class ClassSide implements Side {
  readonly building: Stage = { side: this };
  readonly live: Stage = { side: this };
  readonly closing: Stage = { side: this };
  readonly destroyed: Stage = { side: this };
  readonly owner: RuntimeClass;
  readonly isStatic: boolean;
  readonly members: FlatMember[];
  readonly attributes: StoredAttribute[];
  readonly inner = new Map<FlatMember, Fn>();
  readonly outer = new Map<FlatMember, Fn>();
  readonly readers = new Map<FlatMember, Fn>();
  readonly find: Storage['find'];
  /** Makes the insides, unless generated code does. It has no name, so a debugger shows them by their tag. */
  private readonly Self: new () => Bag = Object(class {});
  private readonly generated: GeneratedSide | undefined;
  readonly #memos = new Map<unknown, unknown>();

  constructor(owner: RuntimeClass, isStatic: boolean) {
    const { generator, storage, checker } = owner.build;
    this.owner = owner;
    const members = membersOf(owner.flat).filter((member) => member.static === isStatic);
    const attributes = members
      .filter(({ kind }) => kind === 'attr')
      .map((member, at) => new StoredAttribute(this, member, at));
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
    const { prototype } = generated ?? this.Self;
    this.generated = generated;
    this.find = isStatic ? () => owner.link : (generated ?? storage).find;
    entries.forEach((entry, at) => {
      const functions = entry.exit ? this.outer : entry.body ? this.inner : this.readers;
      functions.set(entry.member, present(entry, generated?.functions[at]));
    });

    sidesByPrototype.set(prototype, this);
    define(prototype, Symbol.toStringTag, owner.name);
    define(prototype, 'constructor', owner.Class);
    for (const { member, routine } of inner) {
      const fn = this.inner.get(member) as Fn;
      if (member.kind !== 'attr') install(prototype, member.kind, member.name, fn);
      else if (routine || member.immutable) attributes.find((each) => each.member === member)?.intercept(fn, routine);
    }
    if (!isStatic) Object.defineProperties(prototype, owner.link.stage.side.viewsOf(owner.link.self));
    checker?.barInside(this, prototype);
  }

  memo<T>(key: unknown, make: () => T): T {
    return getOrMake(this.#memos, key, make) as T;
  }

  allocate(handle: Bag, source?: Bag): Link {
    const { storage, checker } = this.owner.build;
    let link = this.generated?.allocate(handle, source);
    if (!link) {
      link = new Link(handle, new this.Self(), this.building);
      tie(link, this.isStatic ? undefined : storage);
      for (const attribute of this.attributes) attribute.create(link.self, source);
    }
    // Only a new object is sealed at once. One with a `source` may be a copy for `old`, which is given more properties.
    if (!source) checker?.allocated(link);
    return link;
  }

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
