// Removes what states a contract: clauses, decorators, `func`, `retrofit`, `constructed` and `assert`.
import type { CallExpression, Decorator, Node } from '@babel/types';
import { BlockPlan, blockAround } from './block.ts';
import { DECORATORS, OPENERS } from './origins.ts';
import type { ParsedScript } from './script.ts';
import { isClausePart, objectionTo } from './statements.ts';
import { endOf, isInlineFunction, isPrimitive, startOf, unwrapped } from './syntax.ts';

/** Whether any expression may stand in place of `node` without parentheses, and start on a later line. */
function hasRoom(node: Node, { scopes }: ParsedScript): boolean {
  const parent = scopes.parentOf(node) as Node;
  if (parent.type !== 'VariableDeclarator') {
    return /^(ObjectProperty|ArrayExpression|Class(Private)?Property|ParenthesizedExpression)$/.test(parent.type);
  }
  // In the head of a `for`, the operator `in` needs parentheses.
  return !scopes.parentOf(scopes.parentOf(parent) as Node)?.type.startsWith('For');
}

function startsStatement(node: Node, script: ParsedScript): boolean {
  const parent = script.scopes.parentOf(node);
  if (!parent || startOf(parent) !== startOf(node)) return false;
  return parent.type === 'ExpressionStatement' || startsStatement(parent, script);
}

/** Whether `node` is called or deleted: a property there would get its object as `this`, or be removed from it. */
function isUsedAsReference(node: Node, { scopes }: ParsedScript): boolean {
  const whole = scopes.wrapped(node);
  const user = scopes.parentOf(whole) as Node;
  if (user.type === 'UnaryExpression') return user.operator === 'delete';
  return user.type === 'Decorator' || ('callee' in user ? user.callee : 'tag' in user && user.tag) === whole;
}

/** Leaves only the function of `func(name?, fn, block)`, if that is safe. */
function unwrapFunc(call: CallExpression, script: ParsedScript): boolean {
  const { purity, edits } = script;
  const [fn, name, ...surplus] = call.arguments.slice(0, -1).reverse();
  if (!fn || surplus.length > 0 || (name && !purity.of(name))) return false;
  const inner = unwrapped(fn);
  if (isPrimitive(inner) || /^(ClassExpression|SpreadElement)$/.test(inner.type)) return false;
  // The type argument is what gives the parameters their types.
  if (script.typeChecked && call.typeParameters) return false;
  // At the start of a statement, the `(` put in below could continue the line above.
  if (startsStatement(call, script)) return false;
  const isReference = inner.type === 'Identifier' || inner.type.endsWith('MemberExpression');
  if (isReference && isUsedAsReference(call, script)) return false;
  const opening = hasRoom(call, script) ? '' : '(';
  edits.replace(startOf(call), startOf(fn), opening);
  edits.replace(endOf(fn), endOf(call), '', opening && ')');
  return true;
}

/** Removes a call of `retrofit` if its result is unused and its arguments are pure. Tells whether it did. */
function removeRetrofit(call: CallExpression, { scopes, purity, edits }: ParsedScript): boolean {
  const parent = scopes.parentOf(scopes.wrapped(call));
  if (parent?.type !== 'ExpressionStatement' || !purity.all(call.arguments)) return false;
  edits.removeStatement(parent);
  return true;
}

/** Marks a `protocol(...)` call as pure, so that `removeUnused` or the bundler can drop it once nothing uses it. */
function markProtocol(call: CallExpression, { purity, edits }: ParsedScript): void {
  if (!purity.all(call.arguments)) return;
  purity.vouchFor(call);
  edits.prepend(call, '/* @__PURE__ */ ');
}

/**
 * Whether `expression` is a protocol. Any import counts: it may really be a block, but that too only states clauses.
 */
function isProtocol(expression: Node, { scopes, origins }: ParsedScript): boolean {
  const node = unwrapped(expression);
  const value = unwrapped(scopes.valueOf(node) ?? node);
  return value.type === 'CallExpression' ? origins.ourName(value.callee) === 'protocol' : !!origins.of(value);
}

function stripBlock(opener: string, call: CallExpression, script: ParsedScript): void {
  const last = call.arguments.at(-1);
  const code = last && unwrapped(last);
  if (opener === 'retrofit' && code && call.arguments.length === 2 && isProtocol(code, script)) {
    const reason = 'retrofit() is left: its result is used, or an argument is not evidently pure';
    if (!removeRetrofit(call, script)) script.remarks.push({ node: call, reason });
    return;
  }
  if (!isInlineFunction(code) || !script.origins.openerOf(code)) {
    script.remarks.push({ node: call, reason: `the block of ${opener}() is left whole: it is not written in place` });
    return;
  }
  const block = new BlockPlan(opener, code, script);
  if (block.objection) {
    const { node, reason } = block.objection;
    script.remarks.push({ node, reason: `the block of ${opener}() is left whole: ${reason}` });
    return;
  }
  const removeWhole = { func: unwrapFunc, retrofit: removeRetrofit }[opener];
  if (!(block.isIdle && removeWhole?.(call, script))) block.removeClauses();
  if (block.isIdle && opener === 'protocol') markProtocol(call, script);
}

