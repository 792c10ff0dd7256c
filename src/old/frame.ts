import { watchFrame as watch } from '../frame/watch.ts';

export const watchFrame = (
  self: object,
  names: readonly PropertyKey[],
  attributes: readonly PropertyKey[] | undefined,
  at: string,
) => watch(self, { names, attributes, at, onHiddenState: undefined });
