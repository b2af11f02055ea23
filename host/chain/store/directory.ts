import { closeSync, existsSync, fstatSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FORMAT = "limitbook-chain";
const FORMAT_VERSION = 1;
const MARKER = "format.json";
const LMDB_MAGIC = Buffer.from([0xde, 0xc0, 0xef, 0xbe]);

function createMarker(directory: string): void {
  const names = readdirSync(directory).filter((name) => !name.startsWith(`${MARKER}.`));
  // Another process may be creating the same chain; its marker comes before its other files.
  if (existsSync(join(directory, MARKER))) return;
  if (names.length > 0) {
    throw new Error(
      `${directory} is not a Limitbook chain: it holds ${JSON.stringify(names[0])} but no ${MARKER}; ` +
        "choose a new or empty directory",
    );
  }
  const draft = join(directory, `${MARKER}.${process.pid}`);
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION })}\n`, { flush: true });
  renameSync(draft, join(directory, MARKER));
}

function checkMarker(directory: string): void {
  const text = readFileSync(join(directory, MARKER), "utf8");
  let marker: { format?: unknown; version?: unknown } | null = null;
  try {
    marker = JSON.parse(text);
  } catch {
    // Refused below, like any other foreign file.
  }
  if (marker?.format !== FORMAT || !Number.isInteger(marker.version)) {
    throw new Error(
      `${directory} is not a Limitbook chain: its ${MARKER} does not name the format ${FORMAT}`,
    );
  }
  if (marker.version !== FORMAT_VERSION) {
    throw new Error(
      `${directory} holds a chain of format version ${marker.version}, and this release reads version ` +
        `${FORMAT_VERSION}; upgrade limitbook to open it`,
    );
  }
}

/** LMDB trusts its file, and takes the process down with it if that is something else. */
function checkDatabase(path: string): void {
  if (!existsSync(path)) return;
  const file = openSync(path, "r");
  try {
    const head = Buffer.alloc(32);
    readSync(file, head);
    if (fstatSync(file).size > 0 && !head.includes(LMDB_MAGIC)) {
      throw new Error(`${path} is damaged: it is not an LMDB file`);
    }
  } finally {
    closeSync(file);
  }
}

/** Makes sure that `directory` is a chain of our format, creating it if need be. Returns the database's path. */
export function prepareDirectory(directory: string): string {
  try {
    mkdirSync(directory, { recursive: true });
  } catch (error) {
    throw new Error(`${directory} cannot be a chain's directory: ${(error as Error).message}`, {
      cause: error,
    });
  }
  if (!existsSync(join(directory, MARKER))) createMarker(directory);
  checkMarker(directory);
  const path = join(directory, "chain.mdb");
  checkDatabase(path);
  return path;
}
