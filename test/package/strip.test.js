import { strip } from 'class-contract/plugin';
import * as production from 'class-contract/production';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as checked from '#checked';
import { thrownBy } from '../support/helpers.js';

const NAMES =
  `assert attr capture constructed contract ensures failmsg friend func generic impl inherits invar invariant
  maybe method only post pre protocol raises requires rest retrofit returns snapshot takes throws`.split(/\s+/);

/** An import of the names that `code` uses. */
const importFor = (code) =>
  `import { ${NAMES.filter((name) => new RegExp(`\\b${name}\\b`).test(code)).join(', ')} } from 'class-contract';\n`;

const squeezed = (code) => code.replace(/\s+/g, '');

function expectStripped(source, expected, filename = 'a.ts', options = undefined) {
  const { code } = strip(source, filename, options);
  expect(squeezed(code), code).toBe(squeezed(expected.replaceAll('OURS', "'class-contract/production'")));
  expect(code.split('\n')).toHaveLength(source.split('\n').length);
}

/** What is left of `source`, which may use our names without importing them. */
function leftOf(source, options) {
  const { code, left } = strip(`${importFor(source)}${source}\nexport {};`, 'a.ts', options);
  return { code: squeezed(code.split('\n').slice(1, -1).join('\n')), reasons: left.map(({ reason }) => reason) };
}

const becomes = (options) => (source, expected) =>
  expect(leftOf(source, options)).toEqual({ code: squeezed(expected), reasons: [] });

const inBlock = (statements) => `contract('C', () => { ${statements} });`;

describe('clauses', () => {
  test.each([
    [
      `method('m'); pre(a); failmsg('x'); post(b); takes(A, maybe(B), rest(C)); returns(D); impl(f);`,
      `method('m'); impl(f);`,
    ],
    [`method('m'); raises(E, a); raises(); snapshot('x'); post(capture(a, b)); post(only('x'));`, `method('m');`],
    [`invar(a).failmsg(\`\${b}\`).optional(); invar.static(c);`, ''],
    [
      `method('m').pre(a).optional().static().post(b).impl(f).failmsg('x').snapshot('y');`,
      `method('m').static().impl(f);`,
    ],
    [`attr('a', make()).takes(Number).writable().pre(a);`, `attr('a', make()).writable();`],
    [`method('m'); post(a).pre(b).impl(f);`, `method('m'); post(() => true).impl(f);`],
    [`(method('m') as any).pre(a)!.impl(wrap(f));`, `(method('m') as any)!.impl(wrap(f));`],
    [`method('m'); if (x) pre(a); else { post(b); }`, `method('m'); if (x) {} else {}`],
    [`method('m'); x && pre(a); x ? pre(a) : impl(f);`, `method('m'); x && void 0; x ? void 0 : impl(f);`],
    [`invar(a); for (const n of Object.keys(o)) method(n).pre(a);`, `for (const n of Object.keys(o)) method(n);`],
    [`names.forEach((n) => method(n).pre(a).impl(f));`, `names.forEach((n) => method(n).impl(f));`],
    [`switch (x) { case 1: invar(a); break; }`, `switch (x) { case 1: break; }`],
    [
      `const low = 1, high = 2; method('m').pre(() => low).impl(() => high);`,
      `const high = 2; method('m').impl(() => high);`,
    ],
    [`method('m').impl(() => contract(() => invar(a)));`, `method('m').impl(() => contract(() => void 0));`],
  ])('%s', (source, expected) => becomes()(inBlock(source), inBlock(expected)));

  test.each([
    [`method('m').pre(a); helper();`, 'this call is not understood'],
    [`method('m').pre(a); const x = helper();`, 'this call is not understood'],
    [`const m = method('m').pre(a); m.optional();`, 'this call is not understood'],
    [`method('m').pre(a).novel();`, 'this call is not understood'],
    [`method('m').pre(a); try { post(b); } finally {}`, 'this statement is not understood'],
    [`method('m').pre(a).impl(later(failmsg));`, 'failmsg is used in a way that is not understood'],
    [`method('m').post(a).pre(between(1, 2));`, 'an argument of pre() is not evidently pure'],
    [`method('m').takes(...iterator);`, 'an argument of takes() is not evidently pure'],
    [`method('m').pre(a); failmsg('x').impl(f);`, 'a chain that starts with failmsg() goes on'],
    [`pre(a);`, 'pre() has no member before it'],
    [`method('m').pre(a); method('n').optional();`, 'optional() has no clause before it'],
    [`method('m').pre(only());`, 'only() does not fit pre()'],
    [`method('m').pre(true);`, 'pre() lacks a valid argument'],
  ])('%s is left whole', (source, reason) => {
    expect(leftOf(inBlock(source))).toEqual({
      code: squeezed(inBlock(source)),
      reasons: [`the block of contract() is left whole: ${reason}`],
    });
  });

  test.each([
    [`method('m').pre(a).failmsg('x').takes(A).post(b).impl(f);`, `method('m').pre(() => true).impl(f);`],
    [`method('m'); takes(A); pre(a); method('n').takes(B);`, `method('m'); takes(); method('n').pre(() => true);`],
    [`method('m'); if (x) pre(a); pre(b); pre(c);`, `method('m'); if (x) pre(() => true); pre(() => true);`],
    [`method('m').post(a);`, `method('m');`],
  ])('for checked children, %s', (source, expected) =>
    becomes({ checkedChildren: true })(inBlock(source), inBlock(expected)),
  );
});

