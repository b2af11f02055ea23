// The embedded chain as an endpoint. This loads CosmJS's key derivation, so host/index.ts must not import it.
export { type PracticeAccount, practiceAccounts } from "./accounts";
export { checkServable, serveChain, type ServedChain, type ServeOptions } from "./serve";
