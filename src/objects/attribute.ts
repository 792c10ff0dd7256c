import { freeze, HOLDS_MUTABLE_DATA, INERT } from '../copying/freeze.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import type { Bag } from '../language/values.ts';
import { Stamp } from '../wrapping/stamps.ts';
import { copierForOutside, handleFor } from './expose.ts';
import { initialMaker } from './initial.ts';
import type { CheckedRoutine } from './routine.ts';
import type { Attribute, Side } from './runtime.ts';
import { insideLinkOf } from './storage.ts';

/** Where an inside keeps the attributes whose assignments are intercepted. */
class Cells extends Stamp {
  readonly #values: unknown[] = [];

  static of(self: object): unknown[] {
    return (#values in self ? self : new Cells(self)).#values;
  }
}

const freezeValue = (value: unknown): number => freeze(value, insideLinkOf);

export class StoredAttribute implements Attribute {
  readonly member: FlatMember;
  readonly name: PropertyKey;
  routine: CheckedRoutine | undefined;
  readonly makeInitial: (() => unknown) | undefined;
  readonly initial: unknown;
  /** Absent for most attributes, which are plain data properties. */
  accessor: PropertyDescriptor | undefined;
  private readonly side: Side;
  private readonly cell: number;

  /** `cell` is the attribute's index among those of its side. */
  constructor(side: Side, member: FlatMember, cell: number) {
    this.side = side;
    this.member = member;
    this.name = member.name;
    this.initial = member.source.initial?.[0];
    this.makeInitial = initialMaker(this.initial, member.opaque, side.owner.build.generator?.copyTree);
    this.cell = cell;
  }

  /** Has assignments go through `set`. */
  intercept(set: (value: unknown) => void, routine: CheckedRoutine | undefined): void {
    const { cell } = this;
    this.routine = routine;
    this.accessor = {
      enumerable: true,
      get(): unknown {
        return Cells.of(this)[cell];
      },
      set,
    };
  }

  create(self: Bag, source: Bag | undefined): void {
    const { name, accessor, makeInitial } = this;
    const value = source !== undefined ? source[name] : makeInitial !== undefined ? makeInitial() : this.initial;
    if (accessor === undefined) {
      self[name] = value;
      return;
    }
    Object.defineProperty(self, name, accessor);
    if (source) this.write(self, value);
    else this.assign(self, value);
  }

  write(self: Bag, value: unknown): void {
    if (this.accessor) Cells.of(self)[this.cell] = value;
    else self[this.name] = value;
  }

  assign(self: Bag, value: unknown): void {
    if (this.member.immutable) freezeValue(value);
    this.write(self, value);
  }

  isShared(self: Bag): boolean {
    return !!this.member.opaque || (!!this.member.immutable && freezeValue(self[this.name]) === INERT);
  }

  readOut(self: Bag): unknown {
    const value = self[this.name];
    if (typeof value !== 'object') return value;
    const { opaque, immutable } = this.member;
    if (opaque || (immutable && freezeValue(value) < HOLDS_MUTABLE_DATA)) return handleFor(value);
    const copier = copierForOutside();
    const copy = copier.copy(value);
    this.side.owner.build.checker?.copiedOut(this.side, this.member, copier.copies);
    return copy;
  }
}
