// Each program runs three times: with our decorators deleted, checked, and in production. It has a class for every
// position of ours among the framework's. It prints what it sees, and last the outcome of calls that break a clause.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { outputOf } from '../support/helpers.js';
import { project, save } from './project.js';

/** `ours` at each place among `theirs`, from `first` on. */
const positions = (ours, theirs, first = 0) =>
  Array.from({ length: theirs.length + 1 }, (_, at) => theirs.toSpliced(at, 0, `/*(*/${ours}/*)*/`).join(' ')).slice(
    first,
  );

const HEAD = `import 'reflect-metadata';
  /*(*/import { ensures, invariant, requires, retrofit, throws } from 'class-contract';
  import { timer, weave } from 'class-contract/aspect';/*)*/
  const seen = [], broken = [];
  const outcomeOf = async (run) => { try { await run(); return 'passed'; } catch (error) { return error.code ?? error.message; } };`;

function runThreeWays(name, program, { isStandard = false } = {}) {
  const source = `${HEAD}\n${program}\nconsole.log(JSON.stringify({ seen, broken }));`;
  const run = (text, ...flags) => {
    const dialect = { experimentalDecorators: !isStandard, emitDecoratorMetadata: !isStandard };
    const compilerOptions = { target: 'es2022', module: 'esnext', ...dialect };
    save(`${name}.mjs`, ts.transpileModule(text, { compilerOptions }).outputText);
    return JSON.parse(outputOf(process.execPath, [...flags, `${name}.mjs`], { cwd: project }));
  };
  const without = run(source.replace(/\/\*\(\*\/.*?\/\*\)\*\//gs, ''));
  expect(run(source, '-C', 'class-contract-production')).toEqual(without);
  const checked = run(source);
  expect(checked.seen).toEqual(without.seen);
  return checked;
}

const each = (list, make) => list.map(make).join('\n');

const pairs = (ones, others) => ones.flatMap((one) => others.map((other) => [one, other]));

test('NestJS: routes, a guard and injection', () => {
  const clauses = "@requires((_, id) => id !== '0') @ensures(() => true) @throws()";
  const invariants = ['', ', { late: true }'].map((options) => `@invariant((self) => self.stock.count >= 0${options})`);
  const decorated = pairs(
    invariants.flatMap((ours) => positions(ours, ['@Controller(PATH)', '@UseGuards(NeedsUser)'])),
    positions(clauses, ["@Get(':id')", '@UseGuards(NeedsKey)', '@HttpCode(202)']),
  );
  const plain = ['@Controller(PATH) @UseGuards(NeedsUser)', "@Get(':id') @UseGuards(NeedsKey) @HttpCode(202)"];
  const controllers = [...decorated, plain];
  const { seen, broken } = runThreeWays(
    'nest',
    `import { Controller, Get, HttpCode, Inject, Injectable, Module, Param, UseGuards } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    const needs = (header) => ({ canActivate: (context) => header in context.switchToHttp().getRequest().headers });
    const [NeedsUser, NeedsKey] = [needs('user'), needs('key')];
    /*(*/@invariant((self) => self.count >= 0)/*)*/ @Injectable()
    class Stock { constructor(@Inject('COUNT') public count: number) {} }
    ${each(
      controllers,
      ([onClass, onMethod], n) => `${onClass.replace('PATH', `'c${n}'`)} class C${n} {
        constructor(readonly stock: Stock, @Inject('UNIT') readonly unit: string) {}
        ${onMethod} async find(@Param('id') id: string) { return [id, this.stock.count, this.unit].join(); }
      }`,
    )}
    const controllers = [${controllers.map((_, n) => `C${n}`)}];
    /*(*/retrofit(controllers.at(-1), ({ method }) => method('find').pre((_, id) => id !== '0'));
    weave(controllers.at(-1), timer());/*)*/
    @Module({ controllers, providers: [Stock, { provide: 'COUNT', useValue: 3 }, { provide: 'UNIT', useValue: 'kg' }] })
    class App {}
    const app = await NestFactory.create(App, { logger: false });
    await app.listen(0, '127.0.0.1');
    const url = await app.getUrl();
    for (const n of controllers.keys()) {
      const get = (id, headers) => fetch(url + '/c' + n + '/' + id, { headers });
      const all = { user: 'u', key: 'k' };
      const answer = await get(7, all);
      seen.push([answer.status, await answer.text(), (await get(7, { user: 'u' })).status, (await get(7, { key: 'k' })).status]);
      broken.push((await get(0, all)).status);
    }
    await app.close();`,
  );
  expect(seen).toEqual(controllers.map(() => [202, '7,3,kg', 403, 403]));
  expect(broken).toEqual(controllers.map(() => 500));
});

const INVARIANT = '@invariant((self) => self.count >= 0)';
const LATE = '@invariant((self) => self.count >= 0, { late: true })';

test('tsyringe: injection by type and by token, and singletons', () => {
  const shared = [...positions(INVARIANT, ['@singleton()'], 1), ...positions(LATE, ['@singleton()'])];
  const fresh = [...positions(INVARIANT, ['@injectable()'], 1), ...positions(LATE, ['@injectable()'])];
  const { seen, broken } = runThreeWays(
    'tsyringe',
    `import { container, inject, injectable, singleton } from 'tsyringe';
    class Clock {}
    container.register('count', { useValue: 2 });
    ${each(
      [...shared, ...fresh],
      (decorators) => `{
        ${decorators} class Service {
          constructor(readonly clock: Clock, @inject('count') public count: number) {}
          take(count: number) { return (this.count -= count); }
        }
        const service = container.resolve(Service);
        seen.push([service.clock instanceof Clock, service.take(1), container.resolve(Service) === service]);
        broken.push(await outcomeOf(() => service.take(5)));
      }`,
    )}`,
  );
  expect(seen).toEqual([...shared.map(() => [true, 1, true]), ...fresh.map(() => [true, 1, false])]);
  expect(broken).toEqual(seen.map(() => 'INVARIANT'));
});

test('TypeORM on sql.js, and class-transformer: objects that are made empty and then filled', () => {
  const filledLater = positions(LATE, ['@Entity()']).map((decorators) => [decorators, '']);
  const entities = [...filledLater, [positions(INVARIANT, ['@Entity()'], 1)[0], '= 0']];
  const hooks = positions('@ensures((self) => self.label)', ['@AfterLoad()']);
  const cases = pairs(entities, hooks);
  const { seen, broken } = runThreeWays(
    'typeorm',
    `import { Exclude, instanceToPlain, plainToInstance } from 'class-transformer';
    import { AfterLoad, Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
    ${each(
      cases,
      ([[decorators, initial], hook], n) => `${decorators} class Item${n} {
        @PrimaryColumn() id: number;
        @Column() count: number ${initial};
        @Exclude() @Column() secret: string = 'hidden';
        label: string;
        ${hook} name() { this.label = 'item ' + this.id; }
        take(count: number) { this.count -= count; }
      }`,
    )}
    const entities = [${cases.map((_, n) => `Item${n}`)}];
    const source = await new DataSource({ type: 'sqljs', entities, synchronize: true }).initialize();
    for (const Item of entities) {
      const items = source.getRepository(Item);
      const made = plainToInstance(Item, { id: 1, count: 3 });
      made.take(1);
      await items.save(made);
      const [found] = await items.find();
      seen.push([found instanceof Item, instanceToPlain(found)]);
      broken.push(await outcomeOf(() => found.take(5)));
    }
    await source.destroy();`,
  );
  expect(seen).toEqual(cases.map(() => [true, { id: 1, count: 2, label: 'item 1' }]));
  expect(broken).toEqual(cases.map(() => 'INVARIANT'));
});

test('MobX: makeAutoObservable, and its decorators', () => {
  const [pre, post] = ['@requires((_, count) => count > 0)', '@ensures(() => true)'];
  const onTotal = (options) => `/*(*/@invariant((self) => self.total >= 0${options})/*)*/`;
  const stores = [
    ...['', ', {}, { autoBind: true }'].map(
      (options) => `${onTotal(', { late: true }')} class Store {
        count = 3;
        constructor() { makeAutoObservable(this${options}); }
        ${positions(post, [])} get total() { return this.count * 10; }
        ${positions(pre, [])} take(count) { this.count -= 9; this.count += 9 - count; }
      }`,
    ),
    ...pairs(pairs([onTotal(''), onTotal(', { late: true }')], positions(post, ['@computed'])), [
      ...positions(pre, ['@action']),
      ...positions(pre, ['@actionBound']),
    ]).map(
      ([[onClass, onGetter], onMethod]) => `${onClass} class Store {
        @observable accessor count = 3;
        ${onGetter} get total() { return this.count * 10; }
        ${onMethod} take(count) { this.count -= 9; this.count += 9 - count; }
      }`,
    ),
  ];
  const { seen, broken } = runThreeWays(
    'mobx',
    `import { action, actionBound, autorun, computed, makeAutoObservable, observable, runInAction } from 'mobx';
    ${each(
      stores,
      (store) => `{
        ${store}
        const [store, totals] = [new Store(), []];
        const stop = autorun(() => totals.push(store.total));
        store.take(1);
        runInAction(() => store.count--);
        stop();
        seen.push(totals);
        broken.push([await outcomeOf(() => store.take(0)), await outcomeOf(() => store.take(5))]);
      }`,
    )}`,
    { isStandard: true },
  );
  expect(seen).toEqual(stores.map(() => [30, 20, 10]));
  expect(broken).toEqual(stores.map(() => ['PRECONDITION', 'INVARIANT']));
});

test('autobind-decorator', () => {
  const methods = [...positions('@requires((_, count) => count > 0)', ['@boundMethod']), '@boundMethod'];
  const { seen, broken } = runThreeWays(
    'autobind',
    `import { createRequire } from 'node:module';
    const { boundMethod } = createRequire(import.meta.url)('autobind-decorator');
    ${each(
      methods,
      (decorators) => `{
        /*(*/${INVARIANT}/*)*/ class Stock {
          count = 3;
          ${decorators} take(count) { this.add(-9); return this.add(9 - count); }
          add(count) { return (this.count += count); }
        }
        const stock = new Stock();
        const { take } = stock;
        seen.push([take(1), stock.take(1), take === stock.take, take.name, take.length]);
        broken.push([await outcomeOf(() => stock.take(0)), await outcomeOf(() => take(5))]);
      }`,
    )}`,
  );
  expect(seen).toEqual(methods.map(() => [2, 1, true, 'bound take', 1]));
  expect(broken).toEqual([
    ['PRECONDITION', 'INVARIANT'],
    ['PRECONDITION', 'INVARIANT'],
    ['passed', 'INVARIANT'],
  ]);
});
