import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const directories = [];
afterAll(() => directories.forEach((directory) => rmSync(directory, { recursive: true, force: true })));

/** A new directory, removed when the test file ends. */
export function scratch() {
  directories.push(mkdtempSync(join(tmpdir(), "limitbook-test-")));
  return directories.at(-1);
}

/** Below the ports that a system hands out by itself, to `listen(0)` and to outgoing connections. */
const [FIRST_PORT, PORT_COUNT] = [20_000, 3_000];

const claims = [];
afterAll(() => claims.forEach((claim) => claim.close()));

function tryListening(port) {
  const server = createServer().listen(port, "127.0.0.1").unref();
  return once(server, "listening").then(
    () => server,
    (error) => (error.code === "EADDRINUSE" ? undefined : Promise.reject(error)),
  );
}

/** It is this test file's until the file ends: a twin port is held, by which tests in other processes know. */
export async function freePort() {
  const start = randomInt(PORT_COUNT);
  for (let tried = 0; tried < PORT_COUNT; tried++) {
    const port = FIRST_PORT + ((start + tried) % PORT_COUNT);
    const claim = await tryListening(port + PORT_COUNT);
    if (!claim) continue;
    claims.push(claim);
    const probe = await tryListening(port);
    if (probe) return once(probe.close(), "close").then(() => port);
  }
  throw new Error(`no port from ${FIRST_PORT} to ${FIRST_PORT + PORT_COUNT - 1} is free`);
}

export const freePorts = (count) => Promise.all(Array.from({ length: count }, freePort));
