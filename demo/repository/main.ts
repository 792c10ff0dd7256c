// One protocol holds a real repository and a fake to the same promises.
import { short } from 'class-contract/inspect';
import { exercise } from 'class-contract/testing';
import fc from 'fast-check';
import { attempt } from '../attempt.ts';
import { fakeRepository } from './fake.ts';
import { FileRepository } from './files.ts';
import { Repository } from './repository.ts';

console.log(`${short(Repository)}\n`);

{
  using files = new FileRepository();
  attempt('Save a record under an id that is a path.', () => files.save('notes/milk', 'buy some'));
}

// With so few ids, the calls of a sequence often meet on the same record.
const ids = fc.constantFrom('milk', 'tea', 'rice');

async function test(name: string, make: () => Repository): Promise<void> {
  console.log(`Exercise ${name}.`);
  const verdict = await exercise(Repository, {
    make,
    args: { find: [ids], save: [ids, fc.string()], remove: [ids] },
    runs: 20,
    seed: 1,
  }).then(
    () => 'It keeps the contract.',
    (error: Error) => error.message,
  );
  console.log(verdict.replace(/^(?=.)/gm, '    '));
}

await test('the repository on files', () => new FileRepository());
await test('the fake', fakeRepository);
