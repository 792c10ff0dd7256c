// Turns a JSON Schema into an arbitrary. Its values need only be valid most of the time, because the user's own schema
// judges each one afterwards. For that reason keywords that only exclude values, such as `not`, are ignored here.
import type { Constants } from './constants.ts';
import type { Arbitrary, FastCheck } from './fast-check.ts';
import { type JsonSchema, joined, type Keywords } from './json-keywords.ts';
import { anyPrimitive, FINITE, integers, mixture, numbers, orConstants, type Range, strings } from './primitives.ts';

/** How often a reference may be followed on the way to one value. */
const DEEPEST_RECURSION = 2;

/** Intersecting unions multiplies their cases. Past this many, each case takes only one branch of a further union. */
const MOST_COMBINATIONS = 100;

/** How many items a collection usually has beyond its minimum, at most. */
const SPARE_ITEMS = 5;

/**
 * The largest `maxItems` for which a full array is sometimes made. Nested arrays share it, as their lengths multiply.
 */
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

/** Nothing for a pattern that JavaScript cannot read. */
function expressionOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, /\\[pu]\{/i.test(pattern) ? 'u' : '');
  } catch {
    return undefined;
  }
}

/** The schemas that one value must all meet, while they are being taken apart. */
interface Conjunction {
  /** The plain keywords of the schemas that have been taken apart. */
  readonly keywords: Keywords;
  readonly remaining: JsonSchema[];
  readonly references: string[];
  /** The product of the sizes of the unions so far. */
  readonly combinations: number;
}

/** Each method returns `undefined` where it can make no value, as for a recursive schema at its greatest depth. */
class Converter {
  readonly #fc: FastCheck;
  readonly #root: JsonSchema;
  readonly #constants: Constants;
  readonly #followed: string[] = [];
  #nextChoice = 0;
  #longestArray = LONGEST_ARRAY;

  constructor(fc: FastCheck, root: JsonSchema, constants: Constants) {
    this.#constants = constants;
    this.#fc = fc;
    this.#root = root;
  }

  /** Values that meet all of `schemas`. */
  convert(...schemas: JsonSchema[]): Arbitrary | undefined {
    return this.#takeApart({ keywords: {}, remaining: schemas, references: [], combinations: 1 });
  }

