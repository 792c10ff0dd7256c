// Contracts without rewriting anything: on a function, on a class of ours, and on a class of somebody else's.
import { EventEmitter } from 'node:events';
import { ensures, func, invariant, old, requires, retrofit } from 'class-contract';
import { attempt } from './attempt.ts';

const median = func(
  'median',
  // The bug: sort() works in place.
  (numbers: number[]) => numbers.sort((a, b) => a - b)[numbers.length >> 1],
  ({ pre, post }) => {
    pre((numbers) => numbers.length > 0);
    post((numbers) => old(numbers) === numbers).failmsg("the caller's array must be left alone");
  },
);

attempt('The median of 3, 1, 2.', () => median([3, 1, 2]));

@invariant((self: Tank) => self.litres <= 50)
class Tank {
  #litres = 0;

  get litres(): number {
    return this.#litres;
  }

  @requires((_: Tank, litres: number) => litres > 0)
  @ensures((self: Tank, litres: number) => self.litres === old(self).litres + litres)
  fill(litres: number): void {
    this.#litres += litres;
  }
}

attempt('Pour 60 litres into a tank of 50.', () => new Tank().fill(60));

const { undo } = retrofit(EventEmitter, ({ method }) => {
  method('emit')
    .pre((self, event) => event !== 'paid' || self.listenerCount(event) > 0)
    .failmsg('nobody is listening');
});

const orders = new EventEmitter();
attempt('Announce a payment to nobody.', () => orders.emit('paid'));
undo();
attempt('The same, with the contract taken off.', () => orders.emit('paid'));
