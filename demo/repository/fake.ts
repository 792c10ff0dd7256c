// A fake for other tests to use. It has the right type, and it lies.
import type { Repository } from './repository.ts';

export function fakeRepository(): Repository {
  let records: { id: string; text: string }[] = [];
  return {
    get size() {
      return records.length;
    },
    find: (id) => records.findLast((record) => record.id === id)?.text,
    // The bug: a second save of one id adds a record, where the real repository replaces it.
    save(id, text) {
      records.push({ id, text });
    },
    remove(id) {
      const before = records.length;
      records = records.filter((record) => record.id !== id);
      return records.length < before;
    },
  };
}
