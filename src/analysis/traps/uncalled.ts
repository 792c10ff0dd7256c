// Finds where a condition returns a method without calling it, as in `self.isOpen`, which always counts as true.
import { type Fn, isReference } from '../../language/values.ts';
import { read } from '../../reading/reading.ts';
import { isFunctionNode, type Node, walk } from '../../reading/tree.ts';
import { valuesAt } from '../live.ts';
import { memberOf } from '../members.ts';
import { provenanceOf, type Source } from '../provenance.ts';
import { outcomesOf } from '../slips.ts';
import type { Trap } from './trap.ts';

const ADVICE = 'is a method that was not called, and so always counts as true. Call it, or test it with typeof';

function resultsOf({ body }: { body: Node }): Node[] {
  const results = body.type === 'BlockStatement' ? [] : [body];
  walk(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) results.push(node.argument);
    return !isFunctionNode(node);
  });
  return results.flatMap(outcomesOf);
}

/**
 * Whether `method` has no parameters and returns a value. Naming any other, as in `stream.write`, is likely a
 * deliberate test that the method exists.
 */
function isQuery(method: Fn): boolean {
  const tree = read(method).syntax?.tree;
  return !!tree && tree.params.length === 0 && resultsOf(tree).length > 0;
}

/**
 * Whether `holder[key]` is a method that was meant to be called. A stored callback may rightly be tested for presence.
 */
function isMethodOf(holder: unknown, key: string, isOwnObject: boolean): boolean {
  const member = memberOf(holder, key);
  if (!member?.body || member.isAccessor) return false;
  if (member.takesSelf) return true;
  if (member.owner === holder) return isOwnObject && member.body.name === key && read(member.body).usesThis;
  // A string always has its methods, so there is no point in testing for one. On an object, `value.getTime` may be a
  // test for a Date.
  if (!isReference(holder)) return member.body.length === 0;
  return isOwnObject || (key !== 'next' && isQuery(member.body));
}

/** A trap for each result of the condition that may be an uncalled method. Used only after it returned a function. */
export const uncalledMethods = (source: Source): Trap[] =>
  resultsOf(source.syntax.tree).flatMap((node): Trap[] => {
    const whole = provenanceOf(source, node);
    const last = whole?.steps.at(-1);
    if (!whole || typeof last !== 'object') return [];
    const path = { ...whole, steps: whole.steps.slice(0, -1) };
    const isOwnObject = path.root === 'self' && path.steps.length === 0;
    const isSprung: Trap['isSprung'] = (values) =>
      valuesAt(path, values).some(({ value }) => isMethodOf(value, last.key, isOwnObject));
    return [{ node, advice: ADVICE, isSprung }];
  });
