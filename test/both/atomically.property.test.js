import { atomically, contract } from 'class-contract';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changes, graphs } from '../support/graphs.js';

const Holder = contract(({ attr, method }) => {
  attr('root');
  method('run').impl((self, root, action) => action(Object.assign(self, { root })));
});

test('after nested actions, a failed one has left all that could be reached as it was, and the rest as it made it', () => {
  let undone = 0;
  const property = fc.property(
    graphs,
    fc.array(fc.tuple(changes(4), fc.boolean()), { minLength: 1, maxLength: 3 }),
    (build, levels) => {
      const { nodes, apply, stateOf, reachedFrom } = build();
      const failure = new Error('failed');
      const attempt = (self, [[list, fails], ...inner]) => {
        const reached = reachedFrom(nodes[0]);
        const before = nodes.map(stateOf);
        let made;
        try {
          atomically(self, () => {
            apply(list);
            if (inner.length > 0) attempt(self, inner);
            made = nodes.map(stateOf);
            if (fails) throw failure;
          });
        } catch (error) {
          if (error !== failure) throw error;
        }
        const expected = nodes.map((node, at) => (fails && reached.includes(node) ? before : made)[at]);
        expect(nodes.map(stateOf)).toStrictEqual(expected);
        if (expected.some((state, at) => state.length !== made[at].length)) undone++;
      };
      new Holder().run(nodes[0], (self) => attempt(self, levels));
    },
  );
  fc.assert(property, { seed: 13, numRuns: 250 });
  expect(undone).toBeGreaterThan(30);
});
