import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { isObject, JsonNumber, parseExact } from "./exact-json";
import type { Shape } from "./shape";

/** Readable by its owner alone. After a crash or a power cut it holds the old text or the new. */
export function writePrivateFile(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  rmSync(draft, { force: true });
  writeFileSync(draft, text, { mode: 0o600, flag: "wx", flush: true });
  renameSync(draft, path);
  // Windows cannot open a directory, and needs no such step.
  if (process.platform === "win32") return;
  const directory = openSync(dirname(path), "r");
  try {
    fsyncSync(directory);
  } finally {
    closeSync(directory);
  }
}

/** Undefined if there is no such file. */
export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new Error(`cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}

/** A kind of JSON file that we keep, marked with its format's name and version. A version only adds to the one before. */
export class StoredFormat<T extends object> {
  constructor(
    private readonly format: string,
    private readonly version: number,
    private readonly shape: Shape<T>,
  ) {}

  read(path: string): T | undefined {
    const text = readIfPresent(path);
    if (text === undefined) return undefined;
    try {
      const json = parseExact(text);
      const { format, version, ...content } = isObject(json) ? json : ({} as Record<string, unknown>);
      if (format !== this.format || !(version instanceof JsonNumber)) {
        throw new Error(`it does not name the format ${this.format} and a version`);
      }
      if (!/^[1-9]\d*$/.test(version.text) || Number(version.text) > this.version) {
        throw new Error(
          `it has version ${version.text}, and this release reads ${this.version}; upgrade limitbook`,
        );
      }
      return this.shape(content, "");
    } catch (error) {
      throw new Error(`cannot open ${path}: ${(error as Error).message}`, { cause: error });
    }
  }

  write(path: string, content: T): void {
    const { format, version } = this;
    writePrivateFile(path, `${JSON.stringify({ format, version, ...content }, null, 2)}\n`);
  }
}