test.each([
  [`const f = func((x) => x, ({ pre }) => pre(a));`, `const f = (x) => x;`],
  [`const f = func<F>('f', g, (kit) => { const n = 1; kit.post(() => kit.value() > n); });`, `const f = g;`],
  [`export default func(function f() {}, () => takes());`, `export default (function f() {});`],
  [`const n = func(a || b, () => pre(c))(1);`, `const n = (a || b)(1);`],
  [`const n = func(o.m, () => { pre(c); })(1);`, `const n = func(o.m, () => {})(1);`],
  [`const f = func(name(), g, () => { pre(a); });`, `const f = func(name(), g, () => {});`],
  [`const f = func(g, () => { pre(a); count++; });`, `const f = func(g, () => { count++; });`],
  [`retrofit(Set, ({ method, invar }) => { method('add').static().pre(a); invar(b); });`, ''],
  [
    `const u = retrofit(Set, ({ method }) => method('add').pre(a));`,
    `const u = retrofit(Set, ({ method }) => method('add'));`,
  ],
  [`retrofit(load(), () => { invar(a); });`, `retrofit(load(), () => {});`],
  [
    `@invariant(a, { late: true }) class A { @requires(a, 'x') @other @ensures(b) @throws(E) m() {} }`,
    `class A { @other m() {} }`,
  ],
  [
    `export @invariant(a) class A { constructor(@inject(B) b: B) {} accessor c = 1; }`,
    `export class A { constructor(@inject(B) b: B) {} accessor c = 1; }`,
  ],
  [
    `class A { @requires(a) m(requires) {} @some!.thing().else n() {} }`,
    `class A { m(requires) {} @some!.thing().else n() {} }`,
  ],
  [`const positive = requires(a); class A { @positive m() {} }`, `class A { m() {} }`],
  [`class A { x = 1\n @requires(a) *m() {} }`, `class A { x = 1; *m() {} }`],
  [`let a = b\nassert(a)\n;[a] = c`, `let a = b; [a] = c`],
  [`assert(a?.b > 0 && !c, \`\${d}\`); assert(() => heavy()); const f = () => assert(a);`, `const f = () => void 0;`],
  [`function f(s) { const before = s.size; s.add(1); assert(s.size > before); }`, `function f(s) { s.add(1); }`],
])('%s', becomes());

