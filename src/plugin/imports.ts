// Imports after stripping: unused names go, their modules still run, and ours is the production entry.
import type { ImportDeclaration, Node, StringLiteral } from '@babel/types';
import { CHECKED, isOurs, PRODUCTION } from './origins.ts';
import type { Binding, Reference } from './scopes.ts';
import type { Script } from './script.ts';
import { endOf, startOf, unwrapped } from './syntax.ts';

const isValue = ({ use }: Reference): boolean => use === 'value';

function thinImport(node: ImportDeclaration, unused: ReadonlySet<Binding>, script: Script): void {
  const { scopes, edits, code } = script;
  const { specifiers, source } = node;
  const bindingOf = ({ local }: { local: Node }): Binding => scopes.bindingOf(local) as Binding;
  const uses = specifiers.flatMap((specifier) => bindingOf(specifier).references.filter(isValue));
  const unwanted = specifiers.filter((specifier) => unused.has(bindingOf(specifier)));
  const isEmptied = unwanted.length > 0 && unwanted.length === specifiers.length;
  // TypeScript drops an import that is left with types alone, and its module would no longer run.
  const mustRun = !isOurs(source.value) && uses.length > 0 && uses.every((use) => edits.isGone(use.node));
  if (isEmptied && mustRun) edits.replace(startOf(node), startOf(source), 'import ');
  else if (isEmptied && (isOurs(source.value) || node.importKind === 'type')) edits.removeStatement(node);
  else if (isEmptied) {
    // Whether it runs is up to the compiler's settings, so it is touched only where unused names would be an error.
    if (script.typeChecked) edits.replace(startOf(node), startOf(source), 'import {} from ');
  } else {
    const bare = `import ${code
      .slice(startOf(source), endOf(node))
      .replace(/\s*\n\s*/g, ' ')
      .replace(/;?$/, ';')}`;
    if (mustRun) edits.replace(startOf(node), startOf(node) + 'import'.length, `${bare} import`);
    edits.removeItems(specifiers, unwanted, specifiers.at(-1)?.type === 'ImportSpecifier');
  }
}

/** `import name = require(...)`, and `const name = require(...)` with one name or several. */
function thinRequire(node: Node, unused: ReadonlySet<Binding>, { scopes, origins, edits }: Script): void {
  const isUnused = (name: Node): boolean => unused.has(scopes.bindingOf(name) as Binding);
  if (node.type === 'TSImportEqualsDeclaration') {
    const { id, isExport, moduleReference: from } = node;
    const references = scopes.bindingOf(id)?.references ?? [];
    const uses = references.filter(isValue);
    if (isExport || from.type !== 'TSExternalModuleReference') return;
    if (uses.length === 0 || !uses.every((use) => edits.isGone(use.node))) return;
    const bare = isOurs(from.expression.value) ? '' : `${edits.textOf(from)};`;
    if (isUnused(id)) edits.replaceNode(node, bare || edits.separatorBefore(node));
    else edits.replace(startOf(node), startOf(node) + 'import'.length, `${bare} import`);
  } else if (node.type === 'VariableDeclaration' && !edits.isGone(node)) {
    const [{ id, init } = {}, another] = node.declarations;
    if (!id || !init || another || origins.requiredBy(unwrapped(init)) === undefined) return;
    const names =
      id.type === 'ObjectPattern' ? id.properties.map((part) => ('value' in part ? part.value : part)) : [id];
    if (names.length > 0 && names.every(isUnused)) edits.replaceNode(node, `${edits.textOf(unwrapped(init))};`);
  }
}

export function removeImports(unused: ReadonlySet<Binding>, script: Script): void {
  const { program, edits } = script;
  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') thinImport(node, unused, script);
    else thinRequire(node, unused, script);
  }
  // A file with no import and no export would be taken for a script, which is not in strict mode.
  const marks = program.body.filter(({ type }) => /^(Import|Export)/.test(type));
  if (marks[0] && marks.every((mark) => edits.isGone(mark)) && !script.isUsedOutside) {
    edits.replaceNode(marks[0], `${edits.separatorBefore(marks[0])}export {};`);
  }
}

function namesModule(literal: StringLiteral, { scopes, origins }: Script): boolean {
  const parent = scopes.parentOf(literal) as Node;
  if (parent.type !== 'CallExpression') {
    return parent.type === 'TSExternalModuleReference' || ('source' in parent && parent.source === literal);
  }
  return parent.callee.type === 'Import' || origins.requiredBy(parent) !== undefined;
}

export function importProduction(script: Script): void {
  const { scopes, edits } = script;
  for (const literal of scopes.strings) {
    if (literal.value !== CHECKED || edits.isGone(literal) || !namesModule(literal, script)) continue;
    edits.replace(startOf(literal) + 1, endOf(literal) - 1, PRODUCTION);
  }
}
