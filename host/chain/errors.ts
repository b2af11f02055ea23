import { makeSerialisable } from "./serialisable";
import type { CallTrace } from "./types";

/** A transaction or query that the chain refused. The message is the chain's log. */
export class ChainError extends Error {
  override readonly name = "ChainError";
  readonly codespace: string;
  readonly code: number;
  readonly log: string;
  readonly gasUsed: bigint;
  readonly trace: readonly CallTrace[];
  /** Set if the transaction got into a block, and so paid its fee. */
  readonly transactionHash?: string;
  readonly height?: number;

  constructor(
    failure: { readonly codespace: string; readonly code: number; readonly message: string },
    gasUsed = 0,
    trace: readonly CallTrace[] = [],
    inBlock?: { readonly hash: string; readonly height: number },
  ) {
    super(failure.message);
    this.codespace = failure.codespace;
    this.code = failure.code;
    this.log = failure.message;
    this.gasUsed = BigInt(gasUsed);
    this.trace = trace;
    this.transactionHash = inBlock?.hash;
    this.height = inBlock?.height;
    makeSerialisable(this);
  }
}

/** An error inside the chain, which a contract may get to see in a reply or as a query's answer. */
export class Failure extends Error {
  /** Whether contracts see the text; of other errors they see only the code. */
  isContractsOwn = false;
  /** What a querying contract gets in place of the text. */
  systemError?: object;

  constructor(
    readonly codespace: string,
    readonly code: number,
    message: string,
  ) {
    super(message);
  }

  get redacted(): string {
    return this.isContractsOwn ? this.message : `codespace: ${this.codespace}, code: ${this.code}`;
  }
}

/** The error to throw on: a failure with `context` before its text, or any other as it is. */
export const inContext = (context: string, error: unknown): unknown =>
  error instanceof Failure ? new Failure(error.codespace, error.code, `${context}: ${error.message}`) : error;

/** Runs `work`, and puts `context` before the text of its failure. */
export function within<T>(context: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inContext(context, error);
  }
}

const kind =
  (codespace: string, code: number, text: string) =>
  (cause?: string): Failure =>
    new Failure(codespace, code, cause === undefined ? text : `${cause}: ${text}`);

/** The errors of the Cosmos SDK and wasmd, with their codes and texts. */
export const fail = {
  unregistered: (text: string): Failure => new Failure("undefined", 1, text),
  /** An error with a gRPC status in place of a code. */
  status: (status: "InvalidArgument" | "NotFound", text: string): Failure =>
    new Failure("undefined", 1, `rpc error: code = ${status} desc = ${text}`),
  txDecode: kind("sdk", 2, "tx parse error"),
  unauthorized: kind("sdk", 4, "unauthorized"),
  insufficientFunds: kind("sdk", 5, "insufficient funds"),
  invalidAddress: kind("sdk", 7, "invalid address"),
  invalidPublicKey: kind("sdk", 8, "invalid pubkey"),
  invalidCoins: kind("sdk", 10, "invalid coins"),
  outOfGas: kind("sdk", 11, "out of gas"),
  memoTooLarge: kind("sdk", 12, "memo too large"),
  insufficientFee: kind("sdk", 13, "insufficient fee"),
  invalidRequest: kind("sdk", 18, "invalid request"),
  wrongSequence: kind("sdk", 32, "incorrect account sequence"),
  notFound: kind("sdk", 38, "not found"),
  txTooLarge: kind("sdk", 21, "tx too large"),
  timeoutHeight: kind("sdk", 30, "tx timeout height"),
  upload: kind("wasm", 2, "create wasm contract failed"),
  accountExists: kind("wasm", 3, "contract account already exists"),
  instantiate: kind("wasm", 4, "instantiate wasm contract failed"),
  execute: kind("wasm", 5, "execute wasm contract failed"),
  query: kind("wasm", 9, "query wasm contract failed"),
  invalidMessage: kind("wasm", 10, "invalid CosmosMsg from the contract"),
  migrate: kind("wasm", 11, "migrate wasm contract failed"),
  empty: kind("wasm", 12, "empty"),
  limit: kind("wasm", 13, "exceeds limit"),
  invalid: kind("wasm", 14, "invalid"),
  duplicate: kind("wasm", 15, "duplicate"),
  unsupportedForContract: kind("wasm", 17, "unsupported for this contract"),
  unknownMessage: kind("wasm", 20, "unknown message from the contract"),
  invalidEvent: kind("wasm", 21, "invalid event"),
  queryDepth: kind("wasm", 27, "max query stack size exceeded"),
  vm: kind("wasm", 29, "wasmvm error"),
  callDepth: kind("wasm", 30, "max call depth exceeded"),
  noContract: (addr: string): Failure =>
    Object.assign(new Failure("wasm", 22, `address ${addr}: no such contract`), {
      systemError: { no_such_contract: { addr } },
    }),
  noCode: (codeId: number): Failure =>
    Object.assign(new Failure("wasm", 28, `code id ${codeId}: no such code`), {
      systemError: { no_such_code: { code_id: codeId } },
    }),
} as const;

/** What a node does on a panic: no reply can catch it, and the transaction ends. */
export class Panic extends Error {
  readonly codespace = "undefined";
  readonly code = 111_222;
}
