// Removes the declarations that only contracts used.
import type { Node } from '@babel/types';
import { removeImports } from './imports.ts';
import type { NameBinding, Reference } from './scopes.ts';
import type { ParsedScript } from './script.ts';
import { contains, endOf, forEachChild, listOf } from './syntax.ts';

const PATTERN = /^(Object(Pattern|Property)|AssignmentPattern|RestElement)$/;

/** Compiled JSX calls these, though the source does not name them. */
const JSX_FACTORY = /^(React|h|jsx|Fragment|createElement)$/;

const JSX_PRAGMA = /@jsx(?:Frag)?\s+([\p{ID_Continue}$]+)/gu;

/** Whether a name may be used in a way that the syntax tree does not show. */
function hiddenUses({ scopes, comments, isUsedOutside }: ParsedScript): (name: string) => boolean {
  const globals = new Set(scopes.references.flatMap(({ node, bindings }) => (bindings.length > 0 ? [] : node.name)));
  const pragmas = new Set(comments.flatMap(({ value }) => [...value.matchAll(JSX_PRAGMA)].map(([, name]) => name)));
  return (name) =>
    globals.has('eval') ||
    scopes.unsureNames.has(name) ||
    (scopes.hasJsx && (JSX_FACTORY.test(name) || pragmas.has(name))) ||
    // In Svelte, `$count` reads the store `count`.
    (!!isUsedOutside && (isUsedOutside(name) || globals.has(`$${name}`)));
}

/** The declarator or the statement that declares `name`, if it could go without anyone noticing. */
function removableAround(name: Node, { scopes, purity }: ParsedScript): Node | undefined {
  let node = scopes.parentOf(name) as Node;
  while (PATTERN.test(node.type)) node = scopes.parentOf(node) as Node;
  const statement = node.type === 'VariableDeclarator' ? (scopes.parentOf(node) as Node) : node;
  const isDeclared = 'id' in node && !!node.id && contains(node.id, name);
  const isDisposed = statement.type === 'VariableDeclaration' && statement.kind.includes('using');
  // The parent of an exported declaration is its `export`, which holds no list of statements, so it stays.
  return isDeclared && !isDisposed && listOf(scopes.parentOf(statement)) && purity.of(node) ? node : undefined;
}

/** The identifiers that a declaration declares. */
function namesOf(declaration: Node, { scopes }: ParsedScript): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    if (scopes.bindingOf(node)?.declared.some((name) => name === node)) found.push(node);
    else forEachChild(node, visit);
  };
  if ('id' in declaration && declaration.id) visit(declaration.id);
  return found;
}

/** The bindings that the code removed so far refers to. */
const usedByRemoved = ({ scopes, edits }: ParsedScript): Set<NameBinding> =>
  new Set(scopes.references.flatMap(({ node, bindings }) => (edits.isGone(node) ? bindings : [])));

/** The removable declarations that removed code uses, and those that these use in turn. */
function candidatesOf(script: ParsedScript): Set<Node> {
  const { scopes, edits } = script;
  const candidates = new Set<Node>();
  const reached = usedByRemoved(script);
  for (const { declared } of reached) {
    for (const name of declared) {
      const declaration = edits.isGone(name) ? undefined : removableAround(name, script);
      if (!declaration || candidates.has(declaration)) continue;
      candidates.add(declaration);
      for (const { bindings } of scopes.referencesIn(declaration)) for (const binding of bindings) reached.add(binding);
    }
  }
  return candidates;
}

