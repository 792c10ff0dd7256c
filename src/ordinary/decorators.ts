// `@requires` and `@ensures`, as standard decorators and under `experimentalDecorators`.
import { locate } from '../checks/class-checker.ts';
import { type Bag, type Fn, isFunction, isObject, type Untyped } from '../common/functions.ts';
import { mimic } from '../common/mimic.ts';
import type { Clause, Declaration, MemberKind } from '../dsl/definition.ts';
import type { ClauseOptions, MemberClause } from '../types/ordinary.ts';
import { adopt, settle } from './adopt.ts';
import { declareClause, PARTS, requireTarget } from './declare.ts';
import { Site, siteOf } from './site.ts';
import { ledger } from './terms.ts';

/** Gives `fn` a clause. Decorators that stand together on a member share its site. */
function siteWith(clause: Omit<Clause, 'owner'>, fn: Fn, key: PropertyKey, kind: MemberKind, isStatic: boolean): Site {
  let site = siteOf(fn);
  if (!site?.declaration || site.key !== key) {
    site = new Site(key, kind, isStatic, { isLive: true, below: fn, next: () => fn });
    site.declaration = { kind, name: key, owner: { name: '' }, clauses: [], static: isStatic };
    mimic(site.wrapper, fn);
  }
  const { clauses, owner } = site.declaration as Declaration;
  // Decorators are applied from the bottom up, and are read from the top down.
  clauses.unshift({ ...clause, owner });
  ledger.revision++;
  return site;
}

function memberDecorator(decorator: string, statement: 'pre' | 'post'): MemberClause {
  return function entry(condition: Fn, options?: ClauseOptions): Untyped {
    const clause = { ...declareClause(decorator, condition, options), statement, origin: locate(entry) };
    return (...args: Untyped[]) => {
      const found = requireTarget(decorator, args);
      const [target, context, descriptor] = args;
      if (isObject(context)) {
        const site = siteWith(clause, target, context.name, found, context.static);
        context.addInitializer(function (this: Bag) {
          adopt(context.static ? this : Object.getPrototypeOf(this));
        });
        return site.wrapper;
      }
      // Such a decorator gets both halves of an accessor. Only a setter's condition has a value to take.
      const kind = found === 'getter' && descriptor.set && condition.length > 1 ? 'setter' : found;
      const part = PARTS[kind] as string;
      const site = siteWith(clause, descriptor[part], context, kind, isFunction(target));
      if (!site.holder) settle(site, target);
      return Object.assign(descriptor, { [part]: site.wrapper });
    };
  };
}

/** A precondition of a method or accessor. Its condition gets the object, then the arguments. */
export const requires: MemberClause = /* @__PURE__ */ memberDecorator('requires', 'pre');

/** A postcondition of a method or accessor. Its condition gets the object, then the arguments; `old` and `value` work. */
export const ensures: MemberClause = /* @__PURE__ */ memberDecorator('ensures', 'post');