test.each([
  [`assert(set.delete(x));`, 'assert() is left: an argument is not evidently pure'],
  [`assert(i++ < 3);`, 'assert() is left: an argument is not evidently pure'],
  [`assert(delete o.x);`, 'assert() is left: an argument is not evidently pure'],
  [`assert([...iterator].length);`, 'assert() is left: an argument is not evidently pure'],
  [`assert(await x);`, 'assert() is left: an argument is not evidently pure'],
  [`assert(x, log());`, 'assert() is left: an argument is not evidently pure'],
  [`class A { @requires(make()) m() {} }`, '@requires is left: an argument of requires() is not evidently pure'],
  [`class A { @requires(a) field = 1; }`, '@requires is left: it does not fit what it is on'],
  [`requires(a)(A.prototype, 'm', descriptor);`, 'requires() is left: it is not used only as a decorator'],
  [`export const shared = () => pre(a);`, 'pre() is left: it is not written in a block'],
  [`func(f, shared);`, 'the block of func() is left whole: it is not written in place'],
  [`contract(async () => invar(a));`, 'the block of contract() is left whole: it is async or a generator'],
  [
    `contract((kit) => { kit.attr('a', mix(kit)).pre(a); });`,
    'the block of contract() is left whole: the kit is used in a way that is not understood',
  ],
])('%s is left', (source, reason) => expect(leftOf(source)).toEqual({ code: squeezed(source), reasons: [reason] }));

test('a decorator that is already compiled loses its condition', () => {
  expect(leftOf(`const a = 1; __decorate([requires(() => a, 'x'), throws(E)], A.prototype, 'm', null);`)).toEqual({
    code: squeezed(`__decorate([requires(() => true), throws()], A.prototype, 'm', null);`),
    reasons: ['requires', 'throws'].map((name) => `${name}() is left, emptied: it was compiled before it was stripped`),
  });
});

describe('names', () => {
  test.each([
    [`import { assert as ok } from 'class-contract'; ok(a); assert(b);`, 'export {}; assert(b);'],
    [
      `import * as c from 'class-contract'; c.contract(() => { c['invar'](a); });`,
      `import * as c from OURS; c.contract(() => {});`,
    ],
    [`import * as c from 'class-contract'; const { assert } = c; assert(a);`, 'export {};'],
    [
      `const { assert: ok, contract } = require('class-contract'); ok(a); contract(b);`,
      `const { contract } = require(OURS); contract(b);`,
    ],
    [`const c = require('class-contract'), d = 1; c.assert(a);`, 'const d = 1;'],
    [`import c = require('class-contract'); c.assert(a); run();`, 'run();'],
    [`const { assert } = await import('class-contract'); assert(a);`, 'const {} = await import(OURS);'],
    [`export * from 'class-contract'; log('class-contract');`, `export * from OURS; log('class-contract');`],
    [
      `import { contract } from 'class-contract'; contract(({ method: m, pre }) => { m('a'); pre(b); });`,
      `import { contract } from OURS; contract(({ method: m, }) => { m('a'); });`,
    ],
    [
      `import { contract } from 'class-contract'; contract((kit) => { const { pre } = kit; kit.method('a'); pre(b); });`,
      `import { contract } from OURS; contract((kit) => { kit.method('a'); });`,
    ],
  ])('%s', (source, expected) => expectStripped(source, expected));

  test.each([
    'function f(assert) { assert(a); }',
    'function f({ b: [assert] }) { assert(a); }',
    'function f() { assert(a); if (b) { var assert; } }',
    '{ assert(a); function assert() {} }',
    'try {} catch (assert) { assert(a); }',
    'for (const assert of b) assert(a);',
    'const f = function assert() { assert(a); };',
    'namespace N { const assert = b; assert(a); }',
    'class A { constructor(private assert) { assert(a); } }',
    'let ok = assert; [ok] = b; ok(a);',
    'b.assert(a); app.post(a); schema.pre(a);',
    `import { post as p, assert as ok } from 'other'; p(a); ok(a);`,
    `function f(require) { require('other').assert(a); }`,
  ])('%s is not ours', (source) => becomes()(source, source));
});

