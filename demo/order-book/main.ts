// An order book: objects that point at each other, a generic heap, and saving and loading.
import { attempt } from '../attempt.ts';
import { Book, type SavedBook } from './book.ts';

const book = new Book();
const dear = book.offer('a', 102, 50);
book.offer('b', 100, 30);
book.offer('c', 101, 40).cancel();
book.offer('d', 100, 20);
console.log(`Buying 60 of ${book.volume} shares costs ${book.buy(60)}.`);

const text = JSON.stringify(book);
console.log(`Saved: ${text}`);
console.log(`Loaded again, it has ${Book.fromJSON(JSON.parse(text)).volume} shares.\n`);

const damaged: SavedBook = JSON.parse(text);
damaged.orders.push({ id: 'a', price: 103, shares: 5 });
attempt('Loading a file in which an id comes twice:', () => Book.fromJSON(damaged));

attempt('\nAn order that forgets a share when it updates its level:', () => dear.enlarge(10));
