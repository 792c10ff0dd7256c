import { wrongArgument } from '../errors/usage.ts';
import type { AnyClass, Bag, Fn } from '../language/values.ts';
import { enlisted } from '../objects/census.ts';
import { runtimeClasses } from '../objects/runtime.ts';
import { originals } from '../ordinary/stand-in.ts';
import { contractedFunctions, termsOf } from '../ordinary/terms.ts';
import type { ClassLike } from '../types/retrofit.ts';
import { outlineOf } from './outline.ts';

/** The class whose body runs for the member `name`; `undefined` if there is no such member, or it is abstract. */
export function comesFrom(target: ClassLike, name: string | symbol): AnyClass | undefined {
  const member = outlineOf('comesFrom', target).members.findLast(({ key }) => key === name);
  return member?.abstract ? undefined : (member?.from as AnyClass | undefined);
}

/** The contract classes, decorated or retrofitted classes and contracted functions that are alive, sorted by name. */
export function contracts(pattern?: string | RegExp): (AnyClass | Fn)[] {
  if (pattern !== undefined && typeof pattern !== 'string' && !(Symbol.search in Object(pattern))) {
    throw wrongArgument('contracts', 'a name or a RegExp');
  }
  const all: Bag[] = enlisted();
  const replaced = new Set(all.map((each) => originals.get(each)));
  const hasContract = (each: Bag): boolean =>
    runtimeClasses.has(each) ||
    contractedFunctions.has(each) ||
    termsOf(each.prototype).length + termsOf(each).length > 0;
  const nameOf = (each: Bag): string => contractedFunctions.get(each)?.member ?? each.name;
  const isWanted = (name: string): boolean =>
    pattern === undefined || (typeof pattern === 'string' ? name === pattern : name.search(pattern) >= 0);
  return all
    .filter((each) => !replaced.has(each) && hasContract(each) && isWanted(nameOf(each)))
    .sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en')) as Fn[];
}
