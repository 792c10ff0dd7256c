// What was taken before one call for one condition, and the read-only views through which `old` shows it.
// A view either gives the right old value or says that it has none: it never falls back on the present.
import { type Bag, chainOf, isReference } from '../../common/functions.ts';
import type { Past } from '../../copying/past.ts';
import { UsageError } from '../../errors/classes.ts';
import { notInSnapshot, notTaken, oldNeedsPrivateState } from '../../errors/usage.ts';
import { SELF } from '../../reading/facts.ts';
import type { StateModel } from './model.ts';
import { Need, type Needs } from './needs.ts';
import { readOnlyView } from './view.ts';

interface Taken {
  /** As it was then; or what reading it threw. */
  readonly value: unknown;
  readonly threw?: boolean;
  readonly isCopied?: boolean;
  readonly isQuery?: boolean;
  readonly parts?: Map<PropertyKey, Taken> | undefined;
}

export interface Scope {
  readonly self: unknown;
  readonly args: readonly unknown[];
}

const WHOLE = /* @__PURE__ */ Object.assign(new Need(), { whole: true });

const fieldsAndGetters = (self: object): PropertyKey[] =>
  chainOf(self).flatMap((holder) =>
    Reflect.ownKeys(holder).filter((key) => {
      const { get, enumerable } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      return get || (holder === self && enumerable) || (enumerable && typeof holder === 'function');
    }),
  );

export class Recollection {
  /** What the condition asked for that was not taken. Kept here, since a condition may catch what is thrown. */
  missed: string | undefined;
  /** It asked for more than was planned, but that is at hand: it must run again. */
  mustRetry = false;
  refusal: UsageError | undefined;
  hasCalledOld = false;
  /** Whether everything was taken. */
  readonly isLearning: boolean;
  readonly #needs: Needs;
  readonly #model: StateModel;
  readonly #self: Bag;
  readonly #past: () => Past;
  readonly #at: string;
  readonly #roots = new Map<number, Taken>();
  /** Stand-ins that were handed out and not read from, which the condition may have compared or kept. */
  readonly #unread = new Map<Need, [count: number, taken: Taken]>();
  #develop: (() => Bag) | undefined;
  #picture: Bag | undefined;
  #view: Bag | undefined;
  #hidesState = false;
  #hasCalledMethod = false;
  #unreadViews = 0;

  constructor(needs: Needs, model: StateModel, { self, args }: Scope, past: () => Past, at: string) {
    this.#needs = needs;
    this.#model = model;
    this.#self = self as Bag;
    this.#past = past;
    this.#at = at;
    const { isLearning, roots } = needs;
    this.isLearning = isLearning;
    const wanted = (index: number): boolean => isLearning || roots.has(index);
    args.forEach((argument, index) => {
      if (!wanted(index) || argument === self) return;
      // old() cannot tell two parameters apart when they hold one object.
      const isAliased = args.some((other, at) => other === argument && at !== index && wanted(at));
      this.#roots.set(index, this.#take(argument, (!isAliased && roots.get(index)) || WHOLE, isLearning));
    });
    const isArgument = args.some((argument, index) => argument === self && wanted(index));
    const mayRecallSelf = isLearning && (model.takesSelf || needs.reading.usesThis);
    if (isReference(self) && (roots.has(SELF) || isArgument || mayRecallSelf)) this.#takeSelf(isLearning || isArgument);
  }