describe('what only contracts used', () => {
  test.each([
    [`const n = 1; const ok = (x) => even(x) > n; function even(x) { return ok(x); } assert(ok);`, ''],
    [`class Odd extends Error { static n = 1; } enum E { a } assert(() => [Odd, E]);`, ''],
    [`const a = 1, b = 2, c = 3; assert(a + c); use(b);`, 'const b = 2; use(b);'],
    [`const never = 1; const a = 1; assert(a); const o = { a: 1 }; o.a;`, 'const never = 1; const o = { a: 1 }; o.a;'],
    [
      `import { z } from 'zod'; const S = z.object({ a: z.set(z.int()) }); assert(S.shape.a.optional());`,
      `import 'zod';`,
    ],
    [`import * as v from 'valibot'; assert(v.pipe(v.string(), v.email()));`, `import 'valibot';`],
    [`import { type } from 'arktype'; assert(type('string').or(type.number));`, `import 'arktype';`],
    [
      `import { z } from 'zod'; const S = z.string(); type S = z.infer<typeof S>; let s: S; assert(S);`,
      `import 'zod'; import { z } from 'zod'; type S = z.infer<typeof S>; let s: S;`,
    ],
    [`import a, { b, c } from 'm'; assert(a + b); use(c);`, `import { c } from 'm'; use(c);`],
    [`import a, * as b from 'm'; assert(b); use(a);`, `import a from 'm'; use(a);`],
    [`import a from 'm' with { type: 'json' }; assert(a);`, `import 'm' with { type: 'json' };`],
    [`import { A, type B } from 'm'; let b: B; assert(A);`, `import 'm'; import { type B } from 'm'; let b: B;`],
    [`import { A } from 'm'; assert((a: A) => a);`, `import { A } from 'm';`],
    [`const { a, b } = require('m'); assert(a + b);`, `require('m');`],
    [`import a = require('m'); assert(a);`, `require('m');`],
  ])('goes: %s', becomes());

  test.each([
    'export const a = 1;',
    'const a = 1; export { a as b };',
    'const a = 1; export default a;',
    'const a = 1; use({ a });',
    'const a = 1; class B { [a]() {} }',
    'const a = 1; function f(b = a) { var a; }',
    'const a = 1; class B { m(@inject(a) a) {} }',
    'const a = 1; eval("a");',
    'let a = 0; a++;',
    'const a = connect();',
    'const [a] = iterator;',
    'const { a, b } = c; use(b);',
    'using a = b;',
    'class a { static { run(); } }',
    '@entity class a {}',
    'class a {} class B { @inject b: a; }',
    `import { z } from 'zod'; const a = z.string().meta({ id: 'a' }).optional();`,
    `import { z } from 'zod'; const a = z.string().register(registry);`,
    `import { z } from 'zod'; const a = z.object({}).parse(env);`,
    `import { z } from 'zod'; const a = z.config({});`,
    `import { z } from 'zod'; const a = z.enum(b).options.pop();`,
    `import * as v from 'valibot'; const a = v.parse(v.string(), b);`,
    `import { type } from 'arktype'; const T = type('string'); const a = T(b);`,
    `import { z } from './zod'; const a = z.string();`,
  ])('stays: %s', (source) => becomes()(`${source} assert(a);`, source));

  test('JSX uses its tags and its factory', () => {
    const view = `import React from 'react'; import { Item, ui } from 'ui'; export const view = <Item><ui.b /></Item>;`;
    for (const name of ['a.jsx', 'a.tsx', 'a.js']) {
      expectStripped(
        `import { assert } from 'class-contract'; ${view} assert(React && Item && ui);`,
        `import 'react'; ${view}`,
        name,
      );
    }
  });

  test('for a type checker, assert stays, and no name is left missing or unused', () => {
    const source = `import { A } from 'm'; const S = 1; interface B {} let s: typeof S; assert(s);
      class C { @requires((a: A, b: B) => S) m() {} } const f = func<F>(g, () => { pre(h); });`;
    expect(leftOf(source, { typeChecked: true })).toEqual({
      code: squeezed(`import {} from 'm'; const S = 1; let s: typeof S; assert(s);
        class C { m() {} } const f = func<F>(g, () => {});`),
      reasons: ['assert() is left: the type checker may need it'],
    });
  });
});

test.each([
  [
    'a.vue',
    `<script setup lang="ts" generic="T extends Map<1, 2>">`,
    '<template><my-list v-focus :n="low-1" /></template><style>a { top: v-bind(top) }</style>',
  ],
  ['a.svelte?x', '<script lang=ts>', '<MyList use:vFocus n={$low}>{top}</MyList>'],
])('the template of %s uses names', (name, tag, template) => {
  const file = (script) => `<!-- <script> -->\n${tag}\n${script}</script>\n${template}`;
  const shared = `import { MyList, vFocus } from 'ui'; const low: number = 1, top = 2`;
  const source = `import { assert } from 'class-contract'; ${shared}, gone = 3; assert([MyList, vFocus, low, top, gone]);`;
  expectStripped(file(source), file(`import 'ui'; ${shared};`), name);
});

