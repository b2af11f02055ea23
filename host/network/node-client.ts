// Loads CosmJS, so host/index.ts must not import this file.
import { setTimeout as sleep } from "node:timers/promises";
import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { DirectSecp256k1HdWallet, makeCosmoshubPath } from "@cosmjs/proto-signing";
import type { EncodeObject, OfflineSigner } from "@cosmjs/proto-signing";
import { stringToPath } from "@cosmjs/crypto";
import {
  createProtobufRpcClient,
  type DeliverTxResponse,
  GasPrice as CosmJsGasPrice,
} from "@cosmjs/stargate";
import { Comet1Client, Comet38Client, HttpClient, Tendermint37Client } from "@cosmjs/tendermint-rpc";
import type { CometClient } from "@cosmjs/tendermint-rpc";
import { TxBody, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { QueryClientImpl } from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { Coin, Fee } from "../client/chain-client";
import { formatDecimal } from "../client/decimal";
import { UnconfirmedError, UnreachableError } from "../client/errors";
import type { GasPrice } from "../client/gas-price";
import { sha256Hex } from "../client/sha256";

export interface NodeSettings {
  /** The node's CometBFT RPC, over HTTP or HTTPS. */
  readonly url: string;
  /** Without one, the client only reads. */
  readonly mnemonic?: string;
  readonly prefix?: string;
  readonly hdPath?: string;
  readonly gasPrice?: GasPrice;
  readonly requestTimeoutMs?: number;
  readonly confirmTimeoutMs?: number;
  /** After this many blocks a transaction that is in none of them is void. */
  readonly validForBlocks?: number;
}

const REQUEST_TIMEOUT_MS = 20_000;
const CONFIRM_TIMEOUT_MS = 60_000;
const CONFIRM_POLL_MS = 250;
const VALID_FOR_BLOCKS = 100;

/** Tells a node that does not answer from one that refuses. */
class Transport extends HttpClient {
  override async execute(...request: Parameters<HttpClient["execute"]>): ReturnType<HttpClient["execute"]> {
    try {
      return await super.execute(...request);
    } catch (error) {
      const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
      // CosmJS reports a JSON-RPC error as its JSON.
      if (message.startsWith("{")) throw error;
      // Only the origin, because a provider's key may stand in the path.
      const origin = new URL(this.url).origin;
      const reason = cause?.code ?? cause?.message ?? message;
      throw new UnreachableError(`no answer from the node at ${origin}: ${reason}`, { cause: error });
    }
  }
}

async function connectComet(transport: Transport): Promise<CometClient> {
  const oldest = Tendermint37Client.create(transport);
  const { version } = (await oldest.status()).nodeInfo;
  if (version.startsWith("1.")) return Comet1Client.create(transport);
  return /^0\.3[0-7]\./.test(version) ? oldest : Comet38Client.create(transport);
}

/** A SigningCosmWasmClient whose transactions expire, and that never loses track of one. */
export class NodeClient extends SigningCosmWasmClient {
  constructor(
    comet: CometClient,
    signer: OfflineSigner,
    private readonly settings: Omit<NodeSettings, "mnemonic">,
  ) {
    const { gasPrice, confirmTimeoutMs } = settings;
    super(comet, signer, {
      gasPrice: gasPrice && CosmJsGasPrice.fromString(formatDecimal(gasPrice.price) + gasPrice.denom),
      broadcastTimeoutMs: confirmTimeoutMs,
    });
  }

  override async signAndBroadcast(
    sender: string,
    messages: readonly EncodeObject[],
    fee: Fee,
    memo?: string,
    timeoutHeight?: bigint,
  ): Promise<DeliverTxResponse> {
    if (typeof fee !== "object" && !this.settings.gasPrice) {
      throw new Error("the node's gas price is needed to send; give it, as in --gas-price 0.025uatom");
    }
    timeoutHeight ??= BigInt((await this.getHeight()) + (this.settings.validForBlocks ?? VALID_FOR_BLOCKS));
    return super.signAndBroadcast(sender, messages, fee, memo, timeoutHeight);
  }

  /** Sends once. If the answer is lost the node may still have the transaction, so it is looked for all the same. */
  override async broadcastTx(tx: Uint8Array, timeoutMs = CONFIRM_TIMEOUT_MS): Promise<DeliverTxResponse> {
    const transactionHash = sha256Hex(tx).toUpperCase();
    try {
      await this.broadcastTxSync(tx);
    } catch (error) {
      const isRejected = typeof (error as { codespace?: unknown }).codespace === "string";
      if (isRejected) throw error;
    }
    for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(CONFIRM_POLL_MS)) {
      const found = await this.getTx(transactionHash).catch(() => null);
      if (found) return { ...found, transactionHash };
    }
    const { timeoutHeight } = TxBody.decode(TxRaw.decode(tx).bodyBytes);
    throw new UnconfirmedError(transactionHash, timeoutHeight > 0n ? Number(timeoutHeight) : Infinity);
  }

  getAllBalances(address: string): Promise<readonly Coin[]> {
    return this.forceGetQueryClient().bank.allBalances(address);
  }

  getSupply(denom: string): Promise<Coin> {
    return this.forceGetQueryClient().bank.supplyOf(denom);
  }

  /** A smart query as bytes both ways, so that no integer passes through a float. */
  async queryContractBytes(address: string, queryData: Uint8Array): Promise<Uint8Array> {
    const queries = new QueryClientImpl(createProtobufRpcClient(this.forceGetQueryClient()));
    return (await queries.SmartContractState({ address, queryData })).data;
  }
}

async function walletOf(mnemonic: string, { prefix, hdPath }: NodeSettings): Promise<OfflineSigner> {
  const words = mnemonic.toLowerCase().match(/\S+/g) ?? [];
  const hdPaths = [hdPath === undefined ? makeCosmoshubPath(0) : stringToPath(hdPath)];
  try {
    return await DirectSecp256k1HdWallet.fromMnemonic(words.join(" "), { prefix, hdPaths });
  } catch {
    // The library's message may quote a word.
    throw new Error(
      [12, 15, 18, 21, 24].includes(words.length)
        ? "the mnemonic has a wrong or misplaced word: it is not a BIP-39 phrase in English"
        : `a mnemonic is 12, 15, 18, 21 or 24 words and nothing else, not ${words.length}`,
    );
  }
}

function checkUrl(url: string): void {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !["http:", "https:"].includes(parsed.protocol)) {
    throw new Error("the node's URL must begin with http:// or https://, as in http://127.0.0.1:26657");
  }
  if (parsed.username || parsed.password)
    throw new Error("the node's URL must not hold a user or a password");
}

/** `address` is the mnemonic's account. */
export async function connectNode({
  mnemonic,
  ...settings
}: NodeSettings): Promise<{ client: NodeClient; address?: string }> {
  checkUrl(settings.url);
  const signer: OfflineSigner =
    mnemonic === undefined
      ? { getAccounts: async () => [], signDirect: () => Promise.reject(new Error("there is no mnemonic")) }
      : await walletOf(mnemonic, settings);
  const comet = await connectComet(
    new Transport(settings.url, settings.requestTimeoutMs ?? REQUEST_TIMEOUT_MS),
  );
  const [account] = await signer.getAccounts();
  return { client: new NodeClient(comet, signer, settings), address: account?.address };
}
