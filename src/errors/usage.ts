// Misuse of contract classes and of conditions. `at` names the class, and the member where there is one.
// Each message is an export of its own, so that a bundle holds only those that it can throw.
import { UsageError } from './classes.ts';

export const misuse = (code: string, at: string, text: string): UsageError => new UsageError(code, `${at}: ${text}`);

export const wrongArgument = (fn: string, needed: string): UsageError =>
  misuse('BAD_ARGUMENT', `${fn}()`, `needs ${needed}`);

export const notSelf = (fn: string): UsageError => wrongArgument(fn, 'the self that a body was given');

export const badReceiver = (at: string, receiver: unknown): UsageError =>
  misuse(
    'BAD_RECEIVER',
    at,
    receiver == null
      ? 'called with no receiver; bind it, or call it on its object'
      : 'called on a Proxy or an object of another class; call it on the object itself',
  );

export const destroyed = (at: string): UsageError =>
  misuse('DESTROYED', at, 'used after it was destroyed, or its constructor failed');

export const stillAbstract = (at: string, members: string[]): UsageError =>
  misuse('ABSTRACT', at, `is abstract, with no body for ${members.join(', ')}`);

export const onlyNamedConstructors = (at: string, names: string[]): UsageError =>
  misuse('NAMED_CONSTRUCTORS_ONLY', at, `has only named constructors; instead of new, use ${names.join(', ')}`);

export const nativeOverride = (at: string): UsageError =>
  misuse('NATIVE_OVERRIDE', at, 'an override through extends escapes the contract; use inherits()');

export const asyncDestructor = (at: string): UsageError =>
  misuse('ASYNC_DESTRUCTOR', at, 'has an async destructor; use await using, or await destroy()');

export const notPublic = (at: string, what: string): UsageError =>
  misuse('NOT_PUBLIC', at, `this ${what} can be used only through self, by the class and its descendants`);

export const readOnly = (at: string): UsageError =>
  misuse('NOT_PUBLIC', at, 'this attribute is readable, but can be set only through self');

export const notStatic = (at: string): UsageError =>
  misuse(
    'BAD_RECEIVER',
    at,
    'this attribute belongs to objects, and the self of a static member is the class; pass an object, and use peer()',
  );

export const notInherited = (at: string): UsageError =>
  misuse('NOT_INHERITED', at, 'inherited() finds no method or accessor of this name with a body');

export const cannotClone = (at: string): UsageError =>
  misuse('CANNOT_CLONE', at, 'has #private fields of its own, which clone() cannot copy');

export const asyncRecipe = (at: string): UsageError =>
  misuse('ASYNC_RECIPE', at, 'the recipe of edit() cannot be async; await first, then edit');

export const asyncAction = (): UsageError =>
  misuse('ASYNC_RECIPE', 'atomically()', 'the action must be synchronous; await first, then change the state');

export const cannotCompare = (at: string, location: string): UsageError =>
  misuse(
    'HIDDEN_STATE',
    at,
    `only() at ${location} cannot compare an object that has #private members, be they only methods, or native ` +
      "state. Compare its getters with old(), as in self.size === old(self).size, or use TypeScript's private in place of #",
  );

export const unknownField = (at: string, name: PropertyKey): UsageError =>
  misuse('UNKNOWN_MEMBER', at, `the object has no field ${String(name)}, which only() lists`);

export const notImmutable = (at: string): UsageError =>
  misuse('NOT_IMMUTABLE', at, 'a draft holds only the .immutable() attributes; use self for the rest');

export const outsideCondition = (fn: string, where: string): UsageError =>
  misuse('OUTSIDE_CONDITION', `${fn}()`, `can be called only in ${where}`);

export const calledDirectly = (maker: string): UsageError =>
  misuse('OUTSIDE_CONDITION', `${maker}()`, 'makes a whole postcondition, which cannot be called; give it to post()');

export const asyncCondition = (at: string, location: string): UsageError =>
  misuse('ASYNC_CONDITION', at, `the condition at ${location} returned a promise; a condition must be synchronous`);

export const oldOfOther = (at: string): UsageError =>
  misuse(
    'OLD_OF_VALUE',
    at,
    'old() takes self or a whole argument; start from one of those, as in old(self).balance or peer(old(other)).balance',
  );

export const oldOfValue = (at: string, root: string, path: string): UsageError =>
  misuse(
    'OLD_OF_VALUE',
    at,
    `old() takes self or a whole argument, and old(${root}${path}) would give the new value; write old(${root})${path}`,
  );

export const oldOfDefault = (at: string): UsageError =>
  misuse(
    'OLD_OF_VALUE',
    at,
    "old() was given a parameter's default, which is no argument and was not taken before the call; " +
      'pass the argument, or read it from old(self)',
  );

export const oldIsReadOnly = (at: string): UsageError =>
  misuse('OLD_IS_READ_ONLY', at, 'a condition tried to change old(), which is read-only');

export const notInSnapshot = (at: string, what: string): UsageError =>
  misuse(
    'NOT_IN_SNAPSHOT',
    at,
    `a condition reads ${what}, which snapshot() does not list; it can list attributes and argumentless queries`,
  );

export const oldNeedsPrivateState = (at: string, location: string, what: string): UsageError =>
  misuse(
    'OLD_NEEDS_PRIVATE_STATE',
    at,
    `in the condition at ${location}, ${what} needs #private or native state after the call, and that cannot be copied. ` +
      'Only a getter, or a query whose arguments are known before the call, can read it in time. Take the earlier values with capture()',
  );

export const badSetting = (at: string, text: string): UsageError => misuse('BAD_SETTING', at, text);

export const notTaken = (at: string, what: string): UsageError =>
  misuse('OLD_NOT_TAKEN', at, `${what} was not taken before the call; list what the conditions read in snapshot()`);

export const badSettingsFile = (file: string, line: number | undefined, text: string): UsageError =>
  misuse('BAD_SETTINGS_FILE', line ? `${file}:${line}` : file, text);

export const cannotPatch = (at: string): UsageError =>
  misuse(
    'CANNOT_PATCH',
    at,
    'cannot be patched, as its object is frozen, sealed or an ES module namespace; wrap the function itself instead',
  );