describe('friends, generic classes and protocols', () => {
  const saves = `protocol('P', () => { inherits(Base); method('save').mayBeAbsent().pre(a).post(b); invar(c); })`;

  test.each([
    [
      inBlock(`friend(() => B, () => C); method('m').pre(a).impl(f); friend(() => D); invar(b);`),
      inBlock(`friend(() => B, () => C); method('m').impl(f); friend(() => D);`),
    ],
    [
      `contract(({ friend, peer, invar, method }) => { friend(() => B); invar(a); method('m').impl((_, b) => peer(b, B)); });`,
      `contract(({ friend, peer, method }) => { friend(() => B); method('m').impl((_, b) => peer(b, B)); });`,
    ],
    [
      `const S = generic(<T>() => contract<Shape<T>>(() => { method('m').pre(a).impl(f); }));`,
      `const S = generic(<T>() => contract<Shape<T>>(() => { method('m').impl(f); }));`,
    ],
    [`const P = ${saves}; retrofit(Sql, P); retrofit(fake, P as any);`, ''],
    [`const Base = protocol('Base', () => {}), P = ${saves}; retrofit(Sql, P);`, ''],
    [`retrofit(Sql, ${saves});`, ''],
    [
      `import { P } from './p'; import * as all from './all'; retrofit(A, P); retrofit(B, all.P);`,
      `import './p'; import './all';`,
    ],
    [`const P = ${saves}; retrofit(A, () => { inherits(P); method('price').abstract().post(a); });`, ''],
    [
      `export const P = ${saves};`,
      `export const P = /* @__PURE__ */ protocol('P', () => { inherits(Base); method('save').mayBeAbsent(); });`,
    ],
    [
      `const P = protocol('P', () => { count++; invar(a); }); retrofit(Sql, P);`,
      `const P = protocol('P', () => { count++; });`,
    ],
    [
      `const P = protocol('P', () => { invar(a); }); ${inBlock('inherits(P);')}`,
      `const P = /* @__PURE__ */ protocol('P', () => {}); ${inBlock('inherits(P);')}`,
    ],
    [
      `export class A { constructor() { this.n = 1; constructed(this, A); } }`,
      `export class A { constructor() { this.n = 1; } }`,
    ],
    [
      `class A { #n = 1; static { const low = 0; retrofit(this, () => invar((a) => a.#n > low)); } }`,
      `class A { #n = 1; }`,
    ],
    [
      `class A { static { retrofit(this, () => invar(a)); register(this); } }`,
      `class A { static { register(this); } }`,
    ],
  ])('%s', becomes());

  test('for checked children, a protocol keeps its empty preconditions, and still goes if it is unused', () => {
    const stripped = becomes({ checkedChildren: true });
    stripped(
      `export const P = protocol('P', () => { method('m').takes(A).post(b); });`,
      `export const P = /* @__PURE__ */ protocol('P', () => { method('m').pre(() => true); });`,
    );
    stripped(`const P = ${saves}; retrofit(Sql, P);`, '');
  });

  test('constructed narrows no type, so it goes for a type checker too', () =>
    becomes({ typeChecked: true })('constructed(a, A);', ''));

  test.each([
    [`import { P } from './p'; const undo = retrofit(A, P);`, /^retrofit\(\) is left: its result is used/],
    [`import { P } from './p'; retrofit(load(), P);`, /^retrofit\(\) is left: .* not evidently pure/],
    [`const block = () => count++; retrofit(A, block);`, /not written in place/],
    [`constructed(load(), A);`, /^constructed\(\) is left: an argument/],
  ])('%s is left', (source, reason) =>
    expect(leftOf(source)).toEqual({ code: squeezed(source), reasons: [expect.stringMatching(reason)] }),
  );
});

