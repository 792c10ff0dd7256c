// A source file's bytes as text and back again, so that whatever is not stripped keeps its bytes.
import { isUtf8 } from 'node:buffer';

export interface SourceText {
  /** A byte-order mark is its first character. */
  readonly text: string;
  /** Turns a changed text into bytes of the file's own encoding. */
  encode(text: string): Buffer;
}

const inEncoding = (bytes: Buffer, encoding: BufferEncoding): SourceText => ({
  text: bytes.toString(encoding),
  encode: (text) => Buffer.from(text, encoding),
});

/** Like `tsc`, it takes a file for UTF-16 only if that starts with a byte-order mark. */
export function sourceTextOf(bytes: Buffer): SourceText {
  const mark = bytes.length > 0 && bytes.length % 2 === 0 ? bytes.readUInt16BE() : undefined;
  if (mark === 0xfffe) return inEncoding(bytes, 'utf16le');
  if (mark === 0xfeff) {
    const { text, encode } = inEncoding(Buffer.from(bytes).swap16(), 'utf16le');
    return { text, encode: (changed) => encode(changed).swap16() };
  }
  // Latin-1 has a character for each byte, so it carries any older encoding through unchanged.
  return inEncoding(bytes, isUtf8(bytes) ? 'utf8' : 'latin1');
}
