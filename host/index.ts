// The package's public names. Nothing loaded from here may import CosmJS, which a plain jest cannot load.
export * from "./chain";
export * from "./client";
export { wasmFiles } from "./client/wasm-files";
