import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = mkdtempSync(join(tmpdir(), "limitbook-board-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new directory, removed when the test file ends. */
export const scratch = () => mkdtempSync(join(root, "test-"));

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
