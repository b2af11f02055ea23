// As much of a node as a sender needs. It makes a block whenever it is asked for the account, so no test waits.
import { createHash } from "node:crypto";
import { BaseAccount } from "cosmjs-types/cosmos/auth/v1beta1/auth";
import { QueryAccountResponse } from "cosmjs-types/cosmos/auth/v1beta1/query";
import { SimulateResponse } from "cosmjs-types/cosmos/tx/v1beta1/service";
import { connectNode } from "../../../host/network";
import { nodeError, queryAnswer, refusal, startGateway, txOf } from "../../support/gateway";

export const MNEMONIC = `${"abandon ".repeat(11)}about`;
export const SIMULATED_GAS = 100_000n;

export const hashOf = (base64) =>
  createHash("sha256").update(Buffer.from(base64, "base64")).digest("hex").toUpperCase();

/** A protobuf field that holds text or a message of up to 127 bytes. */
export const field = (number, value) =>
  Buffer.concat([Buffer.from([number * 8 + 2, Buffer.byteLength(value)]), Buffer.from(value)]);

export const isPath = (ending) => (call) => call.params.path?.endsWith(ending);

export async function mockNode() {
  const node = {
    height: 10,
    sequence: 0n,
    mempool: [],
    /** `{ height, index, tx, tx_result }`, oldest first. */
    txs: [],
    isMining: true,
    /** Answers by query path. */
    queries: {},
    simulatedEvents: [],
    blockTime: undefined,
    wrapAccount: (value) => ({ typeUrl: "/cosmos.auth.v1beta1.BaseAccount", value }),
    /** Puts a transaction in the newest block. */
    include(tx, tx_result = { code: 0, events: [{ type: "tx" }] }) {
      node.txs.push({ height: String(node.height), index: inBlock(node.height).length, tx, tx_result });
      if (tx_result.events.length > 0) node.sequence++;
    },
  };
  const inBlock = (height) => node.txs.filter((tx) => Number(tx.height) === Number(height));

  function query({ path }) {
    if (path.endsWith("Query/Account")) {
      node.height++;
      if (node.isMining) for (const tx of node.mempool.splice(0)) node.include(tx);
      const base = BaseAccount.encode({ address: "", accountNumber: 7n, sequence: node.sequence }).finish();
      return queryAnswer(
        QueryAccountResponse.encode({ account: node.wrapAccount(base) }).finish(),
        node.height,
      );
    }
    if (path.endsWith("/Simulate")) {
      const gasInfo = { gasUsed: SIMULATED_GAS, gasWanted: 0n };
      return queryAnswer(
        SimulateResponse.encode(
          SimulateResponse.fromPartial({ gasInfo, result: { events: node.simulatedEvents } }),
        ).finish(),
        node.height,
      );
    }
    if (node.queries[path]) return queryAnswer(node.queries[path], node.height);
    return { result: { response: { code: 6, log: "unknown query path: unknown request", height: "0" } } };
  }

  function search({ query, page, per_page }) {
    const hash = /tx.hash='(\w+)'/.exec(query)?.[1];
    const bounds = [...query.matchAll(/tx.height([<>])(=?)(\d+)/g)];
    const isWithin = (height) =>
      bounds.every(
        ([, side, orEqual, bound]) => (side === "<" ? bound - height : height - bound) >= (orEqual ? 0 : 1),
      );
    const found = node.txs.filter(({ tx, height }) => (!hash || hashOf(tx) === hash) && isWithin(height));
    const txs = found.toReversed().slice((page - 1) * per_page, page * per_page);
    return { result: { txs, total_count: String(found.length) } };
  }

  const methods = {
    status: () => ({
      result: {
        node_info: { network: "mock-1", version: "0.38.0" },
        sync_info: { latest_block_height: String(node.height), latest_block_time: node.blockTime },
      },
    }),
    abci_query: query,
    tx_search: search,
    block: ({ height }) => ({
      result: { block: { header: { height }, data: { txs: inBlock(height).map(({ tx }) => tx) } } },
    }),
    block_results: ({ height }) => ({
      result: { height, txs_results: inBlock(height).map(({ tx_result }) => tx_result) },
    }),
    broadcast_tx_sync(params) {
      if (node.mempool.includes(params.tx)) return nodeError("tx already exists in cache");
      const [{ sequence }, expected] = [txOf({ params }), node.sequence + BigInt(node.mempool.length)];
      if (sequence !== expected)
        return refusal(32, `account sequence mismatch, expected ${expected}, got ${sequence}`);
      node.mempool.push(params.tx);
      return { result: { code: 0 } };
    },
  };
  const gateway = await startGateway(async ({ method, params }) => methods[method](params));

  async function connect(settings = {}) {
    const given = { url: gateway.url, mnemonic: MNEMONIC, gasPrice: "0.025ufee", pollMs: 1, ...settings };
    const { client, address, keyType } = await connectNode(given);
    const send = (fee = "auto", msg = {}) => client.execute(address, "contract", msg, fee);
    return { client, address, keyType, send };
  }
  return { node, gateway, connect };
}