describe('legal code stays the same program', () => {
  test.each([
    [`import defer * as a from 'm'; assert(a.ok);`, `import defer * as a from 'm';`],
    [`import defer * as a from 'm'; let b: a.B; assert(a.ok);`, `import defer * as a from 'm'; let b: a.B;`],
    [`import source a from 'm'; assert(a);`, `import source a from 'm';`],
    [
      `import { a, type B } /* c */ from 'm' // d\n with { type: 'x' }; assert(a);`,
      `import 'm' with { type: 'x' }; import { type B } /* c */ from 'm' // d\n with { type: 'x' };`,
    ],
    [`const { [key()]: a } = require('m'); assert(a);`, `const { [key()]: a } = require('m');`],
    [`function f() { assert(a); 'use strict'; }`, `function f() { ; 'use strict'; }`],
    [`f(); /** @internal */ const a = 1; /* @__PURE__ */ assert(a); g();`, 'f(); g();'],
    [`f(); /** @license */ assert(a); /** Stays. */ g();`, 'f(); /** @license */ /** Stays. */ g();'],
    [`const f = func(eval, () => { pre(a); })('x');`, `const f = func(eval, () => {})('x');`],
    [`declare namespace N { function assert(): void } namespace N { assert(); }`, undefined],
    [
      `export default @invariant(a) abstract class A { abstract m(): void }`,
      'export default abstract class A { abstract m(): void }',
    ],
    [`import type { A } from 'm'; const A = 1; assert(a);`, `import type { A } from 'm'; const A = 1;`],
  ])('%s', (source, expected) => becomes()(source, expected ?? source));

  test.each([
    [`with (o) { assert(a); }`, true],
    [`function f() { { function assert() {} } assert(a); }`, true],
    [`var package = 010; assert(a);`, false],
  ])('in a script, %s', (source, keepsAssert) => {
    const { code, left } = strip(`\uFEFF#!/bin/node\nconst { assert } = require('class-contract'); ${source}`, 'a.cjs');
    expect([code.includes('assert(a)'), left]).toEqual([keepsAssert, []]);
  });

  test('a function that a script declares in a block may be used outside that block', () => {
    const rest = `{ function ok() {} OURS } ok();`;
    expectStripped(
      `const { assert } = require('class-contract'); ${rest.replace('OURS', 'assert(ok);')}`,
      rest.replace('OURS', ''),
      'a.cjs',
    );
  });

  test('an export without a semicolon is not taken for one that has gone', () =>
    expectStripped(
      `export const f = func(g, () => pre(a))\nimport { func, pre } from 'class-contract'`,
      'export const f = g;',
    ));

  test('an ES module is given no require', () =>
    expectStripped(
      `import { assert } from 'class-contract'; import a = require('m'); assert(a);`,
      `export {}; import a = require('m'); void a;`,
      'a.mts',
    ));

  test('an import of this package that is left with types loads nothing', () =>
    expectStripped(
      `import { assert, type Kit, type Self as S } from 'class-contract'; assert(a);`,
      'import type { Kit, Self as S } from OURS;',
    ));

  test('a type checker does not miss an error that it was told to expect', () =>
    becomes({ typeChecked: true })(
      `class A {\n// @ts-expect-error\n@requires(wrong)\nm() {} }`,
      `class A {\n// @ts-ignore\nm() {} }`,
    ));

  test('an expression may be deeper than the call stack', () => {
    const sum = Array(3000).fill('a').join(' + ');
    becomes()(`use(${sum}); assert(${sum});`, `use(${sum});`);
  });

  const script = `<script>import { assert } from 'class-contract'; assert(shown);</script>`;
  test.each([
    ['a.vue', `<template><template v-if="a > b"></template>{{ a <b }}<pre v-pre>${script}</pre></template>`],
    ['a.vue', `<template><p title="</template>${script}" /></template>`],
    ['a.vue', `<docs>${script}</docs>`],
    ['a.svelte', `<ul><li>a<br></ul><Code text={\`${script}\`} on:click={() => '>'} />{"}${script}"}`],
    ['a.svelte', `<svelte:head>${script}</svelte:head>{#if a < b}${script}{/if}`],
  ])('in %s, this holds no script of the component: %s', (name, markup) =>
    expectStripped(`${markup}${script}`, `${markup}<script>import { assert } from OURS;</script>`, name),
  );
});

