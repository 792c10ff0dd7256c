// From a JSON Schema to an arbitrary. It aims at valid values and need not always hit: the schema that it came from
// judges each value afterwards. So keywords that only exclude values, such as `not`, are left to that.
import type { Arbitrary, FastCheck } from './fast-check.ts';
import { anyPrimitive, FINITE, integers, mixture, numbers, type Range, strings } from './primitives.ts';

interface Keywords {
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
  readonly additionalProperties?: JsonSchema;
  readonly propertyNames?: JsonSchema;
  readonly minProperties?: number;
  readonly maxProperties?: number;
}

export type JsonSchema = boolean | Keywords;

/** How often a reference may be followed on the way to one value. */
const DEEPEST_RECURSION = 2;

/** How many items a collection usually has beyond its minimum, at most. */
const SPARE_ITEMS = 5;

/** The longest array that is made just to reach `maxItems`. Nested arrays share it, as their lengths multiply. */
const LONGEST_ARRAY = 1000;

const instants = (fc: FastCheck): Arbitrary<string> =>
  fc.date({ min: new Date(0), max: new Date('2100-01-01'), noInvalidDate: true }).map((date) => date.toISOString());

const FORMATS = new Map<string | undefined, (fc: FastCheck) => Arbitrary<string>>([
  ['date-time', instants],
  ['date', (fc) => instants(fc).map((text) => text.slice(0, 10))],
  ['time', (fc) => instants(fc).map((text) => text.slice(11))],
  ['uuid', (fc) => fc.uuid()],
  ['ipv4', (fc) => fc.ipV4()],
  ['ipv6', (fc) => fc.ipV6()],
  // Names that are reserved, and so belong to nobody.
  ['email', (fc) => fc.nat(99).map((number) => `user${number}@example.test`)],
  ['hostname', (fc) => fc.nat(99).map((number) => `host${number}.test`)],
  ['uri', (fc) => fc.webPath().map((path) => `https://example.test${path}`)],
]);

/** The double next to `value`, upwards for 1 and downwards for -1. */
function nextTo(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] = (bits[0] as bigint) + BigInt(Math.sign(value) * direction);
  return new Float64Array(bits.buffer)[0] as number;
}

function rangeOf({ minimum = -Infinity, maximum = Infinity, exclusiveMinimum, exclusiveMaximum }: Keywords): Range {
  return {
    min: Math.max(minimum, exclusiveMinimum === undefined ? FINITE.min : nextTo(exclusiveMinimum, 1)),
    max: Math.min(maximum, exclusiveMaximum === undefined ? FINITE.max : nextTo(exclusiveMaximum, -1)),
  };
}

/** Roughly what both ask for. Patterns are put end to end, which suits a prefix and a suffix. */
function merged(one: Keywords, other: JsonSchema): Keywords {
  if (typeof other === 'boolean') return one;
  const { pattern: first } = one;
  const { pattern: second } = other;
  return {
    ...one,
    ...other,
    properties: { ...one.properties, ...other.properties },
    required: [...(one.required ?? []), ...(other.required ?? [])],
    ...(first && second && { pattern: first.replace(/(?<!\\)\$$/, '') + second.replace(/^\^/, '') }),
  };
}

/** Each method gives nothing where it knows no value, as at the end of a recursion. */
class Converter {
  readonly #fc: FastCheck;
  readonly #root: JsonSchema;
  readonly #followed: string[] = [];
  #longestArray = LONGEST_ARRAY;

  constructor(fc: FastCheck, root: JsonSchema) {
    this.#fc = fc;
    this.#root = root;
  }

  convert(schema: JsonSchema): Arbitrary | undefined {
    if (typeof schema === 'boolean') return schema ? anyPrimitive(this.#fc) : undefined;
    if ('const' in schema) return this.#fc.constant(schema.const);
    if (schema.enum) return this.#anyOf(schema.enum.map((value) => this.#fc.constant(value)));
    if (schema.$ref) return this.#follow(schema.$ref, schema);
    if (schema.allOf) {
      const { allOf, ...others } = schema;
      return this.convert(allOf.reduce<Keywords>(merged, others));
    }
    const { anyOf, oneOf, ...others } = schema;
    const choices = anyOf ?? oneOf;
    if (choices) return this.#anyOf(choices.map((choice) => this.convert(merged(others, choice))));
    return this.#anyOf([schema.type].flat().map((type) => this.#ofType(type, schema)));
  }

  #anyOf(choices: (Arbitrary | undefined)[]): Arbitrary | undefined {
    const known = choices.filter((choice) => choice !== undefined);
    return known.length > 1 ? this.#fc.oneof({ withCrossShrink: true }, ...known) : known[0];
  }

  #follow(reference: string, { $ref, ...others }: Keywords): Arbitrary | undefined {
    if (this.#followed.filter((each) => each === reference).length === DEEPEST_RECURSION) return undefined;
    let target: unknown = this.#root;
    for (const key of reference.split('/').slice(1)) {
      target = Object(target)[key.replaceAll('~1', '/').replaceAll('~0', '~')];
    }
    this.#followed.push(reference);
    const arbitrary = this.convert(merged(others, (target as JsonSchema | undefined) ?? true));
    this.#followed.pop();
    return arbitrary;
  }

