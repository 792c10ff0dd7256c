import { contract, method } from 'class-contract';
import { expect, test } from 'vitest';

test('the tests of this project are indeed stripped', () => {
  const define = () =>
    contract(() =>
      method('one')
        .post(() => 'condition')
        .impl(() => 1),
    );
  expect(String(define)).not.toContain('condition');
  expect(new (define())().one()).toBe(1);
});
