// The scripts of a Vue or Svelte file, and the names that the rest of it may use.

export interface Section {
  readonly start: number;
  readonly code: string;
  readonly language: string;
  readonly isUsedOutside?: (name: string) => boolean;
}

const SCRIPT = /<!--[\s\S]*?-->|(<script(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?(?<!\/)>)([\s\S]*?)<\/script\s*>/g;

const attributeOf = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*["']?([^\\s"'>]+)`).exec(tag)?.[1];

/** Makes `<my-list>` and `MyList` alike, `v-focus` and `vFocus`, and `$count` and `count`. */
const plain = (name: string): string => name.replace(/[-$]/g, '').toLowerCase();

function usesOf(text: string): (name: string) => boolean {
  // A template in another file may use anything.
  if (/<template\s[^>]*\bsrc\s*=/.test(text)) return () => true;
  const words = text.match(/[\p{ID_Continue}$-]+/gu) ?? [];
  const names = new Set(words.flatMap((word) => [word, ...word.split('-')]).map(plain));
  return (name) => names.has(plain(name));
}

export function scriptsOf(component: string): Section[] {
  return [...component.matchAll(SCRIPT)].flatMap(({ index, 0: whole, 1: tag, 2: code }) => {
    if (!tag || !code) return [];
    const language = (attributeOf(tag, 'lang') ?? 'js').replace('typescript', 'ts');
    if (!/^[jt]sx?$/.test(language)) return [];
    const outside = `${component.slice(0, index)} ${component.slice(index + whole.length)}`;
    // The tag of a Vue or Svelte script may name types, in `generic` or `generics`.
    const generics = /\sgenerics?\s*=\s*("[^"]*"|'[^']*')/.exec(tag)?.[1] ?? '';
    return { start: index + tag.length, code, language, isUsedOutside: usesOf(`${outside} ${generics}`) };
  });
}
