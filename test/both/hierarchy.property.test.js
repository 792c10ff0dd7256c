import { contract, ctor, destroy, dtor, inherits, invar, method } from 'class-contract';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isChecked } from '../support/helpers.js';

const mostlyTrue = fc.nat(6).map((n) => n > 0);
const classPlan = fc.record({
  picks: fc.array(fc.nat(), { maxLength: 3 }),
  overrides: fc.boolean(),
  pres: fc.array(fc.boolean(), { maxLength: 2 }),
  posts: fc.array(mostlyTrue, { maxLength: 1 }),
  invariant: mostlyTrue,
});
const hierarchies = fc.array(classPlan, { minLength: 1, maxLength: 8 }).map((plans) =>
  plans.map((plan, id) => {
    const parents = id === 0 ? [] : [...new Set(plan.picks.map((pick) => pick % id))];
    return { ...plan, parents, overrides: plan.overrides || parents.length === 0 };
  }),
);

/** The rules of the manual, written as directly as they can be. */
function model(plans) {
  const order = (id) => [...new Set([...plans[id].parents.flatMap(order), id])];
  const body = (id) => {
    if (plans[id].overrides) return id;
    const offers = plans[id].parents.map(body);
    return offers.find((offer) => !offers.some((other) => other !== offer && order(other).includes(offer)));
  };
  const verdict = (id) => {
    const all = order(id).map((ancestor) => plans[ancestor]);
    const groups = all.map(({ pres }) => pres).filter((pres) => pres.length > 0);
    if (groups.length > 0 && !groups.some((pres) => pres.every(Boolean))) return 'PreconditionError';
    if (!all.every(({ posts }) => posts.every(Boolean))) return 'PostconditionError';
    return all.every(({ invariant }) => invariant) ? body(id) : 'InvariantError';
  };
  return { order, body, verdict };
}

test('random hierarchies agree with an independent model', () => {
  fc.assert(
    fc.property(hierarchies, (plans) => {
      let log = [];
      let hasRun = false;
      const classes = [];
      for (const [id, { parents, overrides, pres, posts, invariant }] of plans.entries()) {
        classes[id] = contract(`C${id}`, () => {
          inherits(...parents.map((parent) => classes[parent]));
          invar(() => !hasRun || invariant);
          ctor().impl(() => log.push(id));
          dtor().impl(() => log.push(id));
          const chain = method('run');
          for (const holds of pres) chain.pre(() => holds);
          for (const holds of posts) chain.post(() => holds);
          if (overrides) chain.impl(() => (hasRun = true) && id);
        });
      }
      const { order, body, verdict } = model(plans);
      for (const [id, Class] of classes.entries()) {
        [log, hasRun] = [[], false];
        const object = new Class();
        let outcome;
        try {
          outcome = object.run();
        } catch (error) {
          outcome = error.name;
        }
        destroy(object);
        expect(outcome).toBe(isChecked ? verdict(id) : body(id));
        expect(log).toEqual([...order(id), ...order(id).reverse()]);
        expect(classes.map((Other) => object instanceof Other)).toEqual(
          classes.map((_, other) => order(id).includes(other)),
        );
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
