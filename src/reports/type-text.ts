// Gives the text of a type in `takes` or `returns`.
import type { Bag, Fn } from '../language/values.ts';
import { read } from '../reading/reading.ts';

export function typeText(term: unknown): string {
  const type = term as Bag;
  if (type['~maybe']) return `maybe(${typeText(type['~maybe'])})`;
  if (type['~rest']) return `rest(${typeText(type['~rest'])})`;
  if (type['~standard']) return `${type['~standard'].vendor} schema`;
  if (type.name) return type.name;
  const { parameters, display } = read(type as Fn);
  return `(${parameters.map(({ text }) => text).join(', ')}) => ${display}`;
}