  #ofType(type: string | undefined, schema: Keywords): Arbitrary | undefined {
    switch (type) {
      case 'null':
        return this.#fc.constant(null);
      case 'boolean':
        return this.#fc.boolean();
      case 'integer':
      case 'number':
        return this.#number(schema, type === 'integer');
      case 'string':
        return this.#string(schema);
      case 'array':
        return this.#array(schema);
      case 'object':
        return this.#object(schema);
      default:
        return this.convert(true);
    }
  }

  #number(schema: Keywords, isWhole: boolean): Arbitrary | undefined {
    const { min, max } = rangeOf(schema);
    const { multipleOf: unit } = schema;
    if (!unit) return (isWhole ? integers : numbers)(this.#fc, { min, max });
    const limit = Number.MAX_SAFE_INTEGER;
    const counts = integers(this.#fc, { min: Math.max(min, -limit) / unit, max: Math.min(max, limit) / unit });
    // Rounded, so that three times 0.1 is 0.3.
    return counts?.map((count) => (Number.isInteger(unit) ? count * unit : Number((count * unit).toPrecision(15))));
  }

  #string({ minLength = 0, maxLength = Infinity, pattern, format }: Keywords): Arbitrary | undefined {
    const shaped = [FORMATS.get(format)?.(this.#fc), this.#matching(pattern, minLength)];
    return this.#anyOf(shaped) ?? strings(this.#fc, { min: minLength, max: maxLength });
  }

  #matching(pattern: string | undefined, minLength: number): Arbitrary | undefined {
    if (pattern === undefined) return undefined;
    try {
      const expression = new RegExp(pattern, /\\[pu]\{/i.test(pattern) ? 'u' : '');
      return this.#fc.stringMatching(expression, { size: minLength > 8 ? 'medium' : 'small' });
    } catch {
      // fast-check does not know all of the syntax, such as lookahead.
      return undefined;
    }
  }

  #array(schema: Keywords): Arbitrary | undefined {
    const { prefixItems = [], items = true, minItems = 0, maxItems = Infinity, uniqueItems } = schema;
    const fc = this.#fc;
    const leading = prefixItems.map((each) => this.convert(each));
    const longest = this.#longestArray;
    if (maxItems <= longest) this.#longestArray /= maxItems;
    const item = this.convert(items);
    this.#longestArray = longest;
    const tuple = (length: number): Arbitrary<unknown[]> | undefined => {
      const parts = leading.slice(0, length);
      return parts.every((part) => part !== undefined) ? fc.tuple(...parts) : undefined;
    };
    const shorter = leading.map((_, length) => (length >= minItems ? tuple(length) : undefined));
    const head = tuple(leading.length);
    const [min, max] = [Math.max(minItems - leading.length, 0), maxItems - leading.length];
    if (!head || !item || min > max) return this.#anyOf([...shorter, min === 0 ? head : undefined]);

    // Repeats are taken out afterwards: to draw until there are none may never end.
    const list = (minLength: number, maxLength: number): Arbitrary<unknown[]> =>
      fc.array(item, { minLength, maxLength }).map((all) => (uniqueItems ? [...new Set(all)] : all));
    const usual = list(min, Math.min(max, (uniqueItems ? 2 * min : min) + SPARE_ITEMS));
    const tail = maxItems <= longest ? mixture(fc, [9, usual], [1, list(max, max)]) : usual;
    return this.#anyOf([...shorter, fc.tuple(head, tail).map((parts) => parts.flat())]);
  }

  #object(schema: Keywords): Arbitrary | undefined {
    const { properties = {}, required = [], additionalProperties } = schema;
    const fields = new Map<string, Arbitrary>();
    for (const key of new Set([...Object.keys(properties), ...required])) {
      const field = this.convert(
        Object.hasOwn(properties, key) ? (properties[key] ?? true) : (additionalProperties ?? true),
      );
      if (field) fields.set(key, field);
      else if (required.includes(key)) return undefined;
    }
    const requiredKeys = [...new Set(required)];
    const named = this.#fc.record(Object.fromEntries(fields), { requiredKeys, noNullPrototype: true });
    const further = this.#furtherEntries(schema);
    if (!further) return named;
    return this.#fc.tuple(named, further).map(([known, entries]) => ({ ...Object.fromEntries(entries), ...known }));
  }

  #furtherEntries(schema: Keywords): Arbitrary<[string, unknown][]> | undefined {
    const { additionalProperties = false, propertyNames = true, minProperties = 0, maxProperties = Infinity } = schema;
    const key = this.convert(merged({ type: 'string' }, propertyNames));
    const value = this.convert(additionalProperties);
    const lengths = { minLength: minProperties, maxLength: Math.min(maxProperties, minProperties + SPARE_ITEMS) };
    return key && value && this.#fc.array(this.#fc.tuple(key.map(String), value), lengths);
  }
}

export const fromJsonSchema = (fc: FastCheck, schema: JsonSchema): Arbitrary | undefined =>
  new Converter(fc, schema).convert(schema);

/** Whether a schema says anything of a value's form. A converter writes `{}` for what JSON cannot express. */
export const describesValues = (schema: JsonSchema): boolean =>
  ['type', 'const', 'enum', '$ref', 'anyOf', 'oneOf', 'allOf'].some((keyword) => keyword in Object(schema));
