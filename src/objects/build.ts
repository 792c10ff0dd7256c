// What an entry hands to this folder. The production entry hands it no checker, so none is bundled.
import type { Fn } from '../common/functions.ts';
import type { Locate } from '../dsl/block.ts';
import type { Declaration, Definition } from '../dsl/definition.ts';
import type { FlatMember } from '../hierarchy/flatten.ts';
import type { Side } from './side.ts';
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

export interface Checker {
  readonly locate: Locate;
  /** Nothing, where there could never be anything to check. */
  gate(side: Side, declarations: readonly Declaration[], body: Fn, isOutside: boolean): Gate | undefined;
  /** What outsiders meet in place of a member that is not theirs. */
  barrier(side: Side, member: FlatMember): PropertyDescriptor | undefined;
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
}
