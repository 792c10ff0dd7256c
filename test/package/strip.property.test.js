// Strips random programs in random layouts, and compares what they do with what they did under the production entry.
import { strip } from 'class-contract/plugin';
import * as production from 'class-contract/production';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const IMPORTS = [
  'assert , contract , ensures , func , invariant , requires , retrofit , method , pre , post , impl',
  'assert , contract , ensures , func , invariant , requires , retrofit , method , pre , post , impl , type Kit ,',
].map((names) => `import { ${names} } from 'class-contract' ¶`);

// Spaces stand between tokens, and `~` is a space that must not become a line break. `¶` ends a statement.
// `$` becomes a number, so that no name is declared twice. `SECRET` marks what must be stripped.
const WITH_CONTRACTS = [
  "const ok$ = ( ) ~=> 'SECRET' , n$ = 2 ¶ assert ( ok$ ) ¶ log ( n$ ) ¶",
  "let n$ = 1 , ok$ = ( ) ~=> { return~'SECRET' } ¶ ( ( ) ~=> log ( n$ ) ) ( ) ¶ assert ( ok$ ) ¶",
  "var n$ , ok$ = ( ) ~=> { 'SECRET' } ¶ [ 1 ] . map ( log ) ¶ assert ( ok$ ) ¶ log ( n$ ) ¶",
  "const { length : size$ } = 'SECRET' , kept$ = 3 ¶ assert ( size$ ) ¶ log ( kept$ ) ¶",
  "function ok$ ( ) { return~'SECRET' } assert ( ok$ , 'SECRET' ) ¶",
  "if ( log ( 0 ) ) assert ( 'SECRET' ) ¶ else log ( 'else' ) ¶",
  "do assert ( 'SECRET' ) ¶ while ( log ( 0 ) ) ¶",
  "out$ : assert ( 'SECRET' ) ¶",
  "switch ( 1 ) { case 1 : assert ( 'SECRET' ) ¶ default : log ( 'fell' ) ¶ }",
  "log ( typeof assert ( 'SECRET' ) , assert ( 'SECRET' ) in { } , assert ( 'SECRET' ) ~as any ) ¶",
  'log ( assert ( 1 ) ** 2 , assert ( 1 ) ?. x , assert ( 1 ) ?. ( ) ) ¶',
  'assert ( log ( 1 ) ) ¶',
  "log ( ( function ( ) { 'directive' ¶ assert ( 'SECRET' ) ¶ ( log ) ( 2 ) ¶ } ) ( ) ) ¶",
  "const f$ = func ( ( n : number ) ~=> n + 1 , ( { pre } ) ~=> pre ( ( ) ~=> 'SECRET' ) ) ¶ log ( f$ ( 1 ) ) ¶",
  "for ( const f = func ( k ~=> k in { a : 1 } , ( ) ~=> pre ( ( ) ~=> 'SECRET' ) ) ; ; ) { log ( f ( 'a' ) ) ¶ break ¶ }",
  "log ( ( ( ) ~=> { return~func ( 'f' , Math . abs , ( ) ~=> { post ( ( ) ~=> 'SECRET' ) ¶ } ) ¶ } ) ( ) ( -1 ) ) ¶",
  "const o$ = { m ( ) { return~this === o$ } } ¶ log ( func ( o$ . m , ( ) ~=> pre ( ( ) ~=> 'SECRET' ) ) ( ) ) ¶",
  "const o$ = { m ( ) { } } ¶ delete func ( o$ . m , ( ) ~=> pre ( ( ) ~=> 'SECRET' ) ) ¶ log ( 'm' in o$ ) ¶",
  "func ( log , ( ) ~=> pre ( ( ) ~=> 'SECRET' ) ) ( 4 ) ¶",
  `const C$ = contract ( ( ) ~=> { method ( 'm' ) . pre ( ( ) ~=> 'SECRET' ) . post ( ( ) ~=> 'SECRET' ) ~!
    . impl ( ( ) ~=> 5 ) ¶ } ) ¶ log ( new C$ ( ) . m ( ) ) ¶`,
  `const C$ = contract ( ( { method , pre , invar , impl } ) ~=> { invar ( ( ) ~=> 'SECRET' ) ¶ method ( 'm' ) ¶
    pre ( ( ) ~=> 'SECRET' ) . impl ( ( ) ~=> 6 ) ¶ } ) ¶ log ( new C$ ( ) . m ( ) ) ¶`,
  `@invariant ( ( ) ~=> 'SECRET' ) class D$ { x = 7 ¶ @requires ( ( ) ~=> 'SECRET' ) * m ( ) { yield~this . x ¶ }
    @noted @ensures ( ( ) ~=> 'SECRET' ) n ( ) { } } log ( ... new D$ ( ) . m ( ) ) ¶`,
  "log ( typeof @invariant ( ( ) ~=> 'SECRET' ) class { } ) ¶",
  "class R$ { m ( ) { return~8 } } retrofit ( R$ , ( ) ~=> method ( 'm' ) . pre ( ( ) ~=> 'SECRET' ) ) ¶ log ( new R$ ( ) . m ( ) ) ¶",
  `class S$ { x = 9 ¶ static { retrofit ( this , ( ) ~=> method ( 'm' ) . pre ( ( ) ~=> 'SECRET' ) ) ¶ }
    [ 'm' ] ( ) { return~this . x } } log ( new S$ ( ) . m ( ) ) ¶`,
  "import a$ , { b$ } from 'module$' ¶ assert ( a$ + b$ + 'SECRET' ) ¶",
  "import a$ , * as b$ from 'module$' ¶ assert ( b$ + 'SECRET' ) ¶ log ( typeof a$ ) ¶",
  "import { a$ , b$ , type T$ } from 'module$' ¶ assert ( a$ + b$ + 'SECRET' ) ¶ let t$ : T$ ¶",
  "const { a$ } = require ( 'module$' ) ¶ assert ( a$ + 'SECRET' ) ¶",
  "namespace~N$ { export const assert = log ¶ } namespace~N$ { assert ( 'mine' ) ¶ }",
  "namespace~N$ . Inner { export function assert ( ) { log ( 'mine' ) } } namespace~N$ { export namespace~Inner { assert ( ) ¶ } }",
  "namespace~N$ { export const n = 1 ¶ } namespace~N$ { const n = 2 ¶ assert ( n + 'SECRET' ) ¶ export const m = n ¶ } log ( N$ . m ) ¶",
];