test('what is left has its place, and the map has the source', () => {
  const source = `import { assert } from 'class-contract';\nassert(a);\n  assert(a());`;
  expect(strip(source, 'src/a.js')).toMatchObject({
    left: [{ line: 3, column: 3 }],
    map: { version: 3, sources: ['src/a.js'], sourcesContent: [source] },
  });
});

test('a syntax error is never stripped away, and a file that does not name the package is not parsed', () => {
  for (const error of ['(', 'assert(() => { let a, a; });']) {
    const code = `import { assert } from 'class-contract'; ${error}`;
    expect(strip(code, 'a.js')).toMatchObject({
      code,
      map: null,
      left: [{ reason: expect.stringContaining('not be parsed') }],
    });
  }
  expect(strip('( class-contract', 'a.js')).toEqual({ code: '( class-contract', map: null, left: [] });
});

test('a syntax error is given with its place, whatever the line ends', () => {
  const { left } = strip(`import 'class-contract';\r\n\r  1 + ;`, 'a.ts');
  expect(left).toEqual([{ line: 3, column: 7, reason: expect.stringContaining('(Unexpected token)') }]);
  const twice = `import { assert } from 'class-contract'; assert(() => { let a, a; });`;
  expect(strip(twice, 'a.ts').code).toBe(twice);
});

test('bad arguments are refused', () => {
  expect(thrownBy(() => strip('')).message).toContain('needs code and a file name');
  expect(thrownBy(() => strip('', 'a.js', { typechecked: true })).message).toContain('unknown key "typechecked"');
});

test('a random block does what it did in production, for a checked child too', () => {
  const link = fc.constantFrom(
    ...['.pre(() => false)', '.takes(String)', '.post(() => false)', ".pre(no).failmsg('x')", '.post(no).optional()'],
    ...['.pre(noted(no))', '\n.returns(Number\n)'],
  );
  const chain = fc.array(link, { maxLength: 2 }).map((links) => links.join(''));
  const statement = fc.oneof(
    fc.tuple(link, chain).map((parts) => parts.join('').trim().slice(1)),
    fc.constantFrom(
      'invar(no)',
      'assert(no)',
      'assert(noted(1))',
      'var x = noted(2)',
      ';[3].forEach((n) => log[n] = n)',
    ),
    fc.constantFrom("pre(no); failmsg('y')", 'post(no); word()'),
  );
  const placed = fc
    .tuple(
      statement,
      fc.constantFrom('$', '$;', 'if (log.length) { $ }', 'if (!log) { $ }', 'for (const _ of [1, 2]) { $ }'),
    )
    .map(([text, place]) => place.replace('$', text));
  function outcomeOf(code) {
    const log = [];
    const noted = (value) => log.push(typeof value) && value;
    const Parent = new Function('require', 'log', 'noted', code)(() => production, log, noted);
    const Child = checked.contract(({ inherits, method }) => [inherits(Parent), method('m').pre(() => false)]);
    const call = (Class) => {
      try {
        return new Class().m();
      } catch (error) {
        return error.name;
      }
    };
    return [log, call(Parent), call(Child)];
  }
  let changed = 0;
  const property = fc.property(chain, fc.array(placed, { maxLength: 4 }), (links, statements) => {
    const source = `const { ${NAMES} } = require('class-contract/production')
      const no = () => false
      const word = () => failmsg('z')
      return contract(() => {\nmethod('m')${links}\n${statements.join('\n')}\nimpl(() => 1)\n})`;
    const { code, left } = strip(source, 'a.cjs', { checkedChildren: true });
    if (!left.some(({ reason }) => /whole/.test(reason))) {
      changed++;
      expect(code.slice(code.indexOf('return contract'))).not.toMatch(/false|String|Number|\bno\b/);
    }
    expect(outcomeOf(code)).toEqual(outcomeOf(source));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(changed).toBeGreaterThan(30);
});

test.each(['class Named {}', 'class {}'])('a returned %s is still returned when its decorator spans lines', (text) => {
  const source = `import { invariant } from 'class-contract';
    function made() { return @invariant(
      () => true,
    )
    ${text} }`;
  const { code } = strip(source, 'a.ts');
  expect(code.split('\n')).toHaveLength(5);
  expect(new Function(`${code.replace(/^.*/, '')}; return made();`)()).toBeTypeOf('function');
});
