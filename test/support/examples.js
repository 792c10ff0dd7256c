// The examples of the README and the manual.
// A `ts` block is a program. `ts continued` goes on from the one before it, and `ts vitest` is a test file.
// A block marked `output` is what the program before it prints.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { root } from './helpers.js';

export const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((file) => `docs/${file}`)];

export function blocksOf(page) {
  const tokens = new MarkdownIt().parse(readFileSync(join(root, page), 'utf8'), {});
  return tokens
    .filter(({ type }) => type === 'fence')
    .map(({ info, content, map: [line] }) => ({
      words: info.split(' '),
      content,
      name: `${page.replace(/^docs\/|\.md$/g, '')}-${line + 1}`,
    }));
}

export const examples = pages.flatMap((page) => {
  const found = [];
  for (const { words, content, name } of blocksOf(page)) {
    const previous = found.at(-1);
    if (words.includes('output')) previous.output += content;
    else if (words.includes('continued')) previous.source += content;
    else if (words[0] === 'ts') found.push({ name, source: content, output: '', isTest: words.includes('vitest') });
  }
  return found;
});

/** The file in a report depends on where an example is saved. The line is that in the example, continued parts included. */
export const withoutFiles = (text) => text.replace(/[^\s(]+\.[cm]?[jt]s(?=:\d)/g, 'FILE');
