// Runs random old expressions on every form of contract. old.property.test.js adds `subjects` and the trials, and
// compiles the whole, since what is taken before a call depends on the text that a compiler leaves.
// biome-ignore lint/correctness/noUnusedImports: the added text uses them
import { contract, ensures, func, old, retrofit } from 'class-contract';

/** Its `get` writes, though a Map's does not. */
class Recent {
  entries = new Map([
    ['a', 1],
    ['b', 2],
  ]);
  get(key) {
    const item = this.entries.get(key);
    if (this.entries.delete(key)) this.entries.set(key, item);
    return item;
  }
}

class Vault {
  #coins = [1];
  put(coin) {
    this.#coins.push(coin);
  }
  total() {
    return this.#coins.reduce((sum, coin) => sum + coin, 0);
  }
  toJSON() {
    return this.#coins;
  }
}

/** State outside the objects: each has a shelf, and holds only its number. */
export const shelves: number[][] = [];

/** A helper that writes, as it sorts in place. */
export const least = (numbers) => numbers.sort()[0];

export const initial = {
  n: () => 1,
  hits: () => 0,
  numbers: () => [2, 0, 1],
  items: () => [
    { id: 0, tags: ['a'] },
    { id: 1, tags: [] },
  ],
  map: () => new Map([['a', { id: 2, tags: ['b'] }]]),
  set: () => new Set(['b']),
  config: () => ({ limits: { most: 2 }, owner: null }),
  recent: () => new Recent(),
  vault: () => new Vault(),
  crew: () => new Set([{ age: 1 }, { age: 2 }]),
  shelf: () => shelves.push([]) - 1,
};

export const changes = [
  () => {},
  (state) => state.numbers.reverse(),
  (state, i) => state.numbers.unshift(i),
  (state, i, key) => state.items.push({ id: i, tags: [key] }),
  (state) => state.items.shift(),
  (state, i) => state.items[i] && state.items[i].id++,
  (state, _, key) => state.items.at(-1)?.tags.push(key),
  (state, i, key) => state.map.set(key, state.items[i] ?? { id: i, tags: [] }),
  (state, _, key) => state.map.delete(key),
  (state, _, key) => state.set.delete(key) || state.set.add(key),
  (state) => state.config.limits.most--,
  (state, _, key) => (state.config.owner = state.config.owner ? null : { name: key }),
  (_, i, __, list) => list.unshift(i),
];

const textOf = (value) =>
  JSON.stringify(value, (_, part) =>
    part instanceof Map || part instanceof Set
      ? [...part]
      : part === undefined || Number.isNaN(part)
        ? `${part}`
        : part,
  );

function outcomeOf(action) {
  try {
    return textOf(action());
  } catch {
    return 'throws';
  }
}

/** An object with no contract, after `calls`. */
function unchecked(Plain, calls) {
  const object = new Plain();
  const list = [1, 0];
  for (const [change, i, key] of calls) object.run(i, key, list, [], change);
  return [object, list];
}

const isMinified = !String(() => old()).includes('old');

function runTrial(Plain, make, hidesState, { text, condition, calls, hasMovingOperand, mayBeUnsure }) {
  const plain = text.replaceAll('old(self)', 'then').replaceAll('old(list)', 'listThen');
  const reference = new Function('self, i, key, list, then, listThen', `return ${plain}`);
  const faults = [];
  let warnings = 0;
  let unjudged = 0;
  let isInexact = false;
  // There are others, as these conditions write what they see into an argument.
  console.warn = (warning) => {
    if (warning.includes('not judged')) warnings++;
    isInexact ||= warning.includes('may be inexact');
  };
  const [object, run] = make(condition);
  const list = [1, 0];
  for (const [at, [change, i, key]] of calls.entries()) {
    const [then, listThen] = unchecked(Plain, calls.slice(0, at));
    const [now, listNow] = unchecked(Plain, calls.slice(0, at + 1));
    const ending = textOf([now.dump(), listNow]);
    const expected = outcomeOf(() => reference(now, i, key, listNow, then, listThen));
    const seen = [];
    const warned = warnings;
    let actual: string;
    try {
      run(i, key, list, seen, change);
      actual = warnings > warned || seen.length === 0 ? 'unjudged' : outcomeOf(() => seen.at(-1));
    } catch (error) {
      actual = error.code === 'POSTCONDITION' ? 'throws' : String(error);
    }
    // An operand that the call changes costs one verdict. Hidden state has no copy to answer from afterwards.
    const isExcused = actual === 'unjudged' && hasMovingOperand && warnings > 0 && (hidesState || ++unjudged === 1);
    const isWarnedOf = mayBeUnsure && (actual === 'unjudged' ? warnings > 0 : isInexact);
    // Until a minified function is known for `old`, a query that may write is not run ahead.
    const isFirstMinified = isMinified && actual === 'unjudged' && warnings > warned && at === 0;
    if (actual !== expected && !isExcused && !isWarnedOf && !isFirstMinified)
      faults.push(`call ${at} gave ${actual}, not ${expected}`);
    if (textOf([object.dump(), list]) !== ending) faults.push(`call ${at} did not end as it would unchecked`);
  }
  return faults;
}

/** Prints the first fault of each trial that has one, and then how many ran. */
export function runTrials(Plain, subjects, trials) {
  let count = 0;
  for (const [form, make] of Object.entries(subjects)) {
    const hidesState = form.includes('private');
    for (const trial of trials) {
      // What a query writes to hidden state cannot be put back.
      if (trial.writesSelf && hidesState) continue;
      const [fault] = runTrial(Plain, make, hidesState, trial);
      if (fault) console.log(`${form}: ${trial.text}, ${JSON.stringify(trial.calls)}: ${fault}`);
      count++;
    }
  }
  console.log(count);
}
