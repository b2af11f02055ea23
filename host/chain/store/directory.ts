import { closeSync, existsSync, fstatSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { readFileSync, readSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { threadId } from "node:worker_threads";

const FORMAT = "limitbook-chain";
/**
 * Version 2 only adds keys, so the migration changes nothing but the marker, and a release of version 1 that has the
 * chain open can go on. It must not open it again: it would miss every transaction of a block but the first.
 */
const FORMAT_VERSION = 2;
const MARKER = "format.json";
const LMDB_MAGIC = Buffer.from([0xde, 0xc0, 0xef, 0xbe]);
/** Offsets in the first page of an LMDB file, on a 64-bit machine. */
const HEADER = { magic: 24, pageBytes: 48, roots: [88, 136], end: 144 };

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
  writeMarker(directory);
}

function writeMarker(directory: string): void {
  const draft = join(directory, `${MARKER}.${process.pid}.${threadId}`);
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION })}\n`, { flush: true });
  renameSync(draft, join(directory, MARKER));
}

function readVersion(directory: string): number {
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
  if (marker.version !== 1 && marker.version !== FORMAT_VERSION) {
    throw new Error(
      `${directory} holds a chain of format version ${marker.version}, and this release reads versions ` +
        `1 to ${FORMAT_VERSION}; upgrade limitbook to open it`,
    );
  }
  return marker.version;
}

function damageOf(header: Buffer, fileBytes: number): string | undefined {
  const magicAt = header.indexOf(LMDB_MAGIC);
  if (magicAt < 0) return "it is not an LMDB file";
  if (magicAt !== HEADER.magic) return undefined;
  const pages = Math.floor(fileBytes / header.readUInt32LE(HEADER.pageBytes));
  const isCut = HEADER.roots.some((offset) => header.readBigInt64LE(offset) >= pages);
  return isCut ? `it is cut short at ${fileBytes} bytes` : undefined;
}

/** LMDB trusts its file, and takes the process down if that is something else or lacks its root pages. */
export function checkDatabase(path: string): void {
  if (!existsSync(path)) return;
  const file = openSync(path, "r");
  try {
    const header = Buffer.alloc(HEADER.end);
    const damage = readSync(file, header) > 0 && damageOf(header, fstatSync(file).size);
    if (damage) throw new Error(`${path} is damaged: ${damage}`);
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
  const version = readVersion(directory);
  const path = join(directory, "chain.mdb");
  checkDatabase(path);
  if (version < FORMAT_VERSION) writeMarker(directory);
  return path;
}
