// The scripts of a Vue or Svelte file, and the names that the rest of it may use.
import { topElementsOf } from './markup.ts';

/** One script of a file, which starts at `start`. */
export interface ScriptSection {
  readonly start: number;
  readonly code: string;
  readonly language: string;
  readonly isUsedOutside?: (name: string) => boolean;
}

/** Makes `<my-list>` and `MyList` alike, `v-focus` and `vFocus`, and `$count` and `count`. */
const plain = (name: string): string => name.replace(/[-$]/g, '').toLowerCase();

/** Any word of `text` counts as a use, even in prose. To be wrong about that only keeps a name that could have gone. */
function usesOf(text: string): (name: string) => boolean {
  const words = text.match(/[\p{ID_Continue}$-]+/gu) ?? [];
  const names = new Set(words.flatMap((word) => [word, ...word.split('-')]).map(plain));
  return (name) => names.has(plain(name));
}

export function scriptsOf(component: string, isVue: boolean): ScriptSection[] {
  const elements = topElementsOf(component, isVue);
  // A template in another file may use anything.
  const hasOuterTemplate = elements.some(({ name, attributes }) => name === 'template' && attributes.has('src'));
  return elements.flatMap(({ name, attributes, start: tagStart, content }) => {
    const language = (attributes.get('lang') ?? 'js').replace('typescript', 'ts');
    if (name !== 'script' || !content || !/^[jt]sx?$/.test(language)) return [];
    const [start, end] = content;
    // The tag of the script may name types too.
    const generics = attributes.get(isVue ? 'generic' : 'generics') ?? '';
    const outside = `${component.slice(0, tagStart)} ${generics} ${component.slice(end)}`;
    const isUsedOutside = hasOuterTemplate ? () => true : usesOf(outside);
    return { start, code: component.slice(start, end), language, isUsedOutside };
  });
}
