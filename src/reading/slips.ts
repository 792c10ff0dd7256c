// Finds `old(self.balance)` and its kin in a condition's text: `old` of a value that was read after the call.
import { endOfGroup, NAME, namesIn, type Source } from './source.ts';

/** `old(root.path)`. The root is absent where the slip has no such simple form. */
export interface Slip {
  readonly root: string | undefined;
  readonly path: string;
}

const ACCESS = new RegExp(String.raw`^(${NAME})((?:\.${NAME})*)([([])?`, 'u');
const VARIABLE = new RegExp(String.raw`^(?:\.\.\.)?(${NAME})(\[|\.at\()?$`, 'u');
const DECLARATION = new RegExp(
  String.raw`\b(?:const|let|var) ?(?:(${NAME}) ?= ?(${NAME})\??[.[]|([{[][^=]*) ?= ?(${NAME}))`,
  'gu',
);
const ELIDED: Record<string, string> = { '(': '(...)', '[': '[...]' };

/** Cuts each index and argument list down to its opening bracket, so that their operators are not taken for outer ones. */
function withoutInsides(expression: string): string {
  const start = expression.search(/\[|(?<=[\w$.])\(/);
  if (start < 0) return expression;
  return expression.slice(0, start + 1) + withoutInsides(expression.slice(endOfGroup(expression, start)));
}

/** What `test ? a : b ?? c` can evaluate to. */
const outcomesOf = (expression: string): string[] =>
  withoutInsides(expression)
    .replace(/\?\.(?=[([])/g, '')
    .replaceAll('?.', '.')
    .split(':')
    .flatMap((branch) => branch.replace(/^.*(?<!\?)\?(?!\?)/, '').split(/\?\?|\|\|/))
    .map((outcome) => outcome.replace(/^[ (]+|[ ),]+$/g, ''));

/** The first of `expressions`, each of which is handed to `old`, that cannot be `self` or a whole argument. */
export function findSlip({ code = '', parameters }: Source, expressions: string[]): Slip | undefined {
  const single = parameters.filter(({ isRest }) => !isRest);
  const roots = new Set(['this', ...single.flatMap(({ name }) => name ?? [])]);
  const lists = new Set(['arguments', parameters.find(({ isRest }) => isRest)?.name]);
  const parts = new Set([
    ...single.flatMap(({ name, text }) => (name ? [] : namesIn(text))),
    ...[...code.matchAll(DECLARATION)].flatMap(([, name, holder, pattern, whole]) =>
      roots.has(holder ?? whole ?? '') ? namesIn(name ?? pattern) : [],
    ),
  ]);
  const mayBeWhole = (outcome: string): boolean => {
    const [, name, index] = VARIABLE.exec(outcome) ?? [];
    return name !== undefined && (index ? lists.has(name) : roots.has(name) || !parts.has(name));
  };
  const slip = expressions.flatMap(outcomesOf).find((outcome) => outcome !== '' && !mayBeWhole(outcome));
  if (slip === undefined) return undefined;
  const [, root = '', keys = '', bracket = ''] = ACCESS.exec(slip) ?? [];
  const path = keys + (ELIDED[bracket] ?? '');
  return { root: roots.has(root) && path ? root : undefined, path };
}
