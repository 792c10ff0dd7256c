// Whether a loop's text shows that it works its way to an end.
import type { Syntax } from '../reading/parse.ts';
import { isLoop, methodCalledBy, type Node, receiverOf, startOfChain, walk, writtenBy } from '../reading/tree.ts';
import { methodNamed } from './built-ins.ts';

const isStride = (node: Node): boolean => node.type === 'Literal' && !!node.value;

/** `i++`, `i += 2`, and the `low = middle + 1` or `high = middle` of a binary search. */
function movesCounter(write: Node): boolean {
  if (write.type !== 'AssignmentExpression') return write.type === 'UpdateExpression';
  const { operator, right } = write;
  if (operator !== '=') return operator !== '*=' && isStride(right);
  return right.type === 'Identifier' || (right.type === 'BinaryExpression' && isStride(right.right));
}

/** The parts of a test that must all hold. */
const conjunctsOf = (test: Node): Node[] =>
  test.type === 'LogicalExpression' && test.operator === '&&' ? [test.left, test.right].flatMap(conjunctsOf) : [test];

/**
 * Whether `loop` counts to a bound in fixed steps, follows links, or empties a list of its own. Any other loop, such as
 * one whose step is a field, may end only thanks to a guard in the condition.
 */
export function makesProgress({ scopes }: Syntax, loop: Node): boolean {
  if (!isLoop(loop) || !('test' in loop) || !loop.test) return false;
  const nodes: Node[] = [];
  walk(loop, (node) => !('init' in loop && node === loop.init) && nodes.push(node));
  const isSame = (one: Node, other: Node): boolean =>
    !!scopes.variableOf(one) && scopes.variableOf(one) === scopes.variableOf(other);
  const onlyMovesBy = (name: Node, moves: (write: Node) => boolean): boolean => {
    const writes = nodes.filter((node) => writtenBy(node).some((target) => isSame(target, name)));
    return writes.length > 0 && writes.every(moves);
  };
  const isLinkFrom = (name: Node, next: Node): boolean =>
    next.type === 'ConditionalExpression'
      ? isLinkFrom(name, next.consequent) && isLinkFrom(name, next.alternate)
      : next.type === 'MemberExpression' && isSame(startOfChain(next), name);
  const isUsedUp = (name: Node): boolean =>
    onlyMovesBy(name, (write) => write.type === 'AssignmentExpression' && isLinkFrom(name, write.right)) ||
    nodes.some(
      (node) =>
        node.type === 'CallExpression' && methodNamed(methodCalledBy(node)).removes && isSame(receiverOf(node), name),
    );
  return conjunctsOf(loop.test).some((test) => {
    if (test.type !== 'BinaryExpression') return isUsedUp(startOfChain(test));
    const isBound = ['<', '<=', '>', '>='].includes(test.operator);
    return [test.left, test.right].some(
      (side) => isUsedUp(startOfChain(side)) || (isBound && onlyMovesBy(side, movesCounter)),
    );
  });
}
