// Removes the declarations that only contracts used.
import type { Node } from '@babel/types';
import { removeImports } from './imports.ts';
import type { Binding, Reference } from './scopes.ts';
import type { Script } from './script.ts';
import { contains, forEachChild, listOf } from './syntax.ts';

const PATTERN = /^(Object(Pattern|Property)|AssignmentPattern|RestElement)$/;

/** Compiled JSX calls these, though the source does not name them. */
const JSX_FACTORY = /^(React|h|jsx|Fragment|createElement)$/;

/** Whether code that no reference stands for may use a name. */
function hiddenUses({ scopes, code, isUsedOutside }: Script): (name: string) => boolean {
  const globals = new Set(scopes.references.flatMap(({ node, bindings }) => (bindings.length > 0 ? [] : node.name)));
  const pragmas: string[] = code.match(/(?<=@jsx(?:Frag)?\s+)[\w$]+/g) ?? [];
  return (name) =>
    globals.has('eval') ||
    (scopes.hasJsx && (JSX_FACTORY.test(name) || pragmas.includes(name))) ||
    // In Svelte, `$count` reads the store `count`.
    (!!isUsedOutside && (isUsedOutside(name) || globals.has(`$${name}`)));
}

/** The declarator or the statement that declares `name`, if it could go without anyone noticing. */
function removableAround(name: Node, { scopes, purity }: Script): Node | undefined {
  let node = scopes.parentOf(name) as Node;
  while (PATTERN.test(node.type)) node = scopes.parentOf(node) as Node;
  const statement = node.type === 'VariableDeclarator' ? (scopes.parentOf(node) as Node) : node;
  const isDeclared = 'id' in node && !!node.id && contains(node.id, name);
  const isDisposed = statement.type === 'VariableDeclaration' && statement.kind.includes('using');
  // An exported one stands in its `export`, and so in no list.
  return isDeclared && !isDisposed && listOf(scopes.parentOf(statement)) && purity.of(node) ? node : undefined;
}

function bindingsOf(declaration: Node, { scopes }: Script): Binding[] {
  const found: Binding[] = [];
  const visit = (node: Node): void => {
    const binding = scopes.bindingOf(node);
    if (binding?.declared.some((name) => name === node)) found.push(binding);
    else forEachChild(node, visit);
  };
  if ('id' in declaration && declaration.id) visit(declaration.id);
  return found;
}

/** The bindings that the code which has gone so far refers to. */
const usedByRemoved = ({ scopes, edits }: Script): Set<Binding> =>
  new Set(scopes.references.flatMap(({ node, bindings }) => (edits.isGone(node) ? bindings : [])));

/** The declarations that removed code leads to and nothing else does. They may well use each other. */
function unusedDeclarations(script: Script, isHidden: (name: string) => boolean): Node[] {
  const { scopes, edits } = script;
  const suspects = new Set<Node>();
  const reached = usedByRemoved(script);
  for (const { declared } of reached) {
    for (const name of declared) {
      const declaration = edits.isGone(name) ? undefined : removableAround(name, script);
      if (!declaration || suspects.has(declaration)) continue;
      suspects.add(declaration);
      for (const { node, bindings } of scopes.references) {
        if (contains(declaration, node)) for (const binding of bindings) reached.add(binding);
      }
    }
  }
  // Types are erased unread, unless they are checked, or a component's compiler reads its props from them.
  const areTypesRead = script.typeChecked || !!script.isUsedOutside;
  const goes = (node: Node): boolean => edits.isGone(node) || [...suspects].some((each) => contains(each, node));
  const holds = ({ node, use }: Reference): boolean => (use !== 'typeof' || areTypesRead) && !goes(node);
  const isNeeded = ({ name, declared, references }: Binding): boolean =>
    isHidden(name) || !declared.every(goes) || references.some(holds);
  for (let size = -1; size !== suspects.size; ) {
    size = suspects.size;
    for (const each of suspects) if (bindingsOf(each, script).some(isNeeded)) suspects.delete(each);
  }
  return [...suspects];
}

/** Takes statements out of a destructured kit or `require`. The pattern stays: a block's `length` tells if it has a kit. */
function thinPatterns(unused: Binding[], { scopes, origins, edits }: Script): void {
  for (const name of unused.flatMap(({ declared }) => declared)) {
    if (edits.isGone(name) || !origins.ourName(name)) continue;
    const property = scopes.parentOf(name) as Node;
    const pattern = scopes.parentOf(property) as Node;
    if (pattern.type !== 'ObjectPattern' || pattern.properties.at(-1)?.type === 'RestElement') continue;
    let holder: Node = pattern;
    while (PATTERN.test(holder.type) || holder.type.startsWith('Variable')) holder = scopes.parentOf(holder) as Node;
    if (holder.type !== 'ExportNamedDeclaration') edits.removeItems(pattern.properties, [property], true);
  }
}

export function removeUnused(script: Script): void {
  const { scopes, edits } = script;
  const isHidden = hiddenUses(script);
  const declarations = unusedDeclarations(script, isHidden);
  const statementOf = (node: Node): Node =>
    node.type === 'VariableDeclarator' ? (scopes.parentOf(node) as Node) : node;
  for (const statement of new Set(declarations.map(statementOf))) {
    const items: Node[] = statement.type === 'VariableDeclaration' ? statement.declarations : [statement];
    const unwanted = items.filter((item) => declarations.includes(item));
    if (unwanted.length === items.length) edits.removeStatement(statement);
    else edits.removeItems(items, unwanted, false);
  }
  const touched = usedByRemoved(script);
  const unused = [...touched].filter(
    ({ name, references }) => !isHidden(name) && references.every(({ node }) => edits.isGone(node)),
  );
  thinPatterns(unused, script);
  removeImports(new Set(unused), script);
}
