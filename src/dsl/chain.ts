import { badArgument, blockEnded, doesNotFit, nothingBefore, twoBodies } from '../errors/definition.ts';
import { type Fn, isFunction } from '../language/values.ts';
import { stay } from '../wrapping/frames.ts';
import type { Block } from './block.ts';
import { type Clause, type ClauseStatement, type Declaration, declarationLabel, type Modifier } from './definition.ts';
import { requireTerms } from './terms.ts';

/** What statements return: a place in a block, from which more can be said about a member or a clause. */
export class Chain {
  readonly #block: Block;
  readonly #member: Declaration | undefined;
  readonly #clause: Clause | undefined;

  constructor(block: Block, member?: Declaration, clause?: Clause) {
    this.#block = block;
    this.#member = member;
    this.#clause = clause;
  }

  /** Adds a clause to `list`, or else to the member. `entry` is the function that the user called. */
  static add(chain: Chain, statement: ClauseStatement, terms: unknown[], entry: object, list?: Clause[]): Chain {
    const block = chain.#block;
    const clauses = list ?? chain.#declared(statement).clauses;
    requireTerms(chain.#label(), statement, terms);
    block.clause = { statement, terms, owner: block.definition, origin: block.locate?.(entry) };
    clauses.push(block.clause);
    return new Chain(block, chain.#member, block.clause);
  }

  #label(): string {
    return this.#member ? declarationLabel(this.#member) : this.#block.definition.name;
  }

  #require<T>(found: T | undefined, statement: string, needed: string): T {
    if (this.#block.ended) throw blockEnded(this.#label());
    if (!found) throw nothingBefore(this.#label(), statement, needed);
    return found;
  }

  #declared(statement: string): Declaration {
    return this.#require(this.#member, statement, 'member');
  }

  #mark(modifier: Modifier): this {
    this.#declared(modifier)[modifier] = true;
    return this;
  }

  pre(condition: Fn): Chain {
    return stay(Chain.add(this, 'pre', [condition], this.pre));
  }

  post(condition: Fn): Chain {
    return stay(Chain.add(this, 'post', [condition], this.post));
  }

  takes(...types: unknown[]): Chain {
    return stay(Chain.add(this, 'takes', types, this.takes));
  }

  returns(type: unknown): Chain {
    return stay(Chain.add(this, 'returns', [type], this.returns));
  }

  raises(...terms: unknown[]): Chain {
    return stay(Chain.add(this, 'raises', terms, this.raises));
  }

  failmsg(message: string | Fn): this {
    const clause = this.#require(this.#clause, 'failmsg', 'clause');
    if (typeof message !== 'string' && !isFunction(message)) {
      throw badArgument(this.#label(), 'failmsg', 'a string or a function');
    }
    clause.message = message;
    return this;
  }

  optional(): this {
    this.#require(this.#clause, 'optional', 'clause').optional = true;
    return this;
  }

  impl(body: Fn): this {
    const member = this.#declared('impl');
    if (!isFunction(body)) throw badArgument(this.#label(), 'impl', 'a function');
    if (member.body) throw twoBodies(this.#label());
    member.body = body;
    return this;
  }

  snapshot(...names: PropertyKey[]): this {
    const member = this.#declared('snapshot');
    member.snapshot = [...(member.snapshot ?? []), ...names];
    return this;
  }

  forward(parent: unknown, makeArguments: Fn): this {
    const member = this.#declared('forward');
    if (member.kind !== 'ctor') throw doesNotFit(this.#label(), 'forward()', member.kind);
    if (!isFunction(makeArguments)) throw badArgument(this.#label(), 'forward', 'a parent and a function');
    member.forwards = new Map(member.forwards).set(parent, makeArguments);
    return this;
  }

  private(): this {
    return this.#mark('private');
  }

  static(): this {
    return this.#mark('static');
  }

  abstract(): this {
    return this.#mark('abstract');
  }

  mayBeAbsent(): this {
    return this.#mark('mayBeAbsent');
  }

  readable(): this {
    return this.#mark('readable');
  }

  writable(): this {
    return this.#mark('writable').readable();
  }

  immutable(): this {
    return this.#mark('immutable');
  }

  opaque(): this {
    return this.#mark('opaque');
  }
}