/** Statements that continue the line above, unless something ends it. */
const NEIGHBOURS = [
  '( ( ) ~=> log ( 10 ) ) ( ) ¶',
  '[ 11 ] . map ( log ) ¶',
  '`text` . split ( 1 ) . map ( log ) ¶',
  '- log ( 12 ) ¶',
  '/a/ . test ( log ( 13 ) ) ¶',
  'let v$ = log ¶',
  'log ( 14 ) ¶',
];

const isWord = (character = '') => /[\w$]/.test(character);

/** `choose` picks one of a list, and mostly its first item. */
function layOut(statements, choose) {
  const end = choose(['\n', '\r\n', '\r', '\n', '\r\n', '\u2028']);
  const gaps = [' ', '', end, ` // , ) ;${end}`, '/* , ; */', `/*${end}*/`];
  const endings = choose([[';'], [end, `${end};`, `;${end}`, ` // ;${end}`], [`${end};`, end]]);
  const tokens = statements.flatMap((text, index) => text.replaceAll('$', index).split(/\s+/));
  return tokens.reduce((code, token) => {
    if (token === '¶') return code + choose(endings);
    const gap = token.startsWith('~') ? '' : choose(gaps);
    const isJoined = (isWord(code.at(-1)) && isWord(token[0])) || code.endsWith('/');
    return code + (isJoined ? gap.replace(/^(?=\/|$)/, ' ') : gap) + token.replaceAll('~', ' ');
  }, '');
}

/** All that a program logs and loads. It throws if the program does not compile or does not run. */
function behaviourOf(source) {
  const events = [];
  const log = (value, ...others) => void events.push(String(value), ...others.map(String));
  const require = (name) => (name.startsWith('class-contract') ? production : (log(name) ?? {}));
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs', target: 'es2022' });
  new Function('require', 'log', 'noted', 'module', code)(require, log, () => log('noted'), {});
  return events;
}

const lineCountOf = (code) => code.split(/\r\n?|[\n\u2028]/).length;

test('a stripped program does what it did in production, whatever its layout', () => {
  const counts = { compared: 0, clean: 0 };
  const statement = fc.oneof(
    { arbitrary: fc.constantFrom(...WITH_CONTRACTS), weight: 2 },
    { arbitrary: fc.constantFrom(...NEIGHBOURS), weight: 1 },
  );
  const program = fc.tuple(
    fc.constantFrom(...IMPORTS),
    fc.array(statement, { minLength: 2, maxLength: 5 }),
    fc.infiniteStream(fc.noBias(fc.nat(59))),
  );
  const property = fc.property(program, ([imports, statements, draws]) => {
    const choose = (items) => items[((draw) => (draw < 20 ? 0 : draw % items.length))(draws.next().value)];
    const source = layOut([imports, ...statements], choose);
    let expected;
    try {
      expected = behaviourOf(source);
    } catch {
      // Without its semicolons, one statement ran on into the next.
      return;
    }
    const { code, left } = strip(source, 'program.ts');
    const both = `${source}\n----\n${code}`;
    counts.compared++;
    expect(left.map(({ reason }) => reason).join(), both).not.toContain('parsed');
    let seen;
    expect(() => (seen = behaviourOf(code)), both).not.toThrow();
    expect(seen, both).toEqual(expected);
    expect(lineCountOf(code), both).toBe(lineCountOf(source));
    if (!code.includes('SECRET')) counts.clean++;
  });
  const numRuns = 200;
  fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(counts.compared).toBeGreaterThan(numRuns * 0.6);
  // Where two statements became one, as in `assert(a)\n(b)`, a contract may stay.
  expect(counts.clean).toBeGreaterThan(counts.compared * 0.9);
});
