/* eslint-disable prefer-rest-params -- `arguments` also shows what was passed beyond the parameters */
import { gzipSync } from "node:zlib";
import { type Bytes, fromArray } from "../vm/bytes";
import { bytes, checkArguments } from "./argument-rules";
import { ChainBroadcaster } from "./chain-broadcaster";
import { ChainError, fail } from "./errors";
import { toTransaction } from "./tx/arguments";
import { UPLOAD_MULTIPLIER } from "./tx/fees";
import { contractJson, type Message } from "./tx/messages";
import { succeeded, toDeliverTxResponse, toResult } from "./tx/results";
import type {
  AccessConfig,
  Coin,
  DeliverTxResponse,
  ExecuteInstruction,
  Fee,
  InstantiateOptions,
} from "./types";
import type { InstantiateResult, JsonObject, TxResult, UploadResult } from "./types";
import { toPermission } from "./wasm/permission";
import { isGzip } from "./wasm/upload";

/** The methods of `SigningCosmWasmClient` for contracts and coins. Each throws a `ChainError` if it fails. */
export class ChainSigner extends ChainBroadcaster {
  /** Takes a Wasm file, plain or gzipped. */
  async upload(
    sender: string,
    wasmCode: Uint8Array,
    fee?: Fee,
    memo?: string,
    instantiatePermission?: AccessConfig,
  ): Promise<UploadResult> {
    checkArguments("upload", arguments);
    const { maxWasmBytes, gasPrice } = this.ledger.settings;
    if (wasmCode.length > maxWasmBytes) {
      throw new ChainError(
        fail.upload(
          `the code has ${wasmCode.length} bytes; the limit is ${maxWasmBytes} (the option maxWasmBytes sets it)`,
        ),
      );
    }
    const file = fromArray(wasmCode);
    const wasm = isGzip(file) ? file : fromArray(gzipSync(wasmCode));
    const result = this.send(
      sender,
      [{ kind: "upload", wasm, permission: toPermission(instantiatePermission) }],
      fee === "auto" && gasPrice ? UPLOAD_MULTIPLIER : fee,
      memo,
    );
    const [checksum, codeId] = result.events.find(({ type }) => type === "store_code")!.attributes;
    const sizes = { originalSize: wasmCode.length, compressedSize: wasm.length };
    return Object.assign(result, sizes, { checksum: checksum.value, codeId: Number(codeId.value) });
  }

  async instantiate(
    sender: string,
    codeId: number,
    msg: JsonObject,
    label: string,
    fee?: Fee,
    options?: InstantiateOptions,
  ): Promise<InstantiateResult> {
    checkArguments("instantiate", arguments);
    return this.create(sender, { codeId, msg: contractJson(msg), label, salt: undefined }, fee, options);
  }

  async instantiate2(
    sender: string,
    codeId: number,
    salt: Uint8Array,
    msg: JsonObject,
    label: string,
    fee?: Fee,
    options?: InstantiateOptions,
  ): Promise<InstantiateResult> {
    checkArguments("instantiate2", arguments);
    bytes(salt, "instantiate2: salt");
    return this.create(
      sender,
      { codeId, msg: contractJson(msg), label, salt: fromArray(salt) },
      fee,
      options,
    );
  }

  /** A `msg` given as a `Uint8Array` is sent byte for byte. */
  async execute(
    sender: string,
    contractAddress: string,
    msg: JsonObject,
    fee?: Fee,
    memo?: string,
    funds: readonly Coin[] = [],
  ): Promise<TxResult> {
    checkArguments("execute", arguments);
    return this.send(
      sender,
      [{ kind: "execute", contract: contractAddress, msg: contractJson(msg), funds }],
      fee,
      memo,
    );
  }

  async executeMultiple(
    sender: string,
    instructions: readonly ExecuteInstruction[],
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("executeMultiple", arguments);
    const messages = instructions.map(({ contractAddress, msg, funds = [] }): Message => ({
      kind: "execute",
      contract: contractAddress,
      msg: contractJson(msg),
      funds,
    }));
    return this.send(sender, messages, fee, memo);
  }

  async migrate(
    sender: string,
    contractAddress: string,
    codeId: number,
    msg: JsonObject,
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("migrate", arguments);
    return this.send(
      sender,
      [{ kind: "migrate", contract: contractAddress, codeId, msg: contractJson(msg) }],
      fee,
      memo,
    );
  }

  async updateAdmin(
    sender: string,
    contractAddress: string,
    newAdmin: string,
    fee?: Fee,
    memo?: string,
  ): Promise<TxResult> {
    checkArguments("updateAdmin", arguments);
    return this.send(
      sender,
      [{ kind: "admin", contract: contractAddress, admin: newAdmin ?? "" }],
      fee,
      memo,
    );
  }

  async clearAdmin(sender: string, contractAddress: string, fee?: Fee, memo?: string): Promise<TxResult> {
    checkArguments("clearAdmin", arguments);
    return this.send(sender, [{ kind: "admin", contract: contractAddress, admin: undefined }], fee, memo);
  }

  async sendTokens(
    sender: string,
    recipient: string,
    amount: readonly Coin[],
    fee?: Fee,
    memo?: string,
  ): Promise<DeliverTxResponse> {
    checkArguments("sendTokens", arguments);
    const tx = toTransaction(this.ledger, sender, [{ kind: "send", recipient, funds: amount }], fee, memo);
    const receipt = this.receiptOf(tx, fee);
    // CosmJS gives the code, but programs that know no `gasPrice` rely on the error.
    return toDeliverTxResponse(this.ledger.settings.gasPrice ? receipt : succeeded(receipt));
  }

  private create(
    sender: string,
    what: { codeId: number; msg: Bytes; label: string; salt: Bytes | undefined },
    fee: Fee | undefined,
    { funds = [], admin = "", memo }: InstantiateOptions = {},
  ): InstantiateResult {
    const result = this.send(sender, [{ kind: "instantiate", ...what, funds, admin }], fee, memo);
    return Object.assign(result, { contractAddress: result.trace[0].target });
  }

  protected send(sender: string, messages: Message[], fee?: Fee, memo?: string): TxResult {
    const tx = toTransaction(this.ledger, sender, messages, fee, memo);
    return toResult(succeeded(this.receiptOf(tx, fee)));
  }
}
