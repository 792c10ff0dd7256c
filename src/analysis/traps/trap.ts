// What the finders of traps have in common.
import type { Node } from '../../reading/tree.ts';
import type { Values } from '../live.ts';
import type { Source } from '../provenance.ts';

/** A place in a condition that is, or may turn out to be, a mistake. */
export interface Trap {
  readonly node: Node;
  /** The warning's text: what is wrong, and how to fix it. */
  readonly advice: string;
  /** Whether the values of one call prove the mistake. Absent where the text is proof enough. */
  readonly isSprung?: (values: Values) => boolean;
}

/** Finds one kind of trap in a condition. `nodes` are all the nodes of its tree. */
export type Finder = (source: Source, nodes: readonly Node[]) => Trap[];
