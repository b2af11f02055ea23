// Finding transactions: in a node's index, or in its blocks.
import { sha256 } from "@cosmjs/crypto";
import { fixUint8Array, fromBase64, toHex } from "@cosmjs/encoding";
import { TxMsgData } from "cosmjs-types/cosmos/base/abci/v1beta1/abci";
import { AuthInfo, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import type { Coin, IndexedTx } from "../client/chain-client";
import type { Answers, TxJson } from "./answers";
import { Fault } from "./http";
import type { Rpc } from "./transport";

/** The most that a node gives at once. */
const MAX_PAGE = 100;

export const hashOf = (tx: Uint8Array): string => toHex(sha256(tx)).toUpperCase();

/** One that fails before its fee is taken has no events. It leaves the sequence unused, and may land again. */
export const usedSequence = ({ code, events }: IndexedTx): boolean => code === 0 || events.length > 0;

export const feePaidBy = (found: IndexedTx): Coin[] =>
  usedSequence(found) ? (AuthInfo.decode(TxRaw.decode(found.tx).authInfoBytes).fee?.amount ?? []) : [];

function indexedTx({ height, index, tx, tx_result: result }: TxJson): IndexedTx {
  const bytes = fromBase64(tx);
  return {
    height: Number(height),
    txIndex: index,
    hash: hashOf(bytes),
    code: result.code ?? 0,
    events: (result.events ?? []).map(({ type, attributes }) => ({
      type,
      attributes: (attributes ?? []).map(({ key, value }) => ({ key, value: value ?? "" })),
    })),
    rawLog: result.log ?? "",
    tx: bytes,
    msgResponses: TxMsgData.decode(fromBase64(result.data ?? "")).msgResponses.map(({ typeUrl, value }) => ({
      typeUrl,
      value: fixUint8Array(value),
    })),
    gasUsed: BigInt(result.gas_used ?? 0),
    gasWanted: BigInt(result.gas_wanted ?? 0),
  };
}

/** `leastCount` is how many an earlier page has promised. */
async function searchPage(
  rpc: Rpc,
  query: string,
  page: number,
  size: number,
  leastCount: number,
): Promise<{ txs: IndexedTx[]; count: number }> {
  const params = { query, page: String(page), per_page: String(size), order_by: "desc" };
  const check = ({ txs, total_count }: Answers["tx_search"]): Fault | undefined => {
    if (Number(total_count) < leastCount) return new Fault("behind", "its index lacks what it had before");
    return txs.length === 0 && Number(total_count) > 0 ? new Fault("broken", "a page is empty") : undefined;
  };
  const { txs, total_count } = await rpc.read("tx_search", params, check);
  return { txs: txs.map(indexedTx), count: Number(total_count) };
}

/**
 * A node numbers pages by running the search again, so they shift when a block arrives or another node answers.
 * Instead each request here starts below the last whole block. Only within one block are pages numbered.
 * Bounds are inclusive, because CometBFT reads `<` as `<=` if the query already has a `<=`.
 */
export async function* searchNewestFirst(
  rpc: Rpc,
  query: string,
  firstPageSize = MAX_PAGE,
): AsyncGenerator<IndexedTx> {
  let [bound, left, size] = ["", 0, Math.min(firstPageSize, MAX_PAGE)];
  do {
    const { txs, count } = await searchPage(rpc, query + bound, 1, size, left);
    if (txs.length === count) return yield* txs;
    const lastHeight = txs.at(-1)!.height;
    const whole = txs.filter(({ height }) => height > lastHeight);
    const taken = whole.length > 0 ? whole : await searchBlock(rpc, query, lastHeight, txs.length);
    yield* taken;
    [bound, left] = [` AND tx.height<=${taken.at(-1)!.height - 1}`, count - taken.length];
    size = Math.min(2 * size, MAX_PAGE);
  } while (left > 0);
}

async function searchBlock(rpc: Rpc, query: string, height: number, least: number): Promise<IndexedTx[]> {
  const found: IndexedTx[] = [];
  const inBlock = `${query} AND tx.height>=${height} AND tx.height<=${height}`;
  for (let page = 1, count = least; found.length < count; page++) {
    const answer = await searchPage(rpc, inBlock, page, MAX_PAGE, count);
    found.push(...answer.txs);
    count = answer.count;
  }
  return found;
}

/** Undefined says little: the index may lag. */
export async function findInIndex(rpc: Rpc, hash: string): Promise<IndexedTx | undefined> {
  return (await searchPage(rpc, `tx.hash='${hash}'`, 1, 1, 0)).txs[0];
}

/** Those of the transactions that this block holds. It needs no index. */
export async function findInBlock(rpc: Rpc, height: number, hashes: readonly string[]): Promise<IndexedTx[]> {
  const params = { height: String(height) };
  const otherBlock = (given: string): Fault | undefined =>
    given === params.height ? undefined : new Fault("broken", `it gave block ${given} for ${height}`);
  const { block } = await rpc.read("block", params, (answer) => otherBlock(answer.block.header.height));
  const txs = block.data.txs ?? [];
  const indexes = [...txs.keys()].filter((index) => hashes.includes(hashOf(fromBase64(txs[index]))));
  if (indexes.length === 0) return [];
  const { txs_results } = await rpc.read("block_results", params, (answer) =>
    answer.txs_results?.length === txs.length
      ? otherBlock(answer.height)
      : new Fault("broken", `its results of block ${height} are incomplete`),
  );
  return indexes.map((index) =>
    indexedTx({ ...params, index, tx: txs[index], tx_result: txs_results![index] }),
  );
}
