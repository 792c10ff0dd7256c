// The block that is running now, which is where statements go.

import { asyncBlock, badArgument, outsideBlock } from '../errors/definition.ts';
import { type Fn, isAsync, isFunction, isPromise } from '../language/values.ts';
import { disown } from '../wrapping/relay.ts';
import type { Origin } from '../wrapping/stack.ts';
import type { Clause, Declaration, Definition } from './definition.ts';

/** Records where the user called `statement`. */
export type Locate = (statement: object) => Origin;

export interface Block {
  readonly definition: Definition;
  readonly locate: Locate | undefined;
  member?: Declaration | undefined;
  clause?: Clause | undefined;
  ended?: boolean;
}

let running: Block | undefined;

export const isBlockRunning = (): boolean => running !== undefined;

export function currentBlock(statement: string): Block {
  if (!running) throw outsideBlock(statement);
  return running;
}

export const newDefinition = (name: string): Definition => ({
  name,
  parents: [],
  protocols: [],
  members: [],
  invariants: [],
  staticInvariants: [],
});

/** Runs the user's `code` with `block` as the place where its statements go. `opener` is the function it was given to. */
export function runBlock(opener: string, block: Block, code: Fn | undefined, kit: object): void {
  const { name } = block.definition;
  if (!isFunction(code)) throw badArgument(name, opener, 'a block');
  if (isAsync(code)) throw asyncBlock(name);
  const outer = running;
  running = block;
  try {
    const result = code(kit);
    if (isPromise(result)) {
      disown(result);
      throw asyncBlock(name);
    }
  } finally {
    running = outer;
    block.ended = true;
  }
}
