import { closeSync, openSync, readSync } from "node:fs";
import { decodeUserText } from "./user-text";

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
  if (length > maxBytes)
    throw new Error(`${path} is larger than the limit of ${maxBytes.toLocaleString("en-US")} bytes`);
  return buffer.subarray(0, length);
}

export const readUserText = (path: string, maxBytes: number): string =>
  decodeUserText(readUserBytes(path, maxBytes), path);
