import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { examples } from '../support/examples.js';
import { root } from '../support/helpers.js';
import { project, save, tool } from './project.js';

const members = (make) => Array.from({ length: 50 }, (_, index) => make(index)).join('\n');

const BIG_CLASS = `import { contract, old, value } from 'class-contract';
  interface Big { ${members((n) => `readonly a${n}: number; m${n}(by: number, note?: string): number;`)} }
  export const Big = contract<{ public: Big }>('Big', ({ attr, method }) => {
    ${members(
      (n) => `attr('a${n}', 0).readable();
      method('m${n}').pre((self, by) => by < self.a${n}).post((self, by) => value(self) === old(self).a${n} + by).impl((self, by) => (self.a${n} += by));`,
    )}
  });`;

const LEGACY = `import { ensures, invariant, old, requires } from 'class-contract';
  @invariant((self: Tank) => self.litres >= 0)
  export class Tank {
    litres = 0;
    @requires((_: Tank, litres: number) => litres > 0)
    @ensures((self) => self.litres > old(self).litres)
    fill(litres: number): void { this.litres += litres; }
    @ensures((self: typeof Tank) => self.name) static get unit(): string { return 'l'; }
  }`;

beforeAll(() => {
  save('typed/package.json', { type: 'module' });
  for (const { name, source, isTest } of examples) if (!isTest) save(`typed/manual/${name}.ts`, source);
  // The type tests import a demo, so both keep their places.
  for (const folder of ['test/types', 'demo/order-book'])
    cpSync(join(root, folder), join(project, 'typed', folder), { recursive: true });
  cpSync(join(root, 'demo/queue-family.ts'), join(project, 'typed/manual/demo/queue-family.ts'));
  save(
    'typed/library/required.cts',
    `import { contract } from 'class-contract';\nexport const Required = contract<{ args: [n: number] }>(() => {});`,
  );
  save('typed/big/big.ts', BIG_CLASS);
  save('typed/legacy/legacy.ts', LEGACY);
});

describe.each(['ts5', 'ts6', 'ts7'])('%s', (version) => {
  function compile(include, options, ...flags) {
    const compilerOptions = {
      strict: true,
      target: 'es2022',
      lib: ['es2023', 'esnext.disposable', 'dom'],
      types: ['node'],
      skipLibCheck: false,
    };
    const output = {
      rootDir: '.',
      outDir: 'out',
      declaration: true,
      emitDeclarationOnly: true,
      allowImportingTsExtensions: true,
    };
    save('typed/tsconfig.json', {
      include,
      compilerOptions: { ...compilerOptions, ...output, module: 'nodenext', ...options },
    });
    return tool(`${version}/bin/tsc`, ['-p', 'typed', ...flags]);
  }

  test.each([
    ['nodenext', { module: 'nodenext' }],
    ['bundler', { module: 'preserve', moduleResolution: 'bundler' }],
  ])("checks the manual's examples and the type tests, and emits declarations, with %s resolution", (_, options) => {
    expect(compile(['manual', 'test/types', 'library'], options)).toBe('');
    const declarations = readFileSync(join(project, 'typed/out/manual/demo/queue-family.d.ts'), 'utf8');
    expect(declarations).toContain('BoundedQueue: import("class-contract").ContractClass<BoundedShape>');
  });

  test('takes experimental decorators, with no library or types beyond ES2022', () => {
    expect(compile(['legacy'], { experimentalDecorators: true, lib: ['es2022'], types: [] })).toBe('');
  });

  test('does little work for a class of 100 members', () => {
    const report = compile(['big'], { skipLibCheck: true, types: [] }, '--extendedDiagnostics');
    expect(Number(/Instantiations: +(\d+)/.exec(report)[1])).toBeLessThan(100_000);
  });
});

test('@arethetypeswrong/cli finds nothing', () => {
  expect(tool('@arethetypeswrong/cli/dist/index.js', [inject('tarball'), '--no-definitely-typed'])).toContain(
    'No problems found',
  );
});
