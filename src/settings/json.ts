import { tokenizer } from 'acorn';
import type { Refuse, Section, WrittenSetting } from './section.ts';

/** A value with its lines, which `JSON.parse` would lose. An object or an array has its kind as its `value`. */
interface JsonNode {
  readonly value: WrittenSetting['value'];
  readonly line: number;
  readonly properties?: (WrittenSetting & JsonNode)[];
}

/** JavaScript's tokens are JSON's and more, and come without the comments. */
function parseTree(text: string, refuse: Refuse): JsonNode | undefined {
  const tokens = tokenizer(text, { ecmaVersion: 2020, sourceType: 'module', locations: true });
  let token = { text: '', start: 0, line: 1 };
  const invalid = (cause: string, line = token.line): never => refuse(line, `not valid JSON: ${cause}`);

  function advance(): typeof token {
    const passed = token;
    try {
      const { start, end, loc } = tokens.getToken();
      token = { text: text.slice(start, end), start, line: loc?.start.line ?? 1 };
    } catch (error) {
      const { message, loc } = error as SyntaxError & { loc?: { line: number } };
      invalid(
        message.replace(/ \(\d+:\d+\)$/, '').replace(/^./, (first) => first.toLowerCase()),
        loc?.line,
      );
    }
    return passed;
  }

  function scalar(): WrittenSetting['value'] {
    const { start } = token;
    if (token.text === '-') advance();
    let value: WrittenSetting['value'];
    try {
      value = JSON.parse(text.slice(start, token.start + token.text.length));
    } catch {
      return invalid(token.text.startsWith('"') ? 'invalid character or escape in a string' : 'value expected');
    }
    advance();
    return value;
  }

  function listOf<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    for (advance(); token.text !== close; ) {
      if (token.text !== '') items.push(item());
      if (token.text === ',') advance();
      else if (token.text !== close) invalid(token.text === '' ? `${close} expected` : 'comma expected');
    }
    advance();
    return items;
  }

  function property(depth: number): WrittenSetting & JsonNode {
    const { line } = token;
    const key = token.text.startsWith('"') ? String(scalar()) : invalid('property name expected');
    if (token.text !== ':') invalid('colon expected');
    advance();
    return { ...node(depth), key, line };
  }

  function node(depth: number): JsonNode {
    const { text: opening, line } = token;
    if (depth > 100) invalid('nested too deeply');
    if (opening === '{') return { value: 'object', line, properties: listOf('}', () => property(depth + 1)) };
    if (opening !== '[') return { value: scalar(), line };
    listOf(']', () => node(depth + 1));
    return { value: 'array', line };
  }

  advance();
  const root = token.text === '' ? undefined : node(0);
  return token.text === '' ? root : invalid('end of file expected');
}

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string, refuse: Refuse): Section[] {
  const root = parseTree(text, refuse);
  if (!root) return [];
  const targets = root.properties ?? refuse(root.line, 'expected an object whose keys are targets');
  return targets.map(({ key, value, line, properties }) => ({
    target: key.trim(),
    line,
    isShorthand: !properties,
    entries: properties ?? [{ key: 'optional', value, line }],
  }));
}
