// An interface, and the contract that every implementation of it must keep.
import { old, protocol, value } from 'class-contract';

export interface Repository {
  readonly size: number;
  find(id: string): string | undefined;
  save(id: string, text: string): void;
  /** Tells whether there was something to remove. */
  remove(id: string): boolean;
}

const isId = (id: string): boolean => /^[a-z]{1,20}$/.test(id);

export const Repository = protocol<Repository>('Repository', ({ invar, method }) => {
  invar((self) => self.size >= 0);
  method('find').pre((_, id) => isId(id));
  method('save')
    .pre((_, id) => isId(id))
    .post((self, id, text) => self.find(id) === text)
    .post((self, id) => self.size === old(self).size + (old(self).find(id) === undefined ? 1 : 0));
  method('remove')
    .pre((_, id) => isId(id))
    .post((self, id) => value(self) === (old(self).find(id) !== undefined))
    .post((self, id) => self.find(id) === undefined)
    .post((self) => self.size === old(self).size - (value(self) ? 1 : 0));
});
