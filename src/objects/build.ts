// What an entry hands to this folder. The production entry hands it no checker, so none is bundled.
import type { Bag, Fn } from '../common/functions.ts';
import type { Locate } from '../dsl/block.ts';
import type { Declaration, Definition } from '../dsl/definition.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import type { RuntimeClass, Side } from './side.ts';
import type { Link, Storage } from './storage.ts';

/** One call whose preconditions have held, for those who run several bodies as one operation. */
export interface Ticket {
  /** Takes what `old` will need. */
  remember(): void;
  runBody(): unknown;
  /** Checks what must hold afterwards. */
  finish(result: unknown): void;
  /** The body's promise was rejected. Throws that error, or the violation that it is. */
  fail(error: unknown): never;
}

/** Stands before a body. */
export interface Gate {
  /** The function that users call; reports start at its caller. */
  entry: object;
  contractEnter(self: unknown, args: unknown[]): unknown;
  /** `draw` is the one random number that decides sampling for the whole operation. */
  begin(self: unknown, args: unknown[], entry: object, draw: number): Ticket | undefined;
}

/** What stands for a member, on `self` or on the handle. */
export interface Entry {
  readonly member: FlatMember;
  /** Absent for the getter of a readable attribute. */
  readonly body?: Fn;
  readonly gate?: Gate | undefined;
  /** On the handle: what the caller gets for a result that is an object. */
  readonly exit?: (result: unknown, self: Bag) => unknown;
  /** Serves every call. Generated code serves the usual one, and leaves the others to this. */
  readonly general: Fn;
}

/** A side's own code, which does what the shared code would. */
export interface GeneratedSide {
  /** Of its insides. */
  readonly prototype: Bag;
  /** In the order of the entries. */
  readonly functions: Fn[];
  readonly find: Storage['find'];
  /** As `Side.allocate`, short of the checker. */
  allocate(handle: Bag, source: Bag | undefined): Link;
}

/** Each gives nothing where code cannot be generated. */
export interface Generator {
  /** Copies a plain initial value. It comes with the generator, so that a bundle for browsers is without both. */
  copyTree(tree: unknown): unknown;
  side(side: Side, entries: readonly Entry[]): GeneratedSide | undefined;
  /** A class whose constructor leaves all but the usual `new` to `start`. */
  class?(owner: RuntimeClass, start: (handle: Bag, newTarget: Bag, args: unknown[]) => void): Bag | undefined;
}

export interface Checker {
  readonly locate: Locate;
  /** Nothing, where there could never be anything to check. */
  gate(side: Side, declarations: readonly Declaration[], body: Fn, isOutside: boolean): Gate | undefined;
  /** What outsiders meet in place of a member that is not theirs. */
  barrier(side: Side, member: FlatMember): PropertyDescriptor | undefined;
  /** Fills the `prototype` of insides with what a body meets in place of a member that its `self` lacks. */
  barInside(side: Side, prototype: Bag): void;
  /** The attributes of a new inside are in place. */
  allocated(link: Link): void;
  /** An object or class is complete: its invariants must now hold. `member` is what made it. */
  completed(link: Link, member: string, entry: object, draw: number): void;
  released(link: Link): void;
  /** A body of `definition` has reached into another object. */
  peered(link: Link, definition: Definition): void;
}

export interface Build {
  readonly storage: Storage;
  readonly checker?: Checker;
  readonly generator: Generator | undefined;
}
