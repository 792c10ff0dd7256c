// The ways of putting clauses on a body, so that one test can speak of them all. Each takes the clauses as
// `[statement, ...terms]`, a body that gets `self` first, and the fields; it gives `run`, and the `target` to switch.
import { compileFunction } from 'node:vm';
import { contract, ensures, func, requires, retrofit, throws } from 'class-contract';
import { transformSync } from 'esbuild';

const state = (chain, clauses) => clauses.reduce((at, [statement, ...terms]) => at[statement](...terms), chain);

const compiled = new Map();

/** Compiles `source`, which declares the class `Subject` and may use `names`, and gives that class. */
export function evaluated(source, experimentalDecorators, names) {
  const key = experimentalDecorators + source;
  const options = { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions: { experimentalDecorators } } };
  if (!compiled.has(key)) compiled.set(key, transformSync(`${source}; const made = Subject;`, options).code);
  return compileFunction(`${compiled.get(key)}; return made;`, Object.keys(names))(...Object.values(names));
}

const METHODS = {
  Function: 'run(...args) { return body(this, ...args); }',
  AsyncFunction: 'async run(...args) { return body(this, ...args); }',
  GeneratorFunction: '*run(...args) { return yield* body(this, ...args); }',
  AsyncGeneratorFunction: 'async *run(...args) { return yield* body(this, ...args); }',
};

function ordinaryClass(decorators, body, fields, isExperimental) {
  const source = `class Subject {
    constructor() { Object.assign(this, fields); }
    ${decorators.map((_, index) => `@(decorators[${index}])`).join(' ')} ${METHODS[body.constructor.name]}
  }`;
  return evaluated(source, isExperimental, { decorators, body, fields });
}

function objectOf(target) {
  const object = new target();
  return { target, run: (...args) => object.run(...args) };
}

const DECORATORS = { pre: requires, post: ensures, raises: throws };

const decorated =
  (isExperimental) =>
  (clauses, body, fields = {}) => {
    const decorators = clauses.map(([statement, ...terms]) => DECORATORS[statement](...terms));
    return objectOf(ordinaryClass(decorators, body, fields, isExperimental));
  };

function contracted(clauses, body, fields = {}) {
  return objectOf(
    contract('Subject', ({ attr, method }) => {
      for (const name of Reflect.ownKeys(fields)) attr(name, () => fields[name]);
      state(method('run').impl(body), clauses);
    }),
  );
}

function retrofitted(clauses, body, fields = {}) {
  const Class = ordinaryClass([], body, fields, false);
  retrofit(Class, ({ method }) => state(method('run'), clauses));
  return objectOf(Class);
}

/** Its first argument stands for `self`. */
function functional(clauses, body, fields = {}) {
  const target = func('run', body, (kit) => state(kit, clauses));
  return { target, run: (...args) => target(fields, ...args) };
}

export const waysWithSelf = [
  ['a contract class', contracted],
  ['standard decorators', decorated(false)],
  ['experimental decorators', decorated(true)],
  ['retrofit', retrofitted],
];

export const ways = [...waysWithSelf, ['func', functional]];
