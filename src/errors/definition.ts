// Every way in which a definition is refused. `at` names the class, and the member where there is one.
// Each message is an export of its own, so that a bundle holds only those that it can throw.
import { DefinitionError } from './classes.ts';

const refuse = (code: string, at: string, text: string): DefinitionError => new DefinitionError(code, `${at}: ${text}`);

export const outsideBlock = (statement: string): DefinitionError =>
  refuse('OUTSIDE_BLOCK', `${statement}()`, 'a statement must be called inside a contract block');

export const blockEnded = (at: string): DefinitionError =>
  refuse('BLOCK_ENDED', at, 'a chain was used after its block had ended');

export const asyncBlock = (at: string): DefinitionError => refuse('ASYNC_BLOCK', at, 'a block cannot be async');

export const nothingBefore = (at: string, statement: string, needed: string): DefinitionError =>
  refuse('NOTHING_BEFORE', at, `${statement}() has no ${needed} before it`);

export const badArgument = (at: string, statement: string, needed: string): DefinitionError =>
  refuse('BAD_ARGUMENT', at, `${statement}() needs ${needed}`);

export const declaredTwice = (at: string): DefinitionError => refuse('DECLARED_TWICE', at, 'declared twice');

/** `code` is that of any other clash, within one block or between a class and its ancestors. */
export const staticNamesake = (
  code: 'DECLARED_TWICE' | 'CHANGED_OVERRIDE',
  at: string,
  text: string,
): DefinitionError =>
  refuse(code, at, `${text}; an object's self reaches the static members too, so the two cannot share a name`);

export const twoBodies = (at: string): DefinitionError => refuse('TWO_BODIES', at, 'has two bodies');

export const noBody = (at: string): DefinitionError =>
  refuse('NO_BODY', at, 'has no body, own or inherited; add impl() or .abstract()');

export const doesNotFit = (at: string, what: string, where: string): DefinitionError =>
  refuse('DOES_NOT_FIT', at, `${what} does not fit this ${where}`);

export const onlyInPost = (at: string, maker: string): DefinitionError =>
  refuse('DOES_NOT_FIT', at, `${maker}() can only be a postcondition`);

export const changedOverride = (at: string, one: string, other: string): DefinitionError =>
  refuse('CHANGED_OVERRIDE', at, `is ${one} but ${other}; an override keeps its kind and visibility`);

export const badParent = (at: string, parent: string): DefinitionError =>
  refuse('BAD_PARENT', at, `the parent ${parent} is not a contract class`);

export const reservedName = (at: string): DefinitionError => refuse('RESERVED_NAME', at, 'this name is reserved');

export const unknownMember = (at: string, what: string): DefinitionError =>
  refuse('UNKNOWN_MEMBER', at, `the class has no ${what}`);

export const lacksMember = (at: string, what: string, protocol: string, mend: string): DefinitionError =>
  refuse('UNKNOWN_MEMBER', at, `there is no ${what}, which ${protocol} asks for; ${mend}`);

export const olderDecorators = (decorator: string): DefinitionError =>
  refuse(
    'DOES_NOT_FIT',
    `@${decorator}`,
    'was compiled as a decorator of the 2018 proposal; set experimentalDecorators to true in tsconfig.json',
  );

export const badDecoratorTarget = (decorator: string, at: string, kind: string, fits: string): DefinitionError =>
  refuse('DOES_NOT_FIT', at, `@${decorator} does not fit this ${kind}; it goes on ${fits}`);
