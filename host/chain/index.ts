export { Chain } from "./chain";
export { ChainError } from "./errors";
export { formatTrace } from "./trace";
export type * from "./types";
