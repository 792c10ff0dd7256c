// Comments that speak to a compiler about the code after them, and would mislead it once that code has gone.
import type { Comment } from '@babel/types';
import type { ParsedScript } from './script.ts';
import { countBefore, endOf, startOf } from './syntax.ts';

/** These belong to the whole file, wherever they stand. */
const ABOUT_FILE = /^\*?!|@(license|preserve|copyright|jsx\w*|typedef|callback|import)\b/;

const describesNext = ({ type, value }: Comment): boolean =>
  type === 'CommentBlock' && /^\*|[@#]__(PURE|NO_SIDE_EFFECTS)__/.test(value) && !ABOUT_FILE.test(value);

/** Otherwise the next statement would get the documentation, the `@internal` or the `@__PURE__` of a removed one. */
function removeOrphans({ comments, edits, program }: ParsedScript): void {
  for (const statement of edits.removedStatements) {
    // What stands above the first statement, or above an import, may be the file's own heading.
    if (statement === program.body[0] || statement.type.includes('Import')) continue;
    const start = startOf(statement);
    for (let index = countBefore(comments, start, startOf) - 1; index >= 0; index--) {
      const comment = comments[index] as Comment;
      if (edits.tokenFrom(endOf(comment)) !== start) break;
      if (!describesNext(comment)) continue;
      edits.replaceNode(comment, '');
      break;
    }
  }
}

/** To expect an error that has been stripped away is itself an error. Which line had it, only the compiler knows. */
function softenExpectedErrors({ comments, edits }: ParsedScript): void {
  for (const comment of comments) {
    if (!comment.value.includes('@ts-expect-error') || edits.isGone(comment)) continue;
    edits.rewrite(comment, edits.textOf(comment).replace('@ts-expect-error', '@ts-ignore'));
  }
}

export function mendComments(script: ParsedScript): void {
  removeOrphans(script);
  if (script.typeChecked && script.edits.hasAny) softenExpectedErrors(script);
}
