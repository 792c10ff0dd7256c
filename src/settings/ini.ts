// Read by hand, because the `ini` package mangles section names that hold dots or brackets, and gives no lines.
import type { Refuse, Section } from './section.ts';

const COMMENT = '(?:[;#]|//).*';
const HEADER = new RegExp(String.raw`^\[\s*(/.+?/\w*|[^\]]*?)\s*\]\s*(?:${COMMENT})?$`);
const ASSIGNMENT = /^([^=:[]+)[=:](.*)$/;

const unquoted = (text: string): string => text.trim().replace(/^["'‘“](.*)["'’”]$/, '$1');

export function parseIni(text: string, refuse: Refuse): Section[] {
  const sections: Section[] = [];
  for (const [index, raw] of text.split('\n').entries()) {
    const line = index + 1;
    const target = HEADER.exec(raw.trim())?.[1];
    const content = raw.replace(new RegExp(COMMENT), '').trim();
    if (target !== undefined) sections.push({ target: unquoted(target), line, entries: [] });
    else if (content) {
      const [, key = '', value = ''] = ASSIGNMENT.exec(content) ?? refuse(line, 'expected [target] or key = value');
      const section = sections.at(-1) ?? refuse(line, 'a setting needs a [target] above it; [*] is every class');
      section.entries.push({ key: unquoted(key), value: unquoted(value), line });
    }
  }
  return sections;
}
