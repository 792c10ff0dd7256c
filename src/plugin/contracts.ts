// Removes what states a contract: clauses, decorators, `func`, `retrofit` and `assert`.
import type { CallExpression, Decorator, Node } from '@babel/types';
import { Block, blockAround } from './block.ts';
import { DECORATORS, OPENERS } from './origins.ts';
import type { Script } from './script.ts';
import { isClausePart, objectionTo } from './statements.ts';
import { endOf, isInlineFunction, isPrimitive, startOf, unwrapped } from './syntax.ts';

/** Where any expression may stand without parentheses, and start on a later line. */
const ROOMY = /^(VariableDeclarator|ObjectProperty|ArrayExpression|Class(Private)?Property|ParenthesizedExpression)$/;

function startsStatement(node: Node, script: Script): boolean {
  const parent = script.scopes.parentOf(node);
  if (!parent || startOf(parent) !== startOf(node)) return false;
  return parent.type === 'ExpressionStatement' || startsStatement(parent, script);
}

/** Leaves only the function of `func(name?, fn, block)`, if that is safe. */
function unwrapFunc(call: CallExpression, script: Script): boolean {
  const { scopes, purity, edits } = script;
  const [fn, name, ...surplus] = call.arguments.slice(0, -1).reverse();
  if (!fn || surplus.length > 0 || (name && !purity.of(name))) return false;
  const inner = unwrapped(fn);
  if (isPrimitive(inner) || /^(ClassExpression|SpreadElement)$/.test(inner.type)) return false;
  // The type argument is what gives the parameters their types.
  if (script.typeChecked && call.typeParameters) return false;
  // A parenthesis there could continue the line above.
  if (startsStatement(call, script)) return false;
  // A method that is read from its object and called at once would get that object as `this`.
  const user = scopes.parentOf(scopes.wrapped(call)) as Node;
  const called = 'callee' in user ? user.callee : 'tag' in user && user.tag;
  if (inner.type.endsWith('MemberExpression') && called === scopes.wrapped(call)) return false;
  const opening = ROOMY.test((scopes.parentOf(call) as Node).type) ? '' : '(';
  edits.replace(startOf(call), startOf(fn), opening);
  edits.replace(endOf(fn), endOf(call), '', opening && ')');
  return true;
}

/** Removes a `retrofit` whose Undo nobody takes. */
function removeRetrofit(call: CallExpression, { scopes, purity, edits }: Script): boolean {
  const parent = scopes.parentOf(scopes.wrapped(call));
  if (parent?.type !== 'ExpressionStatement' || !purity.all(call.arguments)) return false;
  edits.removeStatement(parent);
  return true;
}

function stripBlock(opener: string, call: CallExpression, script: Script): void {
  const last = call.arguments.at(-1);
  const code = last && unwrapped(last);
  if (!isInlineFunction(code) || !script.origins.openerOf(code)) {
    script.remarks.push({ node: call, reason: `the block of ${opener}() is left whole: it is not written in place` });
    return;
  }
  const block = new Block(opener, code, script);
  if (block.objection) {
    const { node, reason } = block.objection;
    script.remarks.push({ node, reason: `the block of ${opener}() is left whole: ${reason}` });
    return;
  }
  const removeWhole = { func: unwrapFunc, retrofit: removeRetrofit }[opener];
  if (!(block.isIdle && removeWhole?.(call, script))) block.removeClauses();
}

function stripAssert(call: CallExpression, script: Script): void {
  const { purity, edits, remarks, scopes } = script;
  const isRead = /MemberExpression$/.test(scopes.parentOf(call)?.type ?? '');
  if (script.typeChecked) remarks.push({ node: call, reason: 'assert() is left: the type checker may need it' });
  else if (purity.all(call.arguments) && !isRead) edits.removeEffect(call);
  else remarks.push({ node: call, reason: 'assert() is left: an argument is not evidently pure' });
}

function stripDecorator(decorator: Decorator, script: Script): void {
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
  else if (target.type === 'ClassExpression' && /[\r\n]/.test(edits.textOf(target))) {
    // A line break that is left at its start would end a `return`, a `throw` or a `yield`.
    edits.replaceNode(decorator, '(');
    edits.append(target, ')');
  } else edits.replaceNode(decorator, isClass ? '' : edits.separatorBefore(target));
}

/** A compiled decorator is a call in a list or an assignment. The call stays, with nothing to say. */
function emptyDecorator(name: string, call: CallExpression, script: Script): void {
  const { scopes, edits, remarks } = script;
  const { type } = scopes.parentOf(scopes.wrapped(call)) as Node;
  if (type === 'Decorator') return;
  if (/^(Array|Assignment)Expression$/.test(type) && !objectionTo(name, call, script)) {
    edits.replace(endOf(call.callee), endOf(call), name === 'throws' ? '()' : '(() => true)');
    remarks.push({ node: call.callee, reason: `${name}() is left, emptied: it was compiled before it was stripped` });
  } else remarks.push({ node: call, reason: `${name}() is left: it is not used only as a decorator` });
}

export function removeContracts(script: Script): void {
  const { scopes, origins, edits, remarks } = script;
  for (const decorator of scopes.decorators) stripDecorator(decorator, script);
  for (const call of scopes.calls) {
    const name = origins.ourName(call.callee);
    if (!name || edits.isGone(call)) continue;
    if (OPENERS.has(name)) stripBlock(name, call, script);
    else if (name === 'assert') stripAssert(call, script);
    else if (isClausePart(name) && !blockAround(call, script)) {
      remarks.push({ node: call, reason: `${name}() is left: it is not written in a block` });
    } else if (DECORATORS.has(name)) emptyDecorator(name, call, script);
  }
}
