// A protocol is a definition with no class. Users hold a token for it, which shows only its name.
import type { Definition, ProtocolDefinition, Subject } from './definition.ts';

const definitions = new WeakMap<object, ProtocolDefinition>();

/** Nothing, for any value that `protocol` has not made. */
export const protocolDefinition = (value: unknown): ProtocolDefinition | undefined => definitions.get(value as object);

/** Whether the owner of a clause or of a declaration is a protocol. */
export const isProtocol = (owner: Subject): owner is ProtocolDefinition =>
  protocolDefinition((owner as ProtocolDefinition).protocol) === owner;

/** Makes `definition` that of a protocol, and gives the user's token for it. */
export function asProtocol(definition: Definition): Subject {
  const protocol = Object.freeze({ name: definition.name });
  definitions.set(protocol, Object.assign(definition, { protocol }));
  return protocol;
}

/** The protocols that `heirs` inherit, directly or through other protocols: ancestors first, each once. */
export const protocolsOf = (...heirs: Definition[]): ProtocolDefinition[] => [
  ...new Set(heirs.flatMap(({ protocols }) => protocols.flatMap((each) => [...protocolsOf(each), each]))),
];
