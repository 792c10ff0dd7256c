import jsonc, { type Node, type ParseError } from 'jsonc-parser';
import type { Entry, Refuse, Section } from './section.ts';

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string, refuse: Refuse): Section[] {
  const breaks = [...text.matchAll(/\n/g)].map(({ index }) => index);
  let passed = 0;
  // Offsets are asked for in rising order.
  const lineAt = (offset: number): number => {
    while ((breaks[passed] ?? Infinity) < offset) passed++;
    return passed + 1;
  };
  function* propertiesOf({ children = [] }: Node): Generator<Entry & { node: Node }> {
    for (const property of children) {
      const [key, node] = property.children as [Node, Node];
      yield { key: key.value, value: node.children ? node.type : node.value, line: lineAt(key.offset), node };
    }
  }

  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = jsonc.parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    refuse(undefined, 'not valid JSON: nested too deeply');
  }
  for (const { error, offset } of errors) {
    const cause = jsonc.printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
    refuse(lineAt(offset), `not valid JSON: ${cause.toLowerCase()}`);
  }
  if (!root) return [];
  if (root.type !== 'object') refuse(lineAt(root.offset), 'expected an object whose keys are targets');
  return Array.from(propertiesOf(root), ({ key, value, line, node }) => ({
    target: key.trim(),
    line,
    isShorthand: node.type !== 'object',
    entries: node.type === 'object' ? [...propertiesOf(node)] : [{ key: 'optional', value, line }],
  }));
}
