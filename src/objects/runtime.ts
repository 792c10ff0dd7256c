// A contract class as it runs. These parts all refer to each other, so they are described in one place.

import type { Locate } from '../dsl/block.ts';
import type { Declaration, Definition } from '../dsl/definition.ts';
import type { FlatClass, FlatMember } from '../hierarchy/flatten.ts';
import { type Bag, chainOf, type Fn } from '../language/values.ts';
import type { CheckedRoutine, Draw, Entry } from './routine.ts';

export interface Attribute {
  readonly member: FlatMember;
  readonly name: PropertyKey;
  /** Checks the attribute's clauses at an assignment through `self`. */
  readonly routine: CheckedRoutine | undefined;
  readonly initial: unknown;
  /** Makes the initial value for a new object. Absent for a primitive, which is used as it is. */
  readonly makeInitial: (() => unknown) | undefined;
  /** Gives a new inside its value: that of `source`, or else the initial one. */
  create(self: Bag, source: Bag | undefined): void;
  /** Stores a value as it is: no clause runs, and nothing is frozen. */
  write(self: Bag, value: unknown): void;
  /** Stores a value without running clauses. */
  assign(self: Bag, value: unknown): void;
  /** Whether a copy of `self` shares this attribute's value with it. */
  isShared(self: Bag): boolean;
  /** The value as `.readable()` hands it out. */
  readOut(self: Bag): unknown;
}

/** Half of a class: what its objects have, or what the class itself has. The two halves work alike. */
export interface Side {
  readonly building: Stage;
  readonly live: Stage;
  readonly closing: Stage;
  readonly destroyed: Stage;
  readonly owner: RuntimeClass;
  readonly isStatic: boolean;
  readonly members: readonly FlatMember[];
  readonly attributes: readonly Attribute[];
  /** For each member, what a call or an assignment on `self` runs. */
  readonly inner: ReadonlyMap<FlatMember, Fn>;
  /** For each public member, what a call or an assignment on the handle runs. */
  readonly outer: ReadonlyMap<FlatMember, Fn>;
  /** For each readable attribute, its getter. */
  readonly readers: ReadonlyMap<FlatMember, Fn>;
  /** Finds the link of a handle quickly. For a handle of another class it may give nothing. */
  readonly find: Storage['find'];
  /** What is worked out once for this side, when it is first needed. */
  memo<T>(key: unknown, make: () => T): T;
  /** A new inside for `handle`. Its attributes come from `source`, or else from their initial values. */
  allocate(handle: Bag, source?: Bag): Link;
  /** Properties through which another object reaches the members of `self`. */
  viewsOf(self: Bag): PropertyDescriptorMap;
}

/** A point in the life of the objects of one side. */
export interface Stage {
  readonly side: Side;
}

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

/** A class, not a literal: V8 learns to put a literal that often survives straight into the old generation. */
export class Link {
  readonly handle: Bag;
  readonly self: Bag;
  /** Both the class and the point in the object's life, so that a call checks the two in one comparison. */
  stage: Stage;

  constructor(handle: Bag, self: Bag, stage: Stage) {
    this.handle = handle;
    this.self = self;
    this.stage = stage;
  }
}

export const isDestroyed = ({ stage }: Link): boolean => stage === stage.side.destroyed;

export interface Storage {
  attach(link: Link): void;
  find(handle: unknown): Link | undefined;
}

/** The body of one class's constructor, `clon` or destructor. */
export interface Step {
  readonly declaration: Declaration;
  readonly body: Fn;
  readonly routine: CheckedRoutine | undefined;
  /** The place of its class in the lineage. */
  readonly rank: number;
}

/** All that can be known about one constructor of a class before it is called. */
export interface Construction {
  readonly owner: RuntimeClass;
  readonly name: string | undefined;
  readonly constructors: Map<FlatClass, Declaration>;
  readonly steps: Step[];
  readonly isAsync: boolean;
  /** Whether every step gets the very arguments of the call. */
  readonly sharesArguments: boolean;
}

/** Code that was generated for one side. It does the same as the code that all classes share, but faster. */
export interface GeneratedSide {
  /** The prototype of the side's insides. */
  readonly prototype: Bag;
  /** One function for each entry, in the same order. */
  readonly functions: (Fn | undefined)[];
  readonly find: Storage['find'];
  /** As `Side.allocate`, but the checker is not told. */
  allocate(handle: Bag, source: Bag | undefined): Link;
}

/** The ways to generate code. Each gives nothing where the runtime does not allow that. */
export interface Generator {
  /** Copies a plain initial value. It comes with the generator, so that a bundle for browsers is without both. */
  copyTree(tree: unknown): unknown;
  side(side: Side, entries: readonly Entry[]): GeneratedSide | undefined;
  /**
   * Gives, for a count of arguments, the generated code that does an ordinary `new`, or nothing if none can serve now.
   */
  builders?(plan: Construction): (count: number) => Fn | undefined;
  /** Generates the class itself. Its constructor calls `start` for any `new` that generated code cannot serve. */
  class?(owner: RuntimeClass, start: (handle: Bag, newTarget: Bag, args: unknown[]) => void): Bag | undefined;
}

export interface Checker {
  readonly locate: Locate;
  /** The checks around a member's body, or nothing if no switch could ever give it something to check. */
  routine(side: Side, declarations: readonly Declaration[], body: Fn, isOutside: boolean): CheckedRoutine | undefined;
  /** What outsiders meet in place of a member that is not theirs. */
  barrier(side: Side, member: FlatMember): PropertyDescriptor | undefined;
  /** Fills the `prototype` of insides with what a body meets in place of a member that its `self` lacks. */
  barInside(side: Side, prototype: Bag): void;
  /** The attributes of a new inside are in place. */
  allocated(link: Link): void;
  /** An object or class is complete: its invariants must now hold. `member` is what made it. */
  completed(link: Link, member: string, entry: object, draw: Draw): void;
  /** The constructor `member` has thrown `error`. The invariants of the class itself must hold all the same. */
  failed(side: Side, member: string, entry: object, draw: Draw, error: unknown): void;
  released(link: Link): void;
  /** A read of the readable attribute `member` has made `copies`. */
  copiedOut(side: Side, member: FlatMember, copies: readonly Bag[]): void;
  /** A body of `definition` has reached into another object. */
  peered(link: Link, definition: Definition): void;
}

/** What `index.ts` or `production.ts` gives this folder. The latter gives no checker, so none is bundled. */
export interface Build {
  readonly storage: Storage;
  readonly checker?: Checker;
  readonly generator: Generator | undefined;
}
