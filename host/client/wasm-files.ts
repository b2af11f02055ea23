import { dirname, join } from "node:path";
import { buildDirectory } from "./packaged-code";

/** The paths of the compiled contracts. */
export const wasmFiles = Object.freeze({
  limitOrder: join(buildDirectory(), "limit_order.wasm"),
  orderBoard: join(buildDirectory(), "order_board.wasm"),
  swapLock: join(buildDirectory(), "swap_lock.wasm"),
});

export const packageDirectory = dirname(buildDirectory());

/** Of earlier releases, whose code stays on chains: 0.1.0. */
export const EARLIER_CHECKSUMS: Readonly<Record<string, readonly string[] | undefined>> = {
  "limit_order.wasm": ["34333c383a1cc05d51b6a0a1c95c38ce199d7951702be67afd4dceaaecd6771b"],
  "order_board.wasm": ["f8f9dc60e75e169889c504cec5695eaa12377817a6f19d9c21ad6b50b4dd9374"],
  "swap_lock.wasm": ["a0813ee906f7210d7f618e970cb8dcb281ff006139a5bfa84ca11209c80ff23e"],
};
