export { Chain } from "./chain";
export { ChainError } from "./errors";
export type * from "./other-modules";
export { defaultCapabilities } from "./settings";
export { formatTrace } from "./trace";
export type * from "./types";
