// Misuse of drafts, of `atomically` and of schemas.
import type { UsageError } from './classes.ts';
import { misuse } from './usage.ts';

export const strayDraft = (at: string): UsageError =>
  misuse(
    'STRAY_DRAFT',
    at,
    'the recipe put a part of the draft where edit() cannot replace it: in an instance, a frozen object, a Map key or an ordinary attribute; take that part from self, before or after the edit',
  );

export const editConflict = (at: string): UsageError =>
  misuse(
    'EDIT_CONFLICT',
    at,
    'was changed through self, or by another edit(), while a recipe was using its draft; make that change on the draft, or before or after the edit',
  );

export const namedProperty = (at: string, key: PropertyKey): UsageError =>
  misuse(
    'CANNOT_EDIT',
    at,
    `edit() cannot change the property ${String(key)} of an array, a Map or a Set, only what it contains; assign a new one to the draft`,
  );

export const reshapedDraft = (at: string, operation: string): UsageError =>
  misuse('CANNOT_EDIT', at, `edit() cannot ${operation} a part of the draft; assign a new object to the draft`);

export const draftTarget = (): UsageError =>
  misuse(
    'BAD_ARGUMENT',
    'atomically()',
    'a target is or holds a draft, which cannot be put back; catch the error outside edit(), which commits nothing if its recipe throws',
  );

export const hiddenTarget = (): UsageError =>
  misuse(
    'HIDDEN_STATE',
    'atomically()',
    "a target has #private members (a #method counts) or other hidden state, so it cannot be put back; use TypeScript's private in place of #, or give the objects that hold its data as the targets",
  );

export const asyncYup = (): UsageError =>
  misuse(
    'ASYNC_CONDITION',
    'yup schema',
    "Yup's validation is always async; use a predicate such as (value) => schema.isValidSync(value, { strict: true })",
  );
