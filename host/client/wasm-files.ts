import { dirname, join } from "node:path";

// This file runs from build/host/client, and under the project's own tests from host/client.
const hostParent = dirname(dirname(__dirname));
const buildDirectory = __filename.endsWith(".ts") ? join(hostParent, "build") : hostParent;

/** The paths of the compiled contracts. */
export const wasmFiles = Object.freeze({
  limitOrder: join(buildDirectory, "limit_order.wasm"),
  orderBoard: join(buildDirectory, "order_board.wasm"),
  swapLock: join(buildDirectory, "swap_lock.wasm"),
});

export const packageDirectory = dirname(buildDirectory);
