import { closeSync, openSync, readSync } from "node:fs";
import { grouped } from "./table";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
};

/** Reads no more than the limit, so an endless file is refused as quickly as a large one. */
export function readUserBytes(path: string, maxBytes: number): Buffer {
  const buffer = Buffer.alloc(maxBytes + 1);
  let length = 0;
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    for (let count = 1; count > 0 && length <= maxBytes; length += count) {
      count = readSync(file, buffer, length, buffer.length - length, null);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new Error(`cannot read ${path}: ${REASONS[code] ?? message}`, { cause: error });
  } finally {
    if (file !== undefined) closeSync(file);
  }
  if (length > maxBytes) throw new Error(`${path} is larger than the limit of ${grouped(maxBytes)} bytes`);
  return buffer.subarray(0, length);
}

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

export const readUserText = (path: string, maxBytes: number): string =>
  decodeUserText(readUserBytes(path, maxBytes), path);
