import * as dsl from 'class-contract';
import { expect, test } from 'vitest';
import { thrownBy } from '../support/helpers.js';

const {
  attr,
  attrs,
  capture,
  clon,
  contract,
  ctor,
  DefinitionError,
  dtor,
  failmsg,
  getter,
  impl,
  inherits,
  invar,
  method,
  only,
  pre,
  raises,
  rest,
  setter,
} = dsl;
const body = () => {};
const Base = contract('Base', () => {
  attr('a');
  method('m').impl(body);
  method('p').private().impl(body);
});
const Other = contract('Other', () => method('a').impl(body));
const overriding = (declare) => () => [inherits(Base), declare()];

test.each([
  ['NOTHING_BEFORE', 'Bad: pre() has no member', () => pre(body)],
  ['NOTHING_BEFORE', 'Bad: impl() has no member', () => [invar(body), impl(body)]],
  ['NOTHING_BEFORE', 'Bad.n: failmsg() has no clause', () => [method('m').pre(body), method('n'), failmsg('x')]],
  ['NOTHING_BEFORE', 'Bad.m: optional()', () => method('m').optional()],
  ['DECLARED_TWICE', 'Bad.m', () => [attr('m'), method('m').impl(body)]],
  ['DECLARED_TWICE', 'Bad.g', () => [getter('g').impl(body), setter('g').impl(body), getter('g').impl(body)]],
  ['DECLARED_TWICE', 'Bad.constructor', () => [ctor(), ctor()]],
  ['DECLARED_TWICE', 'Bad.of', () => [ctor('of'), method('of').static().impl(body)]],
  ['DECLARED_TWICE', 'Bad.dtor', () => [dtor(), dtor()]],
  ['TWO_BODIES', 'Bad.m', () => method('m').impl(body).impl(body)],
  ['NO_BODY', 'Bad.m', () => method('m').pre(body)],
  ['DOES_NOT_FIT', 'Bad.a: a body', () => attr('a').impl(body)],
  ['DOES_NOT_FIT', 'Bad.m: a body', () => method('m').impl(body).abstract()],
  ['DOES_NOT_FIT', 'Bad.m: .readable()', () => method('m').readable().impl(body)],
  ['DOES_NOT_FIT', 'Bad.a: .abstract()', () => attr('a').abstract()],
  ['DOES_NOT_FIT', 'Bad.a: .opaque()', () => attr('a').immutable().opaque()],
  ['DOES_NOT_FIT', 'Bad.constructor: .private()', () => ctor().private()],
  ['DOES_NOT_FIT', 'Bad.constructor: an async body', () => ctor().impl(async () => {})],
  ['DOES_NOT_FIT', 'Bad.clon: .static()', () => clon().static()],
  ['DOES_NOT_FIT', 'Bad.m: forward()', () => method('m').forward(Base, body)],
  ['CHANGED_OVERRIDE', 'Bad.m: is a method in Base but a getter in Bad', overriding(() => getter('m').impl(body))],
  ['CHANGED_OVERRIDE', 'Bad.p', overriding(() => method('p').impl(body))],
  ['CHANGED_OVERRIDE', 'Bad.m', overriding(() => method('m').private())],
  ['CHANGED_OVERRIDE', 'Bad.a', overriding(() => attr('a').static())],
  ['CHANGED_OVERRIDE', 'Bad.a', () => inherits(Base, Other)],
  ['BAD_PARENT', 'Bad: the parent Map', () => inherits(Map)],
  ['BAD_PARENT', 'Bad: the parent undefined', () => inherits(undefined)],
  ['BAD_PARENT', 'Bad: the parent Sub', () => inherits(class Sub extends Base {})],
  ['ASYNC_BLOCK', 'Bad', async () => {}],
  ['ASYNC_BLOCK', 'Bad', () => Promise.resolve().then(() => attr('late'))],
  ['RESERVED_NAME', 'Bad.constructor', () => method('constructor').impl(body)],
  ['RESERVED_NAME', 'Bad.__proto__', () => attr('__proto__')],
  ['RESERVED_NAME', 'Bad.name', () => method('name').static().impl(body)],
  ['RESERVED_NAME', 'Bad.length', () => ctor('length')],
  ['BAD_ARGUMENT', 'Bad.m: pre() needs a function', () => method('m').pre(true)],
  ['BAD_ARGUMENT', 'Bad.m: takes()', () => method('m').takes(rest(String), Number)],
  ['BAD_ARGUMENT', 'Bad.m: returns()', () => method('m').returns('number')],
  ['BAD_ARGUMENT', 'Bad: attr() needs a name', () => attr()],
  ['BAD_ARGUMENT', 'Bad: attrs() needs an object', () => attrs(['a'])],
  ['BAD_ARGUMENT', 'Bad.constructor: forward()', () => ctor().forward(Base, body)],
  ['BAD_ARGUMENT', 'Bad: contract() needs a block', undefined],
  ['UNKNOWN_MEMBER', 'Bad.cuont', () => method('m').snapshot('cuont').impl(body)],
  ['NOTHING_BEFORE', 'Bad: raises() has no member', () => raises()],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(undefined)],
  ['BAD_ARGUMENT', 'Bad.m: takes() needs types, not undefined', () => method('m').takes(Number, undefined)],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(body)],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(new Error())],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(TypeError, RangeError)],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(TypeError, true)],
  ['BAD_ARGUMENT', 'Bad.m: raises() needs one error class', () => method('m').raises(TypeError, body, body)],
  ['BAD_ARGUMENT', 'capture() needs two functions', () => capture(body)],
  ['BAD_ARGUMENT', 'only() needs the names of attributes', () => only(['a'])],
  ['DOES_NOT_FIT', 'Bad.a: raises() does not fit this attr', () => attr('a').raises(TypeError)],
  ['DOES_NOT_FIT', 'Bad.a: only() does not fit this attr', () => attr('a').post(only('a'))],
  ['DOES_NOT_FIT', 'Bad.m: .writable()', () => method('m').writable().impl(body)],
  ['DOES_NOT_FIT', 'Bad.a: .private()', () => attr('a').writable().private()],
  ['DOES_NOT_FIT', 'Bad.m: only() can only be a postcondition', () => method('m').pre(only())],
  ['DOES_NOT_FIT', 'Bad.m: only() can only be a postcondition', () => method('m').returns(only())],
  ['DOES_NOT_FIT', 'Bad.m: only() can only be a postcondition', () => method('m').raises(Error, only())],
  ['DOES_NOT_FIT', 'Bad: only() can only be a postcondition', () => invar(only())],
  ['DOES_NOT_FIT', 'only() can only be a postcondition', () => capture(body, only())],
  ['DOES_NOT_FIT', 'Bad.m: capture() can only be a postcondition', () => method('m').pre(capture(body, body))],
  ['DOES_NOT_FIT', 'Bad: capture() can only be a postcondition', () => invar(capture(body, body))],
  ['RESERVED_NAME', 'Bad.name', () => attr('name').static().writable()],
  ['UNKNOWN_MEMBER', 'Bad.m: the class has no attribute b', overriding(() => method('m').post(only('a', 'b')))],
  ['UNKNOWN_MEMBER', 'Bad.m: the class has no attribute p', overriding(() => method('m').post(only('p')))],
  ['UNKNOWN_MEMBER', 'Bad.constructor: the class has no attribute b', () => ctor().post(only('b'))],
  [
    'UNKNOWN_MEMBER',
    'Bad.s: the class has no static attribute a',
    overriding(() => method('s').static().impl(body).post(only('a'))),
  ],
])('%s: %s', (code, message, block) => {
  const error = thrownBy(() => contract('Bad', block));
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
  expect(thrownBy(() => attr('stray')).code).toBe('OUTSIDE_BLOCK');
  expect(new (contract(() => attr('fine', 1).readable()))().fine).toBe(1);
});

