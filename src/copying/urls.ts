// A URL hides its state, but its `href` reads and sets all of it.
import { ownValue } from '../language/values.ts';
import type { RestoringKind } from './restore.ts';

/** False for an object of a subclass of URL, which may have more state than `href`. */
export const isUrl = (value: object): boolean =>
  ownValue(Object.getPrototypeOf(value) ?? value, Symbol.toStringTag) === 'URL';

export const URL_KIND: RestoringKind = {
  type: 'Object',
  shallow: (url) => Reflect.construct(url.constructor, [url.href]),
  relink() {},
  same: (url, copy) => url.href === copy.href,
  restore(url, copy) {
    url.href = copy.href;
  },
};
