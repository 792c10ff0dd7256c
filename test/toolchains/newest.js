// Small apps that use every form of contract, for the newest version of each tool in docs/setup.md.
import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join, relative } from 'node:path';
import { blocksOf } from '../support/examples.js';
import { run } from '../support/helpers.js';
import { nodeBinary, project, save } from './project.js';

const [CHECKS, NO_CHECKS] = ['60 PRECONDITION POSTCONDITION INVARIANT', '60 70 70 -430'];

/** What the functions of fixtures/forms give. A function has no invariant. */
export const CHECKED = {
  plain: `contract ${CHECKS}; func 60 PRECONDITION POSTCONDITION -430; retrofit ${CHECKS}`,
  decorated: `decorators ${CHECKS}`,
};
export const UNCHECKED = {
  plain: `contract ${NO_CHECKS}; func ${NO_CHECKS}; retrofit ${NO_CHECKS}`,
  decorated: `decorators ${NO_CHECKS}`,
};

/** The message of a precondition in each form, which stripping must remove. */
export const CLAUSE_TEXT = 'text of a clause';

/** A name that only the code generator holds. */
export const GENERATOR_TEXT = 'runInThisContext';

export const PRODUCTION_FLAG = '--conditions=class-contract-production';

/** The block of a page of the manual that is marked with `tag`, so that the tests run what readers copy. */
export const fromManual = (page, tag) => blocksOf(`docs/${page}.md`).find(({ words }) => words.includes(tag)).content;

/** The one setting that decorators need. */
export const SETTING = JSON.parse(fromManual('setup', 'tsconfig')).compilerOptions;

export const newest = (path) => join(project, 'newest/node_modules', path);

export const tsconfig = (options, include = ['src']) => ({
  compilerOptions: {
    strict: true,
    target: 'esnext',
    module: 'nodenext',
    rewriteRelativeImportExtensions: true,
    skipLibCheck: true,
    types: ['node'],
    ...options,
  },
  include,
});

const PROGRAMS = {
  'src/print-plain.ts': "import { plain } from './plain.ts';\nconsole.log(plain());",
  'src/print-decorated.ts': "import { decorated } from './decorated.ts';\nconsole.log(decorated());",
};

/** A project of its own, with the forms in `src`. Each has its own folder, so no tool finds another's cache. */
export class App {
  constructor(name, files) {
    this.folder = mkdtempSync(join(project, 'newest', `${name}-`));
    cpSync(join(project, 'forms'), join(this.folder, 'src'), { recursive: true });
    this.save({ 'package.json': { type: 'module' }, ...PROGRAMS, ...files });
  }

  save(files) {
    for (const [name, content] of Object.entries(files)) save(relative(project, join(this.folder, name)), content);
  }

  read(name) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  /** The text of all the scripts under `folder`. */
  scriptsIn(folder) {
    const names = readdirSync(join(this.folder, folder), { recursive: true }).filter((name) => name.endsWith('.js'));
    return names.map((name) => this.read(`${folder}/${name}`)).join('\n');
  }

  /** What a user's shell would give a command: Node 24 on the path, and no trace of the runner of these tests. */
  get #shell() {
    const inherited = Object.keys(process.env).filter((name) => /^(VITEST.*|NODE_ENV|TEST|MODE|DEV|PROD)$/.test(name));
    const unset = Object.fromEntries(inherited.map((name) => [name, undefined]));
    const PATH = dirname(nodeBinary(24)) + delimiter + process.env.PATH;
    return { cwd: this.folder, env: { ...process.env, ...unset, PATH, PWD: this.folder, NO_COLOR: '1' } };
  }

  start(command, args) {
    return spawn(command, args, this.#shell);
  }

  run(command, args, env) {
    const shell = this.#shell;
    return run(command, args, { ...shell, env: { ...shell.env, ...env } });
  }

  /** All that a command prints, warnings included. The command must succeed. */
  output(command, args, env) {
    const { status, stdout, stderr } = this.run(command, args, env);
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}\n${stdout}\n${stderr}`);
    return (stdout + stderr).trim();
  }

  node(...args) {
    return this.output('node', args);
  }
}

/** An app for Jest with ts-jest, in a package of the given `type`. */
export function jestApp({ type, options, config, files }) {
  const module = type === 'module' ? 'esnext' : 'commonjs';
  return new App('jest', {
    ...files,
    'package.json': { type },
    'tsconfig.json': tsconfig({ module, isolatedModules: true, rewriteRelativeImportExtensions: false, ...options }),
    'jest.config.mjs': config,
  });
}

/** The arguments for Node that run Jest in a package of the given `type`. */
export function jestCommand(type) {
  const command = [newest('jest/bin/jest.js'), '--runInBand', '--no-cache'];
  return type === 'module'
    ? ['--experimental-vm-modules', ...command, '--preset=ts-jest/presets/default-esm']
    : command;
}
