// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are source text
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { tokenize } from '../../src/language/tokens.ts';
import { root } from '../support/helpers.js';

const flatten = (tokens) => tokens.flatMap(({ text, inner }) => [text, ...flatten(inner)]);

/** Numbers decide nothing, and one with a signed exponent comes in pieces. */
const withoutNumbers = (texts) => texts.filter((text) => !/^(\.?\d|[-+]$)/.test(text));

/** The tokens that a full parser finds, less the closing brackets, and with the pieces of each template part joined. */
function parsed(source) {
  const tokens = [];
  parse(source, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  const isTemplate = (token) => token?.type.label === 'template';
  return tokens.flatMap((token, at) => {
    if (isTemplate(token)) return source.slice(tokens[at - 1].start, tokens[at + 1].end);
    const text = source.slice(token.start, token.end);
    return isTemplate(tokens[at - 1]) || isTemplate(tokens[at + 1]) || /^[)\]}]?$/.test(text) ? [] : text;
  });
}

const agreesWithParser = (source) =>
  expect(withoutNumbers(flatten(tokenize(source))).join('\n')).toBe(withoutNumbers(parsed(source)).join('\n'));

test.each([
  'a = `x${b ? `#${{ c: `}` }.c}` : "`"}y${d}$z\\`{`; e = `${/`/}` / 2 / 3',
  'if (a) /[/"]/.test(b); while (a) /\'/g.exec(b); for (;;) /`/; for await (a of b) /{/',
  'a = b(c) / d / e; a = b[0] / d / e; a = b++ / d / e; a = "b" / d / e; a = /b/ / d / e; a = 1. / d / e',
  'a = b.return / c / d; a = b.if(c) / d / e; a = b?.in / c / d; a = await (b) / c / d',
  'function* f(of) { yield /"/; a = of / 2 / 3; for (b of /"/.exec(c)); switch (a) { case /"/: return /"/ } }',
  'function f() {} /"/.test(a); a = () => /"/; a /= 2; a = /=/; a += /"/; a = [.../"/.exec(b)]; a = b ?? /"/',
  'a = "/*" + \'//\' + "\\"\\\\"; /* " */ b; // `\n c = "d\\\ne"',
  'class Größe { #größe; $ = this.#größe?.a ?.5 : 1e-3; static { a >>>= b ** c; d ||= e !== f; g = a<-b } }',
])('%s is split as a parser splits it', agreesWithParser);

test.each(['node_modules/acorn/dist/acorn.mjs', 'node_modules/immer/dist/immer.mjs', 'dist/reports/all.js'])(
  'so is %s, plain and minified',
  (file) => {
    const source = readFileSync(join(root, file), 'utf8');
    agreesWithParser(source);
    agreesWithParser(transformSync(source, { minify: true }).code);
  },
);

test('brackets and templates nest, and a comment counts as a space', () => {
  const [name, call] = tokenize('f/**/([a],`${b}`)');
  expect([name.isName, name.isSpaced, call.isName, call.isSpaced]).toEqual([true, false, false, true]);
  const shapes = call.inner.map(({ text, inner }) => [text, ...flatten(inner)]);
  expect(shapes).toEqual([['[', 'a'], [','], ['`${', 'b'], ['}`']]);
});

test.each(['`a', '`${', '`${a)', '"a', '/*', '/[', '((', ')'])('the broken text %s comes to an end', (source) => {
  expect(flatten(tokenize(source)).length).toBeLessThanOrEqual(source.length);
});
