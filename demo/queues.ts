// Inherited clauses, and the switch for one class.
import { check } from 'class-contract';
import { attempt } from './attempt.ts';
import { BoundedQueue, OrderedQueue } from './queue-family.ts';

const bounded = new BoundedQueue(2);
attempt('Put 1, 2 and 3 into a queue with room for two.', () => {
  for (const item of [1, 2, 3]) bounded.put(item);
});

function misorder(): void {
  const ordered = new OrderedQueue();
  for (const item of [5, 3]) ordered.put(item);
  ordered.squeezeIn(9);
  console.log('    It went through:', ordered);
}

attempt('Squeeze 9 in before 3 and 5.', misorder);
{
  using _quiet = check(OrderedQueue, false);
  attempt("Again, with OrderedQueue's optional checks off.", misorder);
  attempt('Its other checks stay on.', () => new OrderedQueue().take());
  attempt("So do BoundedQueue's optional ones.", () => new BoundedQueue(2).put(-1));
}
