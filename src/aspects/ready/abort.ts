// One listener on a signal for all the calls that wait on it, since Node warns of a leak at the eleventh.
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function notify(this: AbortSignal): void {
  for (const onAbort of waiting.get(this) ?? []) onAbort();
}

/** Calls `onAbort` when `signal` aborts, until the result is called. */
export function watchAbort(signal: AbortSignal, onAbort: () => void): () => void {
  const watchers = waiting.get(signal) ?? new Set();
  if (watchers.size === 0) signal.addEventListener('abort', notify);
  waiting.set(signal, watchers.add(onAbort));
  return () => {
    watchers.delete(onAbort);
    if (watchers.size === 0) signal.removeEventListener('abort', notify);
  };
}
