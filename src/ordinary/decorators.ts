// `@requires`, `@ensures` and `@throws`, as standard decorators and under `experimentalDecorators`.

import { locate } from '../checks/class-checker.ts';
import type { Clause, Declaration, MemberKind } from '../dsl/definition.ts';
import { lookUp } from '../language/look-up.ts';
import { type Bag, type Fn, isFunction, isObject, type Untyped } from '../language/values.ts';
import type { MemberClause, ThrowsClause } from '../types/ordinary.ts';
import { mimic } from '../wrapping/mimic.ts';
import { adopt, settle, settleByMetadata } from './adopt.ts';
import { BoundMethod, guardedGetter, isBound } from './binding.ts';
import { siteOver } from './class-site.ts';
import { declareClause, type MemberDecoratorName, PARTS, requireTarget } from './declare.ts';
import { boundSites, type Site, siteOf } from './site.ts';
import { ledger } from './terms.ts';

type Unowned = Omit<Clause, 'owner'>;

function declared(site: Site, isStatic: boolean): Site {
  site.declaration = { kind: site.kind, name: site.key, owner: { name: '' }, clauses: [], static: isStatic };
  return site;
}

/** Decorators that stand together on a member share its site. */
function siteFor(fn: Fn, key: PropertyKey, kind: MemberKind, isStatic: boolean): Site {
  const known = siteOf(fn);
  if (known?.declaration && known.key === key) return known;
  const site = declared(siteOver(fn, key, kind, isStatic), isStatic);
  mimic(site.wrapper, fn);
  return site;
}

function addClause({ declaration }: Site, clause: Unowned): void {
  const { clauses, owner } = declaration as Declaration;
  // Decorators are applied from the bottom up, and are read from the top down.
  clauses.unshift({ ...clause, owner });
  ledger.revision++;
}

/**
 * Gives an initializer that adds the checks to the object's own bound copy of the method, if another decorator made
 * one. That decorator may have bound the original function, which bypasses `site`.
 */
function guardIfBound(site: Site): (this: Bag) => void {
  const { key, kind } = site;
  let binding: BoundMethod | undefined;
  const checkerFor = (body: Fn): Fn => {
    const { holder, declaration } = site;
    return Object.assign(siteOver(site.covering(body), key, kind, false), { holder, declaration }).wrapper;
  };
  return function () {
    const own: unknown = Object.getOwnPropertyDescriptor(this, key)?.value;
    if (!isBound(own) || lookUp(Object.getPrototypeOf(this), key)?.descriptor.value !== site.wrapper) return;
    binding ??= new BoundMethod(site.holder as Bag, key, own, checkerFor);
    binding.guard(this, own);
  };
}

function decorate(clause: Unowned, kind: MemberKind, fn: Fn, context: ClassMethodDecoratorContext<Bag>): Fn {
  const site = siteFor(fn, context.name, kind, context.static);
  addClause(site, clause);
  if (site.wrapper === fn) return fn;
  context.addInitializer(function () {
    const start = context.static ? this : Object.getPrototypeOf(this);
    adopt(start);
    if (!site.holder && !context.private && context.metadata) settleByMetadata(site, start, context.metadata);
  });
  if (kind === 'method' && !context.static) context.addInitializer(guardIfBound(site));
  return site.wrapper;
}

/**
 * For a method that a decorator below ours, such as `@autobind`, has turned into a getter. Gives a getter to replace
 * that one, whose functions are checked.
 */
function bindingGetter(holder: Bag, key: PropertyKey, method: Fn, get: Fn): Fn {
  const isStatic = isFunction(holder);
  const getter = guardedGetter(
    () => get,
    () => binding,
  );
  const binding: BoundMethod = new BoundMethod(holder, key, method, (body) => {
    const site = declared(siteOver(body, key, 'method', isStatic), isStatic);
    boundSites.set(getter, site);
    return site.wrapper;
  });
  return mimic(getter, get);
}

/**
 * Whether a clause is for the getter or the setter, since an experimental decorator gets both at once. A condition with
 * a second parameter, the new value, is for the setter.
 */
function halvesFor({ statement, terms }: Unowned, { set }: PropertyDescriptor): MemberKind[] {
  const condition = terms[statement === 'raises' ? 1 : 0] as Fn | undefined;
  if (!set) return ['getter'];
  return condition ? [condition.length > 1 ? 'setter' : 'getter'] : ['getter', 'setter'];
}

function decorateExperimentally(
  clause: Unowned,
  found: MemberKind,
  holder: Bag,
  key: PropertyKey,
  descriptor: Bag,
): Bag {
  const add = (site: Site): void => {
    addClause(site, clause);
    if (!site.holder) settle(site, holder);
  };
  // The class keeps the member as it was written until all its decorators have run.
  const written: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
  if (found === 'getter' && isFunction(written)) {
    if (!boundSites.has(descriptor.get)) descriptor.get = bindingGetter(holder, key, written, descriptor.get);
    add(boundSites.get(descriptor.get) as Site);
    return descriptor;
  }
  for (const kind of found === 'getter' ? halvesFor(clause, descriptor) : [found]) {
    const part = PARTS[kind] as string;
    const site = siteFor(descriptor[part], key, kind, isFunction(holder));
    add(site);
    descriptor[part] = site.wrapper;
  }
  return descriptor;
}

function memberDecorator(decorator: MemberDecoratorName): Untyped {
  return function entry(...given: unknown[]) {
    const clause = { ...declareClause(decorator, given), origin: locate(entry) };
    return (...args: Untyped[]) => {
      const found = requireTarget(decorator, args);
      const [target, context, descriptor] = args;
      return isObject(context)
        ? decorate(clause, found, target, context as ClassMethodDecoratorContext<Bag>)
        : decorateExperimentally(clause, found, target, context, descriptor);
    };
  };
}

/** A precondition of a method or accessor. Its condition gets the object, then the arguments. */
export const requires: MemberClause = /* @__PURE__ */ memberDecorator('requires');

/** A postcondition of a method or accessor. Its condition gets the object, then the arguments; `old` and `value` work. */
export const ensures: MemberClause = /* @__PURE__ */ memberDecorator('ensures');

/**
 * Lists an error that a method or accessor may throw. With `when`, it must throw it exactly if `when` held before the
 * call. A bare `@throws()` says that it never throws.
 */
export const throws: ThrowsClause = /* @__PURE__ */ memberDecorator('throws');
