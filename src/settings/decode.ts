import type { Refuse } from './section.ts';

function encodingOf([first, second]: Uint8Array): string {
  // With no byte-order mark, UTF-16 still shows: a settings file starts with an ASCII character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file, with `\n` for every kind of line end. Bytes of another encoding become U+FFFD. */
export function decode(bytes: Uint8Array, refuse: Refuse): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) refuse(undefined, 'this is not text in UTF-8 or UTF-16');
  return text.replaceAll('\uFEFF', '').replace(/\r+\n|\r/g, '\n');
}
