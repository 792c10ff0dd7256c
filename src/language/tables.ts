/** A Map or a WeakMap. */
interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What `table` holds for `key`. If that is nothing, `make` gives what it holds from now on. */
export function getOrMake<Key, Value>(table: Table<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = table.get(key);
  if (value === undefined) {
    value = make();
    table.set(key, value);
  }
  return value;
}
