// The row of docs/setup.md for Next.js: a real build with Turbopack, its server on loopback, and its page in Chromium.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium, problemsOf } from './chromium.js';
import {
  App,
  CHECKED,
  CLAUSE_TEXT,
  fromManual,
  GENERATOR_TEXT,
  newest,
  SETTING,
  tsconfig,
  UNCHECKED,
} from './newest.js';
import { project } from './project.js';

const NEXT = newest('next/dist/bin/next');

const FILES = {
  // A class that is refused must not stop the page, so its module is loaded apart.
  'src/all.ts': `import { plain } from './plain.ts';
    export const all = async () => JSON.stringify({
      plain: plain(),
      decorated: await import('./decorated.ts').then(({ decorated }) => decorated(), (error) => error.message),
    });`,
  'app/layout.tsx': `export const metadata = { icons: 'data:,' };
    export default ({ children }: { children: React.ReactNode }) => <html><body>{children}</body></html>;`,
  'app/page.tsx': `import { all } from '../src/all.ts';
    import { InBrowser } from './in-browser.tsx';
    export const dynamic = 'force-dynamic';
    export default async function Page() { return <><p id="server">{await all()}</p><InBrowser /></>; }`,
  'app/in-browser.tsx': `'use client';
    import { useEffect, useState } from 'react';
    import { all } from '../src/all.ts';
    export function InBrowser() {
      const [text, setText] = useState('');
      useEffect(() => void all().then(setText), []);
      return text && <p id="browser">{text}</p>;
    }`,
  // By default a build asks the registry for security advisories.
  'next.config.js': `import config from './user.config.js';
    export default {
      ...config,
      turbopack: { ...config.turbopack, root: ${JSON.stringify(project)} },
      experimental: { agentUpgrade: false },
    };`,
};

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

function built(options, config = 'export default {};') {
  const app = new App('next', {
    ...FILES,
    'user.config.js': config,
    'tsconfig.json': tsconfig({ module: 'esnext', moduleResolution: 'bundler', ...options }, ['src', 'app']),
  });
  const output = app.node(NEXT, 'build');
  expect(output).toContain('Turbopack');
  expect(output).not.toMatch(/warn|class-contract:/i);
  return app;
}

/** What the forms give in a server component and in a client component. Neither side may warn. */
async function rendered(app) {
  const server = app.start('node', [NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0']);
  onTestFinished(() => server.kill());
  let [stdout, stderr] = ['', ''];
  server.stderr.on('data', (chunk) => (stderr += chunk));
  for await (const chunk of server.stdout.iterator({ destroyOnReturn: false }))
    if (/Ready/.test((stdout += chunk))) break;
  expect(stdout, stderr).toContain('Ready');

  const page = await browser.newPage();
  const problems = problemsOf(page);
  await page.goto(/http:\/\/127\.0\.0\.1:\d+/.exec(stdout)[0]);
  const texts = [await page.textContent('#server'), await page.textContent('#browser')];
  expect([problems, stderr]).toEqual([[], '']);
  return texts.map((text) => JSON.parse(text));
}

test('as it is, the plain forms run, and a decorator says which setting it needs', async () => {
  const expected = { ...CHECKED, decorated: expect.stringContaining('set experimentalDecorators to true') };
  expect(await rendered(built({}))).toEqual([expected, expected]);
});

test('with the setting every form runs, and the browser gets no generator', async () => {
  const app = built(SETTING);
  expect(await rendered(app)).toEqual([CHECKED, CHECKED]);
  expect(app.scriptsIn('.next/static')).toContain(CLAUSE_TEXT);
  expect(app.scriptsIn('.next/static')).not.toContain(GENERATOR_TEXT);
});

test("the manual's configuration strips both sides", async () => {
  const app = built(SETTING, fromManual('setup', 'next'));
  expect(await rendered(app)).toEqual([UNCHECKED, UNCHECKED]);
  for (const side of ['static', 'server'])
    expect(app.scriptsIn(`.next/${side}`).includes(CLAUSE_TEXT), side).toBe(false);
});
