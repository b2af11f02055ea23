import { dirname, join } from "node:path";
import { buildDirectory } from "./packaged-code";

/** The paths of the compiled contracts. */
export const wasmFiles = Object.freeze({
  limitOrder: join(buildDirectory(), "limit_order.wasm"),
  orderBoard: join(buildDirectory(), "order_board.wasm"),
  swapLock: join(buildDirectory(), "swap_lock.wasm"),
});

export const packageDirectory = dirname(buildDirectory());
