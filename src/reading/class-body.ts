import { parseExpressionAt } from 'acorn';
import { sourceOf } from '../language/values.ts';

/** Whether a class surely has no constructor and no fields, so that its objects are built once its parent has ended. */
export function buildsNothing(Class: object): boolean {
  try {
    const node = parseExpressionAt(sourceOf(Class), 0, { ecmaVersion: 'latest', checkPrivateFields: false });
    return (
      node.type === 'ClassExpression' &&
      node.body.body.every((member) =>
        member.type === 'MethodDefinition'
          ? member.kind !== 'constructor'
          : member.type === 'StaticBlock' || member.static,
      )
    );
  } catch {
    return false;
  }
}
