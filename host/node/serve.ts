import { createServer } from "node:http";
import type { Chain, Coin } from "../chain";
import { checkCoins } from "../chain/bank/coins";
import { checkWhole } from "../chain/blocks/ledger-options";
import { type GasPrice, parseGasPrice } from "../client/gas-price";
import { toOrigin } from "./access";
import { ChainView } from "./chain-view";
import { nodeInfo } from "./comet";
import { Faucet } from "./faucet";
import { closePort, createPort, listen } from "./http";
import { LIMITS } from "./limits";
import { Producer } from "./producer";
import { answerRest, restErrorBody } from "./rest/rest";
import { answerRpc, rpcErrorBody } from "./rpc/json-rpc";
import { Sockets } from "./rpc/sockets";
import type { Services } from "./services";

const USUAL_PORTS = { rpc: 26_657, rest: 1_317 } as const;
const BLOCK_TIME_MS = { least: 10, most: 3_600_000 } as const;

export interface ServeOptions {
  /** Of the RPC and its websocket. 0 picks a free one. Default 26657. */
  readonly port?: number;
  /** Default 1317, or a free one if `port` is 0. */
  readonly restPort?: number;
  /** The web pages that may use the node, as in `http://localhost:5173`. */
  readonly allowedOrigins?: readonly string[];
  /** Makes blocks on a timer. Without it, each transaction is a block. */
  readonly blockTimeMs?: number;
  /** As in `0.025uusd`. Without it, no fee is needed. */
  readonly minGasPrice?: string;
  /** What the faucet gives for each request. Without it, there is no faucet. */
  readonly faucet?: readonly Coin[];
  /** The id in its status, as 40 hexadecimal digits. */
  readonly nodeId?: string;
  /** Told of the node's own faults, such as a full disk. */
  readonly onError?: (error: Error) => void;
  /** Told of each transaction that was taken and then dropped. */
  readonly onWarning?: (text: string) => void;
}

export interface ServedChain {
  /** The websocket is at `/websocket` under it. */
  readonly rpc: string;
  readonly rest: string;
  readonly chainId: string;
  /** Puts waiting transactions into a last block, and leaves the chain open. */
  close(): Promise<void>;
}

interface Settled extends Required<Pick<ServeOptions, "port" | "restPort" | "faucet">> {
  readonly blockTimeMs: number | undefined;
  readonly minGasPrice: GasPrice | undefined;
  readonly allowedOrigins: ReadonlySet<string>;
}

/** The options with their defaults. It throws for one that is not valid. */
function settle(options: ServeOptions): Settled {
  const {
    port = USUAL_PORTS.rpc,
    restPort = port === 0 ? 0 : USUAL_PORTS.rest,
    blockTimeMs,
    faucet = [],
  } = options;
  checkWhole("port", port, 0, 65_535);
  checkWhole("restPort", restPort, 0, 65_535);
  if (blockTimeMs !== undefined)
    checkWhole("blockTimeMs", blockTimeMs, BLOCK_TIME_MS.least, BLOCK_TIME_MS.most);
  for (const coin of faucet) checkCoins([coin]);
  const minGasPrice = options.minGasPrice === undefined ? undefined : parseGasPrice(options.minGasPrice);
  const allowedOrigins = new Set(options.allowedOrigins?.map(toOrigin));
  return { port, restPort, blockTimeMs, faucet, minGasPrice, allowedOrigins };
}

/** Throws if an option is not valid or a port is in use, for a caller who has yet to make the chain. */
export async function checkServable(options: ServeOptions): Promise<void> {
  const { port, restPort } = settle(options);
  const servers = [createServer(), createServer()];
  try {
    await listen(servers[0], port, "RPC");
    await listen(servers[1], restPort, "REST");
  } finally {
    // A client that polls for the node must not be left waiting on these.
    for (const server of servers) server.closeAllConnections();
    await Promise.all(servers.map(closePort));
  }
}

/** Serves a chain on loopback, as a wasmd node would. The chain's own methods, and other processes, go on working. */
export async function serveChain(chain: Chain, options: ServeOptions = {}): Promise<ServedChain> {
  const { port, restPort, blockTimeMs, faucet, minGasPrice, allowedOrigins } = settle(options);
  const ledger = chain["ledger"];
  const guards = {
    allowedOrigins,
    // A simulation through `abci_query` carries its transaction in hexadecimal.
    maxBodyBytes: 2 * ledger.settings.maxTxBytes + LIMITS.bodySpareBytes,
  };
  ledger.prepareToServe();

  const onError = options.onError ?? ((error) => process.emitWarning(error));
  const { onWarning = () => {} } = options;
  const whyGone = chain["whyGone"];
  const producer = new Producer(ledger, { blockTimeMs, minGasPrice, onError, onWarning, whyGone });
  let rpc = "";
  const services: Services = {
    ledger,
    producer,
    view: new ChainView(ledger),
    faucet: new Faucet(producer, faucet),
    nodeInfo: () => nodeInfo(ledger.chainId, rpc, options.nodeId),
  };
  const sockets = new Sockets(services, guards);
  const rpcServer = createPort({
    ...guards,
    answer: (request) => answerRpc(services, request),
    errorBody: rpcErrorBody,
  });
  rpcServer.on("upgrade", (request, socket, head) => sockets.upgrade(request, socket, head));
  const restServer = createPort({
    ...guards,
    answer: (request) => answerRest(services, request),
    errorBody: restErrorBody,
  });

  async function close(): Promise<void> {
    producer.stop();
    sockets.close();
    await Promise.all([closePort(rpcServer), closePort(restServer)]);
    // A request that was still arriving may have brought one more.
    producer.stop();
  }

  try {
    rpc = await listen(rpcServer, port, "RPC");
    const rest = await listen(restServer, restPort, "REST");
    producer.start();
    return { rpc, rest, chainId: ledger.chainId, close };
  } catch (error) {
    await close();
    throw error;
  }
}