/** The candidates that no remaining code uses. As in a garbage collector, those that only use each other are unused. */
function unusedDeclarations(script: ParsedScript, isHidden: (name: string) => boolean): Set<Node> {
  const { scopes, edits } = script;
  const candidates = candidatesOf(script);
  const candidatesAround = new Map<Reference, number>();
  const declaredBy = new Map<Node, Node>();
  const bindings = new Set<NameBinding>();
  for (const candidate of candidates) {
    for (const use of scopes.referencesIn(candidate)) candidatesAround.set(use, (candidatesAround.get(use) ?? 0) + 1);
    for (const name of namesOf(candidate, script)) {
      declaredBy.set(name, candidate);
      bindings.add(scopes.bindingOf(name) as NameBinding);
    }
  }
  // A use in a type keeps nothing alive, unless types are checked or a component's compiler reads its props from them.
  const areTypesRead = script.typeChecked || !!script.isUsedOutside;
  const remains = (reference: Reference): boolean =>
    (reference.use !== 'typeof' || areTypesRead) && !edits.isGone(reference.node) && !candidatesAround.get(reference);
  const isNeeded = ({ name, declared, references }: NameBinding): boolean =>
    isHidden(name) || declared.some((each) => !edits.isGone(each) && !declaredBy.has(each)) || references.some(remains);
  const needed = new Set([...bindings].filter(isNeeded));
  for (const { declared } of needed) {
    for (const kept of declared.map((name) => declaredBy.get(name))) {
      if (!kept || !candidates.delete(kept)) continue;
      for (const name of namesOf(kept, script)) needed.add(scopes.bindingOf(name) as NameBinding);
      for (const use of scopes.referencesIn(kept)) {
        candidatesAround.set(use, (candidatesAround.get(use) as number) - 1);
        if (remains(use)) for (const binding of use.bindings) needed.add(binding);
      }
    }
  }
  return candidates;
}

/**
 * Takes unused names out of `({ pre, attr }) => ...` or `const { pre } = require(...)`. Empty braces stay, since
 * `contract` reads a block's `length` to tell whether it may call `peer`.
 */
function thinPatterns(unused: NameBinding[], { scopes, origins, edits }: ParsedScript): void {
  for (const name of unused.flatMap(({ declared }) => declared)) {
    if (edits.isGone(name) || !origins.ourName(name)) continue;
    const property = scopes.parentOf(name) as Node;
    const pattern = scopes.parentOf(property) as Node;
    if (pattern.type !== 'ObjectPattern' || pattern.properties.at(-1)?.type === 'RestElement') continue;
    let holder: Node = pattern;
    while (PATTERN.test(holder.type) || holder.type.startsWith('Variable')) holder = scopes.parentOf(holder) as Node;
    if (holder.type !== 'ExportNamedDeclaration') edits.removeItem(property);
  }
}

/** `static { retrofit(this, ...) }` goes with its braces, which would keep a bundler from dropping an unused class. */
function removeEmptiedStaticBlocks({ scopes, edits }: ParsedScript): void {
  for (const block of new Set(edits.removedStatements.map((statement) => scopes.parentOf(statement)))) {
    if (block?.type !== 'StaticBlock') continue;
    if (block.body.every((each) => each.type === 'EmptyStatement' || edits.isGone(each))) edits.removeStatement(block);
  }
}

export function removeUnused(script: ParsedScript): void {
  const { scopes, edits } = script;
  const isHidden = hiddenUses(script);
  const declarations = unusedDeclarations(script, isHidden);
  const statementOf = (node: Node): Node =>
    node.type === 'VariableDeclarator' ? (scopes.parentOf(node) as Node) : node;
  for (const statement of new Set([...declarations].map(statementOf))) {
    const items: Node[] = statement.type === 'VariableDeclaration' ? statement.declarations : [statement];
    const unwanted = items.filter((item) => declarations.has(item));
    if (unwanted.length === items.length) {
      edits.removeStatement(statement);
      continue;
    }
    edits.removeItems(items, unwanted);
    // The statement had no semicolon, and its new last declarator might run on into the next line, so add one.
    const last = unwanted.at(-1) as Node;
    if (endOf(last) === endOf(statement)) edits.replaceNode(last, ';');
  }
  removeEmptiedStaticBlocks(script);
  const touched = usedByRemoved(script);
  const unused = [...touched].filter(
    ({ name, references }) => !isHidden(name) && references.every(({ node }) => edits.isGone(node)),
  );
  thinPatterns(unused, script);
  removeImports(new Set(unused), script);
}
