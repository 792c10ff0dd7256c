// Mends comments such as `@__PURE__` and `@ts-expect-error`, which would mislead a compiler once their code is removed.
import type { Comment } from '@babel/types';
import type { ParsedScript } from './script.ts';
import { countBefore, endOf, startOf } from './syntax.ts';

/** These belong to the whole file, wherever they stand. */
const ABOUT_FILE = /^\*?!|@(license|preserve|copyright|jsx\w*|typedef|callback|import)\b/;

const describesNext = ({ type, value }: Comment): boolean =>
  type === 'CommentBlock' && /^\*|[@#]__(PURE|NO_SIDE_EFFECTS)__/.test(value) && !ABOUT_FILE.test(value);

/** Removes the JSDoc or `@__PURE__` comment of a removed statement, which would otherwise attach to the next one. */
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

/**
 * Turns every `@ts-expect-error` into `@ts-ignore`. The directive fails if its error has been stripped away, and only
 * the compiler knows which ones were.
 */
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
