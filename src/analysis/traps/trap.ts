// What the finders of traps have in common.
import type { Node } from '../../reading/tree.ts';
import type { Values } from '../live.ts';
import type { Source } from '../provenance.ts';

/** A place in a condition that is, or may turn out to be, a mistake. */
export interface Trap {
  readonly node: Node;
  /** What is wrong with it, and the mend. */
  readonly advice: string;
  /** Absent where the text is proof enough. */
  readonly isSprung?: (values: Values) => boolean;
}

/** `nodes` are all those of the condition. */
export type Finder = (source: Source, nodes: readonly Node[]) => Trap[];
