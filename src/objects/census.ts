// The contract classes and functions that are alive. Held weakly, so that listing them keeps none alive.
const members = new Set<WeakRef<object>>();
const departures = new FinalizationRegistry<WeakRef<object>>((member) => members.delete(member));

export function enlist(target: object): void {
  const member = new WeakRef(target);
  members.add(member);
  departures.register(target, member);
}

/** Oldest first. */
export const enlisted = (): object[] => [...new Set([...members].flatMap((member) => member.deref() ?? []))];
