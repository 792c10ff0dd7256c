// Tidies imports after stripping: unused names are removed, though their modules still run, and `class-contract`
// becomes `class-contract/production`.
import type {
  ImportDeclaration,
  ImportSpecifier,
  Node,
  StringLiteral,
  TSImportEqualsDeclaration,
  VariableDeclaration,
} from '@babel/types';
import { CHECKED, isOurs, PRODUCTION } from './origins.ts';
import type { NameBinding, Reference } from './scopes.ts';
import type { ParsedScript } from './script.ts';
import { endOf, isModuleStatement, startOf, unwrapped } from './syntax.ts';

const isValue = ({ use }: Reference): boolean => use === 'value';

/** An import that only runs the module of `node`, on one line. */
function bareImportOf({ source, attributes, extra }: ImportDeclaration, { edits }: ParsedScript): string {
  const pairs = attributes?.map(({ key, value }) => `${edits.textOf(key)}: ${edits.textOf(value)}`).join(', ');
  const keyword = extra?.deprecatedAssertSyntax ? 'assert' : 'with';
  return `import ${edits.textOf(source)}${pairs ? ` ${keyword} { ${pairs} }` : ''};`;
}

const replaceKeyword = (node: Node, text: string, { edits }: ParsedScript): void =>
  edits.replace(startOf(node), startOf(node) + 'import'.length, text);

const isMarkedType = (node: Node): node is ImportSpecifier =>
  node.type === 'ImportSpecifier' && node.importKind === 'type';

function thinImport(node: ImportDeclaration, unused: ReadonlySet<NameBinding>, script: ParsedScript): void {
  const { scopes, edits } = script;
  const { specifiers, source } = node;
  const bindingOf = ({ local }: { local: Node }): NameBinding => scopes.bindingOf(local) as NameBinding;
  const uses = specifiers.flatMap((specifier) => bindingOf(specifier).references.filter(isValue));
  const unwanted = specifiers.filter((specifier) => unused.has(bindingOf(specifier)));
  const kept = specifiers.filter((specifier) => !unused.has(bindingOf(specifier)));
  // TypeScript drops an import that is left with types alone, and its module would no longer run.
  // `import defer` and `import source` did not run theirs in the first place.
  const mustRun =
    !isOurs(source.value) && !node.phase && uses.length > 0 && uses.every((use) => edits.isGone(use.node));
  if (unwanted.length === 0 || kept.length > 0) {
    if (mustRun) replaceKeyword(node, `${bareImportOf(node, script)} import`, script);
    if (specifiers.at(-1)?.type === 'ImportSpecifier') for (const each of unwanted) edits.removeItem(each);
    else edits.removeItems(specifiers, unwanted);
    if (!isOurs(source.value) || unwanted.length === 0 || !kept.every(isMarkedType)) return;
    // Under `verbatimModuleSyntax`, `import { type A }` would still load this package, and `import type { A }` does not.
    replaceKeyword(node, 'import type', script);
    for (const each of kept) edits.replace(startOf(each), startOf(each.imported), '');
  } else if (mustRun) edits.replace(startOf(node), startOf(source), 'import ');
  else if (isOurs(source.value) || node.importKind === 'type') edits.removeStatement(node);
  // Whether any other import runs is up to the compiler, so it is touched only where an unused name may be an error.
  else if (script.typeChecked && node.phase) edits.removeStatement(node);
  else if (script.typeChecked) edits.replace(startOf(node), startOf(source), 'import {} from ');
}

/** TypeScript's `import name = require(...)`, which the compiler drops once nothing reads the name. */
function thinImportEquals(
  node: TSImportEqualsDeclaration,
  unused: ReadonlySet<NameBinding>,
  script: ParsedScript,
): void {
  const { scopes, edits } = script;
  const { id, isExport, moduleReference: from } = node;
  const binding = scopes.bindingOf(id) as NameBinding;
  const uses = binding.references.filter(isValue);
  if (isExport || from.type !== 'TSExternalModuleReference') return;
  if (uses.length === 0 || !uses.every((use) => edits.isGone(use.node))) return;
  const call = `require(${edits.textOf(from.expression)});`;
  if (isOurs(from.expression.value)) {
    if (unused.has(binding)) edits.removeStatement(node);
  } else if (script.typeChecked || script.isNamedModule) {
    // There may be no `require` to call, so a read of the name keeps the import.
    edits.append(node, `${edits.textOf(node).endsWith(';') ? '' : ';'} void ${id.name};`);
  } else if (unused.has(binding)) edits.replaceNode(node, call);
  else replaceKeyword(node, `${call} import`, script);
}

/** `const name = require(...)`, with one name or several, becomes the call alone. */
function thinRequire(node: VariableDeclaration, unused: ReadonlySet<NameBinding>, script: ParsedScript): void {
  const { scopes, origins, purity, edits } = script;
  const [{ id, init } = {}, another] = node.declarations;
  if (!id || !init || another || edits.isGone(node) || node.kind.includes('using') || !purity.of(id)) return;
  const call = unwrapped(init);
  if (origins.requiredBy(call) === undefined) return;
  const names = id.type === 'ObjectPattern' ? id.properties.map((each) => ('value' in each ? each.value : each)) : [id];
  if (names.length === 0 || !names.every((name) => unused.has(scopes.bindingOf(name) as NameBinding))) return;
  edits.replace(startOf(node), startOf(call), '');
  if (endOf(call) < endOf(node)) edits.replace(endOf(call), endOf(node), ';');
}

export function removeImports(unused: ReadonlySet<NameBinding>, script: ParsedScript): void {
  const { program, edits } = script;
  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') thinImport(node, unused, script);
    else if (node.type === 'TSImportEqualsDeclaration') thinImportEquals(node, unused, script);
    else if (node.type === 'VariableDeclaration') thinRequire(node, unused, script);
  }
  // A file with no import and no export would be taken for a script, which is not in strict mode.
  const marks = program.body.filter(isModuleStatement);
  if (marks[0] && marks.every((mark) => edits.isGone(mark)) && !script.isUsedOutside) {
    edits.replaceNode(marks[0], `${edits.separatorBefore(marks[0])}export {};`);
  }
}

function namesModule(literal: StringLiteral, { scopes, origins }: ParsedScript): boolean {
  const parent = scopes.parentOf(literal) as Node;
  if (parent.type !== 'CallExpression') {
    return parent.type === 'TSExternalModuleReference' || ('source' in parent && parent.source === literal);
  }
  return origins.requiredBy(parent) !== undefined;
}

export function importProduction(script: ParsedScript): void {
  const { scopes, edits } = script;
  for (const literal of scopes.strings) {
    if (literal.value !== CHECKED || edits.isGone(literal) || !namesModule(literal, script)) continue;
    edits.replace(startOf(literal) + 1, endOf(literal) - 1, PRODUCTION);
  }
}
