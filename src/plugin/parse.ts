// Source text to a syntax tree, in whichever dialect the text is written.
import { type ParseError, type ParseResult, type ParserOptions, type ParserPlugin, parse } from '@babel/parser';
import type { Comment, Program } from '@babel/types';

export interface Parsed {
  readonly program: Program;
  /** In the order of the text. */
  readonly comments: readonly Comment[];
  /**
   * Errors that Babel reports but TypeScript may not. If stripping would remove such a place, and so perhaps hide a
   * real error, the script is left whole.
   */
  readonly doubts: readonly ParseFailure[];
}

export interface ParseFailure {
  readonly position: number;
  readonly message: string;
}

const OPTIONS: ParserOptions = {
  allowReturnOutsideFunction: true,
  allowNewTargetOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
  createImportExpressions: true,
  createParenthesizedExpressions: true,
  errorRecovery: true,
};

const SYNTAX: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
];

/** A script may hold what a module may not, such as `with` or a variable named `package`. */
const DIALECTS = (['module', 'script'] as const).flatMap((sourceType) =>
  (['decorators', 'decorators-legacy'] as const).map((decorators) => ({ sourceType, decorators })),
);

/** Babel's own rules for TypeScript are stricter than the compiler's, which for one lets more declarations merge. */
const isDoubtful = ({ reasonCode, syntaxPlugin }: ParseError & { syntaxPlugin?: string }): boolean =>
  syntaxPlugin === 'typescript' || /^(VarRedeclaration|Duplicate(Default)?Export)$/.test(reasonCode);

function failureOf(error: ParseError | RangeError): ParseFailure {
  if (!('loc' in error)) return { position: 0, message: 'it is nested too deeply' };
  // Babel ends a message with its line and column.
  return { position: error.loc.index, message: error.message.replace(/\.? \(\d+:\d+\)$/, '') };
}

const ABSTRACT = 'abstract';

/** Parses, working round Babel's failure on `export default @decorator abstract class` by blanking out `abstract`. */
function parseAnyClass(code: string, options: ParserOptions): ParseResult {
  try {
    return parse(code, options);
  } catch (error) {
    const stop = failureOf(error as ParseError).position;
    const position = code.lastIndexOf(ABSTRACT, stop);
    if (position < 0 || !code.startsWith('class', stop) || !options.plugins?.includes('typescript')) throw error;
    const file = parse(
      code.slice(0, position) + ' '.repeat(ABSTRACT.length) + code.slice(position + ABSTRACT.length),
      options,
    );
    const exported = file.program.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration;
    const isInHead =
      exported?.type === 'ClassDeclaration' &&
      (exported.start as number) < position &&
      position < ((exported.id ?? exported.body).start as number);
    if (isInHead) return file;
    throw error;
  }
}

/** `language` is an extension, such as `tsx`. If no dialect reads the code, the one that came furthest says why. */
export function parseScript(code: string, language: string): Parsed | ParseFailure {
  const isTypeScript = language.includes('ts');
  const plugins: ParserPlugin[] = isTypeScript ? [...SYNTAX, 'typescript'] : [...SYNTAX];
  // In a `.ts` file, `<T>x` is a cast.
  if (!language.endsWith('ts')) plugins.push('jsx');
  const failures: ParseFailure[] = [];
  for (const { sourceType, decorators } of DIALECTS) {
    try {
      const file = parseAnyClass(code, { ...OPTIONS, sourceType, plugins: [...plugins, decorators] });
      // TypeScript allows `export @decorator class` together with decorated parameters, which neither dialect does.
      const errors = (file.errors ?? []).filter(({ reasonCode }) => reasonCode !== 'UnsupportedParameterDecorator');
      const error = errors.find((each) => !(isTypeScript && isDoubtful(each)));
      if (!error) return { program: file.program, comments: file.comments ?? [], doubts: errors.map(failureOf) };
      failures.push(failureOf(error));
    } catch (error) {
      failures.push(failureOf(error as ParseError));
    }
  }
  return failures.reduce((furthest, each) => (each.position > furthest.position ? each : furthest));
}
