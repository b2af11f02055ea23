// Text as people's editors save it.

/** By the byte-order mark; without one, by the zero byte that UTF-16 puts beside an ASCII character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

const withUnixLineEnds = (text: string): string => text.replace(/\r\n?/g, "\n");

/** UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. Errors never quote the content. */
export function decodeUserText(bytes: Buffer, name: string): string {
  const encoding = encodingOf(bytes);
  const text = withUnixLineEnds(new TextDecoder(encoding).decode(bytes));
  let badIndex = text.indexOf("\0");
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    badIndex = text.indexOf("\ufffd");
  }
  if (badIndex < 0) return text.replace(/^\ufeff+/, "");
  const line = text.slice(0, badIndex).split("\n").length;
  throw new Error(`${name}, line ${line}: the text is neither UTF-8 nor UTF-16; save the file as UTF-8`);
}
