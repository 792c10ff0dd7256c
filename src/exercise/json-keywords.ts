// The keywords of JSON Schema that `exercise` reads, and how to join two schemas that one value must both meet.

export interface Keywords {
  readonly $ref?: string;
  readonly type?: string | string[];
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly anyOf?: JsonSchema[];
  readonly oneOf?: JsonSchema[];
  readonly allOf?: JsonSchema[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  readonly prefixItems?: JsonSchema[];
  readonly items?: JsonSchema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly properties?: Record<string, JsonSchema>;
  readonly required?: string[];
  readonly patternProperties?: Record<string, JsonSchema>;
  readonly additionalProperties?: JsonSchema;
  readonly propertyNames?: JsonSchema;
  readonly minProperties?: number;
  readonly maxProperties?: number;
}

export type JsonSchema = boolean | Keywords;

type Joiners = {
  readonly [Name in keyof Keywords]?: (
    one: Required<Keywords>[Name],
    other: Required<Keywords>[Name],
  ) => Keywords[Name];
};

const both = (one: JsonSchema, other: JsonSchema): JsonSchema => ({ allOf: [one, other] });

const bothByName = (one: Record<string, JsonSchema>, other: Record<string, JsonSchema>): Record<string, JsonSchema> =>
  Object.fromEntries(
    Object.entries({ ...one, ...other }).map(([name, schema]) => [
      name,
      Object.hasOwn(one, name) && Object.hasOwn(other, name) ? both(one[name] as JsonSchema, schema) : schema,
    ]),
  );

function commonTypes(one: string | string[], other: string | string[]): string[] {
  const allows = (types: string | string[], type: string): boolean =>
    [types].flat().some((each) => each === type || (each === 'number' && type === 'integer'));
  return [...new Set([one, other].flat())].filter((type) => allows(one, type) && allows(other, type));
}

/** What becomes of a keyword that both schemas have. For one that is not listed, the second schema decides. */
const JOINERS: Joiners = {
  type: commonTypes,
  enum: (one, other) => one.filter((value) => other.some((each) => JSON.stringify(each) === JSON.stringify(value))),
  minimum: Math.max,
  exclusiveMinimum: Math.max,
  minLength: Math.max,
  minItems: Math.max,
  minProperties: Math.max,
  maximum: Math.min,
  exclusiveMaximum: Math.min,
  maxLength: Math.min,
  maxItems: Math.min,
  maxProperties: Math.min,
  multipleOf: (one, other) => (one === other ? one : one * other),
  // Patterns are put end to end, which suits a prefix and a suffix.
  pattern: (one, other) => (one === other ? one : one.replace(/(?<!\\)\$$/, '') + other.replace(/^\^/, '')),
  required: (one, other) => [...one, ...other],
  prefixItems: (one, other) =>
    (one.length > other.length ? one : other).map((_, index) => both(one[index] ?? true, other[index] ?? true)),
  items: both,
  additionalProperties: both,
  propertyNames: both,
  properties: bothByName,
  patternProperties: bothByName,
};

/** A schema that asks roughly for what both do. `$ref`, `allOf`, `anyOf` and `oneOf` must be resolved already. */
export function joined(one: Keywords, other: Keywords): Keywords {
  const shared = Object.entries(JOINERS).flatMap(([name, join]) => {
    const [first, second] = [one, other].map((schema) => schema[name as keyof Keywords]);
    return first === undefined || second === undefined ? [] : [[name, join(first as never, second as never)]];
  });
  return { ...one, ...other, ...Object.fromEntries(shared) };
}
