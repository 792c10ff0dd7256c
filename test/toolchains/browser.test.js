import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { contract, func, inherits, invar, method } from 'class-contract';
import { diagram } from 'class-contract/inspect';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blocksOf } from '../support/examples.js';
import { root } from '../support/helpers.js';
import { launchChromium, problemsOf } from './chromium.js';
import { installed, project, save } from './project.js';

let browser;
let server;
let origin;

beforeAll(async () => {
  browser = await launchChromium();
  cpSync(join(root, 'demo'), join(project, 'demo'), { recursive: true });
  save('demo/package.json', { type: 'module' });
  server = spawn(process.execPath, ['demo/web/serve.js'], { cwd: project, stdio: ['ignore', 'pipe', 'inherit'] });
  [origin] = /http:\S+/.exec(await once(server.stdout, 'data'));
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
});

/** With SCREENSHOTS set to a folder, leaves pictures there to look at. */
const photograph = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });

async function openDemo(build) {
  const page = await browser.newPage();
  const problems = problemsOf(page);
  const response = await page.goto(`${origin}${build}/`);
  expect(response.headers()['content-security-policy']).toBe("default-src 'self'");
  const press = async (...names) => {
    for (const name of names) await page.getByRole('button', { name, exact: true }).click();
    expect(problems).toEqual([]);
    return [(await page.locator('#queue .filled').allTextContents()).join(' '), await page.textContent('#report')];
  };
  return { page, press };
}

test('the demo page, checked, holds a queue in reactive() and reports violations', async () => {
  const { page, press } = await openDemo('checked');
  expect(await page.textContent('#form')).toContain('require  !self.isFull');
  expect(await press('Put', 'Put', 'Take')).toEqual(['2', 'No violation.']);
  expect(await press('Put -1')).toEqual(['2', expect.stringMatching(/^PreconditionError.*item = -1/s)]);
  await page.getByLabel('Optional checks').uncheck();
  expect(await press('Put -1', 'Put', 'Put')).toEqual(['2 -1 3 4', 'No violation.']);
  expect(await press('Put')).toEqual(['2 -1 3 4', expect.stringContaining('the queue is full')]);
  expect(await press('Squeeze in')).toEqual(['5 2 -1 3 4', expect.stringMatching(/^InvariantError.*main\.js:\d+/s)]);
  await photograph(page, 'demo');
});

test('the demo page, in production, checks nothing', async () => {
  const { page, press } = await openDemo('production');
  expect(await page.textContent('#form')).toContain('clauses are absent');
  expect(await press('Put -1', 'Put', 'Put', 'Put', 'Put')).toEqual(['-1 1 2 3 4', 'No violation.']);
});

async function renderedByMermaid(source, name) {
  const page = await browser.newPage();
  await page.addScriptTag({ path: installed('mermaid/dist/mermaid.min.js') });
  await page.evaluate(async (text) => {
    await globalThis.mermaid.parse(text);
    document.body.innerHTML = (await globalThis.mermaid.render('diagram', text)).svg;
  }, source);
  await photograph(page, name);
  return page.locator('svg p').allTextContents();
}

test("Mermaid renders the manual's diagram", async () => {
  const { content } = blocksOf('docs/inspect.md').find(({ words }) => words[0] === 'mermaid');
  expect(await renderedByMermaid(content, 'diagram')).toEqual(
    expect.arrayContaining(['BoundedQueue', 'invariant self.items.length <= self.capacity']),
  );
});

test('awkward names and conditions stay text in Mermaid', async () => {
  const names = ['a|b', '`tick`', '<b>x</b>', '"q\'', '{}~T~', '%% *c* __d__ $$e$$', 'direction TB', 'x:y;#35;&lt;'];
  const Odd = contract('note "A" <|-- `B`', () => {
    invar((self) => self.a < 1 || `<i>${self.b}` !== '"');
    for (const name of names) method(name).impl(() => {});
  });
  const others = [
    contract('class', () => inherits(Odd)),
    contract('class', () => {}),
    func(
      '*f*',
      () => {},
      () => {},
    ),
  ];
  const texts = await renderedByMermaid(diagram(...others), 'awkward');
  expect(texts).toEqual(expect.arrayContaining([Odd.name, 'class', '*f*', ...names.map((name) => `+${name}()`)]));
  expect(texts.join('\n')).toMatch(/self\.a < 1 \|\| `<i>\$\{self\.b\}` !== /);
});