/** Whether `void 0` may stand in place of a call. It may not before `.x`, `()` or `**`, nor after `extends`. */
function fitsVoid(call: Node, { scopes }: ParsedScript): boolean {
  let node = call;
  while (scopes.parentOf(node)?.type === 'TSNonNullExpression') node = scopes.parentOf(node) as Node;
  const parent = scopes.parentOf(node) as Node;
  if (parent.type === 'BinaryExpression') return parent.operator !== '**';
  if ('callee' in parent) return parent.callee !== node;
  return !/(Member|TaggedTemplate|Instantiation|Class)Expression$|^(ClassDeclaration|Decorator)$/.test(parent.type);
}

/** `assert` and `constructed` do nothing in production, but their arguments are still worked out. */
function stripCheck(name: string, call: CallExpression, script: ParsedScript): void {
  const { purity, edits, remarks } = script;
  const leave = (why: string): void => void remarks.push({ node: call, reason: `${name}() is left: ${why}` });
  if (script.typeChecked && name === 'assert') leave('the type checker may need it');
  else if (!purity.all(call.arguments)) leave('an argument is not evidently pure');
  else if (!fitsVoid(call, script)) leave('its result is used');
  else edits.removeEffect(call);
}

function stripDecorator(decorator: Decorator, script: ParsedScript): void {
  const { scopes, origins, edits, remarks } = script;
  const written = unwrapped(decorator.expression);
  const call = unwrapped(scopes.valueOf(written) ?? written);
  if (call.type !== 'CallExpression') return;
  const name = origins.ourName(call.callee);
  if (!name || !DECORATORS.has(name)) return;
  const target = scopes.parentOf(decorator) as Node;
  const isClass = /^Class(Declaration|Expression)$/.test(target.type);
  const fits = name === 'invariant' ? isClass : /^Class(Private)?Method$/.test(target.type);
  const objection = fits ? objectionTo(name, call, script) : 'it does not fit what it is on';
  if (objection) remarks.push({ node: decorator, reason: `@${name} is left: ${objection}` });
  else if (startOf(decorator) !== startOf(target)) edits.replaceNode(decorator, '');
  else if (target.type === 'ClassExpression' && target.loc?.start.line !== target.loc?.end.line) {
    // A line break that is left at its start would end a `return`, a `throw` or a `yield`.
    edits.replaceNode(decorator, '(');
    edits.append(target, ')');
  } else edits.replaceNode(decorator, isClass ? '' : edits.separatorBefore(target));
}

/**
 * Empties a decorator that was compiled before stripping, as in `__decorate([requires(...)], ...)`. The call must stay,
 * so its condition becomes `() => true`; `throws` loses its arguments.
 */
function emptyDecorator(name: string, call: CallExpression, script: ParsedScript): void {
  const { scopes, edits, remarks } = script;
  const { type } = scopes.parentOf(scopes.wrapped(call)) as Node;
  if (type === 'Decorator') return;
  if (/^(Array|Assignment)Expression$/.test(type) && !objectionTo(name, call, script)) {
    edits.replace(endOf(call.callee), endOf(call), name === 'throws' ? '(' : '(() => true', ')');
    remarks.push({ node: call.callee, reason: `${name}() is left, emptied: it was compiled before it was stripped` });
  } else remarks.push({ node: call, reason: `${name}() is left: it is not used only as a decorator` });
}

export function removeContracts(script: ParsedScript): void {
  const { scopes, origins, edits, remarks } = script;
  // Protocols come first, and the inner ones first of all, since the code around a protocol can go only if it is pure.
  const protocols = scopes.calls.filter(({ callee }) => origins.ourName(callee) === 'protocol');
  for (const call of protocols.reverse()) stripBlock('protocol', call, script);
  for (const decorator of scopes.decorators) stripDecorator(decorator, script);
  for (const call of scopes.calls) {
    const name = origins.ourName(call.callee);
    if (!name || name === 'protocol' || edits.isGone(call)) continue;
    if (OPENERS.has(name)) stripBlock(name, call, script);
    else if (name === 'assert' || name === 'constructed') stripCheck(name, call, script);
    else if (isClausePart(name) && !blockAround(call, script)) {
      remarks.push({ node: call, reason: `${name}() is left: it is not written in a block` });
    } else if (DECORATORS.has(name)) emptyDecorator(name, call, script);
  }
}
