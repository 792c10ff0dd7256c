// The rows of docs/setup.md for Vitest and Jest, and what `class-contract/testing/setup` does in each.
import { describe, expect, test } from 'vitest';
import { App, CHECKED, fromManual, jestApp, jestCommand, newest, SETTING, tsconfig } from './newest.js';

const TILL = `import { contract } from 'class-contract';
  interface TillShape { args: [cents: number]; private: { cents: number }; public: { add(cents: number): number } }
  export const Till = contract<TillShape>('Till', ({ attr, ctor, method }) => {
    attr('cents', 0);
    ctor().impl((self, cents) => (self.cents = cents));
    method('add').impl((self, cents) => (self.cents += cents));
  });`;

/** A user's test files. `head` imports what the runner has not made global, and `mocker` is `vi` or `jest`. */
const testFiles = (head, mocker) => ({
  'src/till.ts': TILL,
  'src/plain.test.ts': `${head}
    import { plain } from './plain.ts';
    import { Till } from './till.ts';
    test('plain forms', () => expect(plain()).toBe(${JSON.stringify(CHECKED.plain)}));
    test('equal states', () => expect({ tills: [new Till(1)] }).toEqual({ tills: [new Till(1)] }));
    test('different states', () => expect(new Till(1)).not.toEqual(new Till(2)));
    test('different states, nested', () => expect(new Map([[0, [new Till(1)]]])).not.toStrictEqual(new Map([[0, [new Till(2)]]])));
    test('different states, after a reset', async () => {
      ${mocker}.resetModules();
      const { Till } = await import('./till.ts');
      expect(new Till(1)).toEqual(new Till(1));
      expect(new Till(1)).not.toEqual(new Till(2));
    });`,
  'src/decorated.test.ts': `${head}
    import { decorated } from './decorated.ts';
    test('decorators', () => expect(decorated()).toBe(${JSON.stringify(CHECKED.decorated)}));`,
});

const DIFFERENT = ['different states', 'different states, after a reset', 'different states, nested'];
const ALL = ['decorators', ...DIFFERENT, 'equal states', 'plain forms'];

/** The titles of the tests that passed and failed, and the files that did not load. Both runners write this format. */
function resultOf(app, args, env) {
  const { stdout, stderr } = app.run('node', [...args, '--outputFile=result.json'], env);
  expect(stdout + stderr).not.toContain('class-contract:');
  const files = JSON.parse(app.read('result.json')).testResults;
  const tests = files.flatMap(({ assertionResults }) => assertionResults);
  const titles = (wanted) => tests.flatMap(({ status, title }) => (status === wanted ? title : [])).sort();
  const unloaded = files.flatMap(({ assertionResults, message }) => (assertionResults.length ? [] : message));
  return { passed: titles('passed'), failed: titles('failed'), unloaded };
}

describe('Vitest', () => {
  function tested(options, config, ...flags) {
    const head = flags.includes('--globals') ? '' : "import { expect, test, vi } from 'vitest';";
    const files = { ...testFiles(head, 'vi'), 'tsconfig.json': tsconfig(options), 'vitest.config.js': config };
    const args = [newest('vitest/vitest.mjs'), 'run', '--reporter=default', '--reporter=json', ...flags];
    return resultOf(new App('vitest', files), args);
  }

  test('as it is, decorators do not load, and any two objects of a class are equal', () => {
    expect(tested({}, 'export default {};')).toEqual({
      passed: ['equal states', 'plain forms'],
      failed: DIFFERENT,
      unloaded: [expect.stringContaining('Invalid or unexpected token')],
    });
  });

  test.each(['--pool=forks', '--globals', '--pool=threads', '--pool=vmThreads', '--no-isolate'])(
    'with the setting and the set-up file, all passes under %s',
    (flag) => {
      const result = tested(SETTING, fromManual('setup', 'vitest-config'), '--maxWorkers=1', flag);
      expect(result).toEqual({ passed: ALL, failed: [], unloaded: [] });
    },
  );
});

describe('Jest', () => {
  const MOCKS = `import { Till } from './till.ts';
    jest.mock('./till.ts');
    test('automock', () => {
      const till = new Till(1);
      jest.mocked(till.add).mockReturnValueOnce(7);
      expect([till.add(1), till.add(2), jest.mocked(Till).mock.calls]).toEqual([7, undefined, [[1]]]);
      expect(till).toEqual(till);
      expect({ till, n: 1 }).not.toEqual({ till, n: 2 });
      expect(till).not.toEqual(new (jest.requireActual('./till.ts').Till)(1));
    });`;

  function tested({ type, options, config, head = '', files }, ...flags) {
    const app = jestApp({ type, options, config, files: { ...testFiles(head, 'jest'), ...files } });
    return resultOf(app, [...jestCommand(type), '--json', ...flags]);
  }

  const config = fromManual('setup', 'jest-config');
  const head = "import { expect, jest, test } from '@jest/globals';";

  test('with a target below esnext every form runs, but any two objects of a class are equal', () => {
    expect(
      tested({ type: 'commonjs', options: { target: 'es2022' }, config: "export default { preset: 'ts-jest' };" }),
    ).toEqual({ passed: ['decorators', 'equal states', 'plain forms'], failed: DIFFERENT, unloaded: [] });
  });

  test('in CommonJS with the set-up file, all passes, and automocks work', () => {
    const result = tested({ type: 'commonjs', options: SETTING, config, files: { 'src/mocks.test.ts': MOCKS } });
    expect(result).toEqual({ passed: ['automock', ...ALL], failed: [], unloaded: [] });
  });

  test.each([
    ['commonjs', ['--injectGlobals=false']],
    ['module', []],
    ['module', ['--injectGlobals=false']],
  ])('in a package of type %s with %j, all passes', (type, flags) => {
    expect(tested({ type, options: SETTING, config, head }, ...flags)).toEqual({
      passed: ALL,
      failed: [],
      unloaded: [],
    });
  });

  test('a budget skips a costly invariant, though timers were faked before the package loaded', () => {
    const source = `import { performance } from 'node:perf_hooks';
      import { check, contract } from 'class-contract';
      test('budget', () => {
        let runs = 0;
        const Slow = contract(({ invar, method }) => {
          invar(() => {
            for (const end = performance.now() + 1; performance.now() < end; );
            return ++runs > 0;
          });
          method('touch').impl(() => {});
        });
        check(Slow, { budget: 0.05 });
        const [slow, start] = [new Slow(), Date.now()];
        for (let call = 0; call < 2000; call++) slow.touch();
        expect(Date.now()).toBe(start);
        expect(runs).toBeGreaterThan(0);
        // With no budget it would run 4,001 times.
        expect(runs).toBeLessThan(1000);
      });`;
    const faking = config.replace('{', '{ fakeTimers: { enableGlobally: true },');
    const result = tested({ type: 'commonjs', config: faking, files: { 'src/budget.test.ts': source } }, 'budget.test');
    expect(result).toEqual({ passed: ['budget'], failed: [], unloaded: [] });
  });
});