  #takeApart(conjunction: Conjunction): Arbitrary | undefined {
    const [schema, ...later] = conjunction.remaining;
    if (schema === undefined) return this.#plain(conjunction.keywords);
    if (schema === false) return undefined;
    const { $ref, allOf = [], anyOf, oneOf, ...plain }: Keywords = schema === true ? {} : schema;
    const choices = anyOf ?? oneOf;
    const next = {
      ...conjunction,
      keywords: joined(conjunction.keywords, plain),
      remaining: [...allOf, ...(choices && $ref ? [{ $ref }] : []), ...(anyOf && oneOf ? [{ oneOf }] : []), ...later],
    };
    if (choices) return this.#choose(choices, next);
    return $ref && !next.references.includes($ref) ? this.#follow($ref, next) : this.#takeApart(next);
  }

  #choose(choices: JsonSchema[], conjunction: Conjunction): Arbitrary | undefined {
    const combinations = conjunction.combinations * choices.length;
    const withChoice = (choice: JsonSchema): Arbitrary | undefined =>
      this.#takeApart({ ...conjunction, combinations, remaining: [choice, ...conjunction.remaining] });
    if (conjunction.combinations <= MOST_COMBINATIONS) return this.#anyOf(choices.map(withChoice));
    const first = this.#nextChoice++ % Math.max(choices.length, 1);
    for (const choice of [...choices.slice(first), ...choices.slice(0, first)]) {
      const arbitrary = withChoice(choice);
      if (arbitrary) return arbitrary;
    }
    return undefined;
  }

  #plain(schema: Keywords): Arbitrary | undefined {
    if ('const' in schema) return this.#fc.constant(schema.const);
    if (schema.enum) return this.#anyOf(schema.enum.map((value) => this.#fc.constant(value)));
    return this.#anyOf([schema.type].flat().map((type) => this.#ofType(type, schema)));
  }

  #anyOf(choices: (Arbitrary | undefined)[]): Arbitrary | undefined {
    const known = choices.filter((choice) => choice !== undefined);
    return known.length > 1 ? this.#fc.oneof({ withCrossShrink: true }, ...known) : known[0];
  }

  #follow(reference: string, conjunction: Conjunction): Arbitrary | undefined {
    if (this.#followed.filter((each) => each === reference).length === DEEPEST_RECURSION) return undefined;
    let target: unknown = this.#root;
    for (const key of reference.split('/').slice(1)) {
      target = Object(target)[key.replaceAll('~1', '/').replaceAll('~0', '~')];
    }
    this.#followed.push(reference);
    const arbitrary = this.#takeApart({
      ...conjunction,
      remaining: [(target as JsonSchema | undefined) ?? true, ...conjunction.remaining],
      references: [...conjunction.references, reference],
    });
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
        return anyPrimitive(this.#fc, this.#constants);
    }
  }

  #number(schema: Keywords, isWhole: boolean): Arbitrary | undefined {
    const { min, max } = rangeOf(schema);
    const { multipleOf: unit } = schema;
    if (!unit) return (isWhole ? integers : numbers)(this.#fc, { min, max }, this.#constants.numbers);
    const limit = Number.MAX_SAFE_INTEGER;
    const nearConstants = this.#constants.numbers.flatMap((each) => [Math.floor(each / unit), Math.ceil(each / unit)]);
    const range = { min: Math.max(min, -limit) / unit, max: Math.min(max, limit) / unit };
    const counts = integers(this.#fc, range, nearConstants);
    // Rounded, so that three times 0.1 is 0.3.
    return counts?.map((count) => (Number.isInteger(unit) ? count * unit : Number((count * unit).toPrecision(15))));
  }

  #string({ minLength = 0, maxLength = Infinity, pattern, format }: Keywords): Arbitrary | undefined {
    const expression = pattern === undefined ? undefined : expressionOf(pattern);
    // A format without a pattern gets no constants, as we cannot tell which of them have that format.
    const constants = this.#constants.strings.filter(
      (text) => text.length >= minLength && text.length <= maxLength && (expression?.test(text) ?? !format),
    );
    const shaped = [FORMATS.get(format)?.(this.#fc), expression && this.#matching(expression, minLength)];
    const usual = this.#anyOf(shaped) ?? strings(this.#fc, { min: minLength, max: maxLength });
    return usual && orConstants(this.#fc, usual, constants);
  }

  #matching(expression: RegExp, minLength: number): Arbitrary | undefined {
    try {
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
    const { properties = {}, required = [], patternProperties = {}, additionalProperties = true } = schema;
    const fields = new Map<string, Arbitrary>();
    for (const key of new Set([...Object.keys(properties), ...required])) {
      const schemas = Object.entries(patternProperties).flatMap(([pattern, values]) =>
        expressionOf(pattern)?.test(key) ? [values] : [],
      );
      if (Object.hasOwn(properties, key)) schemas.push(properties[key] ?? true);
      const field = schemas.length > 0 ? this.convert(...schemas) : this.convert(additionalProperties);
      if (field) fields.set(key, field);
      else if (required.includes(key)) return undefined;
    }
    const requiredKeys = [...new Set(required)];
    const named = this.#fc.record(Object.fromEntries(fields), { requiredKeys, noNullPrototype: true });
    const further = this.#furtherEntries(schema);
    if (!further) return named;
    return this.#fc.tuple(named, further).map(([known, entries]) => ({ ...Object.fromEntries(entries), ...known }));
  }

  /** Entries under keys that `properties` does not name. */
  #furtherEntries(schema: Keywords): Arbitrary<[string, unknown][]> | undefined {
    const { patternProperties = {}, additionalProperties = false, propertyNames = true } = schema;
    const { minProperties = 0, maxProperties = Infinity } = schema;
    const entryOf = (keys: Keywords, values: JsonSchema): Arbitrary | undefined => {
      const value = this.convert(values);
      const key = value && this.convert(propertyNames, { type: 'string', ...keys });
      return key && value && this.#fc.tuple(key.map(String), value);
    };
    const entry = this.#anyOf([
      ...Object.entries(patternProperties).map(([pattern, values]) => entryOf({ pattern }, values)),
      entryOf({}, additionalProperties),
    ]) as Arbitrary<[string, unknown]> | undefined;
    const lengths = { minLength: minProperties, maxLength: Math.min(maxProperties, minProperties + SPARE_ITEMS) };
    return entry && this.#fc.array(entry, lengths);
  }
}

export const fromJsonSchema = (fc: FastCheck, schema: JsonSchema, constants: Constants): Arbitrary | undefined =>
  new Converter(fc, schema, constants).convert(schema);

/** Whether a schema says anything of a value's form. A converter writes `{}` for what JSON cannot express. */
export const describesValues = (schema: JsonSchema): boolean =>
  ['type', 'const', 'enum', '$ref', 'anyOf', 'oneOf', 'allOf'].some((keyword) => keyword in Object(schema));