test('a chain cannot be used after its block has ended', () => {
  let chain;
  contract('Done', () => {
    chain = method('m').pre(body).impl(body);
  });
  for (const use of [() => chain.pre(body), () => chain.private(), () => chain.optional()]) {
    expect(use).toThrow('Done.m: a chain was used after its block had ended');
  }
});

test('a failed inner definition leaves the outer one unharmed', () => {
  const Outer = contract(() => {
    method('m');
    thrownBy(() => contract(() => pre(body)));
    impl(() => 1);
  });
  expect(new Outer().m()).toBe(1);
});

test('what capture and only make cannot be called', () => {
  for (const [maker, condition] of Object.entries({ capture: capture(body, body), only: only() })) {
    expect(thrownBy(condition)).toMatchObject({ name: 'UsageError', message: expect.stringContaining(`${maker}()`) });
  }
});

test.each([
  ['only() does not fit this function', () => dsl.func(body, (kit) => kit.post(only()))],
  ['capture() can only be a postcondition', () => dsl.func(body, (kit) => kit.pre(capture(body, body)))],
  ['capture() can only be a postcondition', () => dsl.requires(capture(body, body))],
  ['only() can only be a postcondition', () => dsl.invariant(only())],
  ['only() can only be a postcondition', () => dsl.retrofit(class {}, (kit) => kit.invar(only()))],
  ['throws() needs one error class', () => dsl.throws(undefined)],
])('beyond contract classes: %s', (message, define) => {
  expect(thrownBy(define)).toMatchObject({ name: 'DefinitionError', message: expect.stringContaining(message) });
});
