// Node's modules are asked for when they are needed and never imported, so that a bundler has none to resolve.

/** Only on Node. This file runs from build/host/client, and under the project's own tests from host/client. */
export function buildDirectory(): string {
  const { dirname, join } = process.getBuiltinModule("node:path");
  const hostParent = dirname(dirname(__dirname));
  return __filename.endsWith(".ts") ? join(hostParent, "build") : hostParent;
}

export async function packagedCode(): Promise<Uint8Array> {
  if (typeof process === "undefined" || !process.getBuiltinModule) {
    throw new Error("deploy reads the contract's file only on Node; upload it yourself and give `codeId`");
  }
  return process.getBuiltinModule("node:fs/promises").readFile(`${buildDirectory()}/limit_order.wasm`);
}