  #take(value: unknown, need: Need, copiesAll: boolean): Taken {
    if (!isReference(value)) return { value };
    const isCopied = need.whole || copiesAll;
    if (isCopied) this.#past().add(value);
    if (need.parts.size === 0) return { value, isCopied };
    const parts = new Map<PropertyKey, Taken>();
    for (const [key, part] of need.parts)
      parts.set(
        key,
        this.#attempt(() => value[key], part, copiesAll),
      );
    return { value, isCopied, parts };
  }

  #attempt(read: () => unknown, need: Need, copiesAll: boolean): Taken {
    try {
      return this.#take(read(), need, copiesAll);
    } catch (error) {
      return { value: error, threw: true };
    }
  }

  #takeSelf(wantsAll: boolean): void {
    const self = this.#self;
    const model = this.#model;
    const { listed } = this.#needs.setting;
    const root = this.#needs.roots.get(SELF);
    const takesAll = !listed && (wantsAll || !!root?.whole);
    const parts = new Map<PropertyKey, Taken>();
    const takePart = (key: PropertyKey, need: Need): void => {
      if (model.isShared(self, key)) parts.set(key, { value: self[key] });
      else if (!listed || !model.isMethod(self, key))
        parts.set(
          key,
          this.#attempt(() => self[key], need, takesAll),
        );
      else parts.set(key, { ...this.#attempt(() => self[key](), need, false), isQuery: true });
    };
    for (const key of listed ?? []) takePart(key, WHOLE);
    if (!listed) for (const [key, need] of root?.parts ?? []) takePart(key, need);
    this.#develop = takesAll ? model.capture(self, this.#past()) : undefined;
    this.#hidesState = takesAll && !this.#develop;
    if (this.#hidesState) for (const key of fieldsAndGetters(self)) if (!parts.has(key)) takePart(key, WHOLE);
    this.#roots.set(SELF, { value: self, parts });
  }

  /** `old` of `self` or of an argument. */
  recall(target: unknown, index: number): unknown {
    this.hasCalledOld = true;
    const [found = index, taken] = [...this.#roots].find(([, root]) => root.value === target) ?? [];
    const isPlanned = this.#needs.roots.has(found);
    const need = this.#needs.root(found);
    if (!isPlanned) this.#widen(found === SELF ? undefined : need);
    if (!taken) throw this.#miss(found === SELF ? 'old(self)' : `old() of argument ${found + 1}`);
    if (found !== SELF) return this.#present(taken, need, 'old(argument)');
    this.#unreadViews++;
    // The view may be kept, so what changed is settled now.
    if (this.#develop) this.#past().recall(target);
    this.#view ??= readOnlyView(
      this.#at,
      (key) => this.#readSelf(key, taken, need),
      () => this.#whole(need, 'the whole of old(self)'),
    );
    return this.#view;
  }

  #widen(need: Need | undefined): void {
    if (need) need.whole = true;
    this.#needs.isLiteral = false;
  }

  #miss(what: string): Error {
    this.missed ??= what;
    return notTaken(this.#at, what);
  }

  #refuse(refusal: UsageError): never {
    this.refusal ??= refusal;
    throw refusal;
  }

  #readSelf(key: PropertyKey, { parts }: Taken, root: Need): unknown {
    const what = `old(self).${String(key)}`;
    const taken = parts?.get(key);
    const { listed } = this.#needs.setting;
    this.#unreadViews--;
    if (taken?.isQuery) {
      return (...args: unknown[]) =>
        args.length > 0 ? this.#refuse(notInSnapshot(this.#at, `${what}(...)`)) : this.#present(taken, WHOLE, what);
    }
    if (listed) return taken ? this.#present(taken, WHOLE, what) : this.#refuse(notInSnapshot(this.#at, what));
    const isMethod = !taken && this.#model.isMethod(this.#self, key);
    if (!root.whole && (isMethod || !root.parts.has(key))) this.#widen(isMethod ? root : root.part(key));
    if (taken) return this.#present(taken, root.parts.get(key) ?? WHOLE, what);
    this.#hasCalledMethod ||= isMethod;
    // A method then runs on the view: right if it keeps to public state, and a TypeError if it does not.
    if (this.#hidesState) return isMethod ? this.#self[key] : Object.getPrototypeOf(this.#self)?.[key];
    const picture = this.#developed(what);
    return isMethod ? picture[key].bind(picture) : picture[key];
  }

  #whole(root: Need, what: string): Bag {
    if (this.#needs.setting.listed) this.#refuse(notInSnapshot(this.#at, what));
    if (this.#hidesState) this.#refuse(oldNeedsPrivateState(this.#at));
    this.#widen(root);
    return this.#developed(what);
  }

  #developed(what: string): Bag {
    if (!this.#develop) throw this.#miss(what);
    this.#picture ??= this.#develop();
    return this.#picture;
  }

  #present(taken: Taken, need: Need, what: string): unknown {
    const { value, parts, isCopied } = taken;
    if (taken.threw) throw value;
    if (!parts || (need.whole && isCopied)) return isCopied ? this.#past().recall(value) : value;
    // Only some of its properties were taken, so a stand-in gives those.
    const tally = this.#unread.get(need) ?? [0, taken];
    this.#unread.set(need, tally);
    tally[0]++;
    const overreach = (): never => {
      this.#overreach(need, taken, what);
      throw notTaken(this.#at, what);
    };
    const get = (key: PropertyKey): unknown => {
      tally[0]--;
      return this.#present(parts.get(key) ?? overreach(), need.part(key), `${what}.${String(key)}`);
    };
    return readOnlyView(this.#at, get, overreach);
  }

  #overreach(need: Need, taken: Taken, what: string): void {
    this.#widen(need);
    if (taken.isCopied) this.mustRetry = true;
    else this.missed ??= what;
  }

  /** Called when the condition has ended, with what it threw. */
  close(error: unknown): void {
    const unread = error instanceof UsageError ? [] : [...this.#unread];
    for (const [need, [count, taken]] of unread) if (count !== 0) this.#overreach(need, taken, 'a part of old()');
    this.#unread.clear();
    if (this.#unreadViews !== 0) this.#needs.isLiteral = false;
    if (!this.hasCalledOld || error instanceof UsageError || (error as Bag)?.name !== 'TypeError') return;
    if (/\bprivate\b/i.test((error as Error).message) || (this.#hidesState && this.#hasCalledMethod)) {
      this.refusal ??= oldNeedsPrivateState(this.#at);
    }
  }

  /** For a report: the deepest value that was taken along `keys`, and the keys that are left. */
  peek(index: number, keys: string[]): [value: unknown, keys: string[]] | undefined {
    let taken = this.#roots.get(index);
    let used = 0;
    for (; used < keys.length && taken?.parts?.has(keys[used] as string); used++)
      taken = taken.parts.get(keys[used] as string);
    if (!taken || taken.threw || (taken.parts && !taken.isCopied)) return undefined;
    return [taken.isCopied ? this.#past().recall(taken.value) : taken.value, keys.slice(used)];
  }
}
