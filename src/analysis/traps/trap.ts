// What the finders of traps have in common.
import type { Node } from '../../reading/tree.ts';
import type { Values } from './live.ts';
import type { Source } from './paths.ts';

/** A place in a condition that is, or may turn out to be, a mistake. */
export interface Trap {
  readonly node: Node;
  /** What is wrong with it, and the mend. */
  readonly advice: string;
  /** Absent where the text is proof enough. */
  readonly isSprung?: (values: Values) => boolean;
}

export interface Finder {
  /** False only if `find` would find nothing, so that most texts are never parsed. */
  mayApply(text: string, selfAt: number): boolean;
  find(source: Source, nodes: readonly Node[]): Trap[];
}

/** Whether the first parameter may be used other than to reach a member of it. */
export function mayUseWholeSelf(text: string): boolean {
  const [, inBrackets, alone] = /^[\w$\s*]*\(\s*([\w$]+)\s*[,)]|^(?:async\s+)?([\w$]+)\s*=>/.exec(text) ?? [];
  const name = inBrackets ?? alone;
  if (name === undefined) return !/^[\w$\s*]*\(\s*[{)]/.test(text);
  const whole: string[] = text.match(/(?<![\w$]|\b(?:old|outer)\()[\w$]+(?![\w$]|\s*\.)/g) ?? [];
  return whole.indexOf(name) !== whole.lastIndexOf(name);
}
