// What a block tells those who have subscribed.
import { type Condition, holds } from "../../chain/blocks/search";
import type { NodeBlock, NodeTx } from "../chain-view";
import { blockJson, NO_HASH, resultJson } from "../comet";
import type { Fields } from "../proto/decode";
import type { Services } from "../services";

export interface ChainEvent {
  /** Every value under each `type.key`. */
  readonly tags: Readonly<Record<string, string[]>>;
  data(): Fields;
}

/** Unlike in a search, each condition may be met by another of a transaction's events. */
export const matches = ({ tags }: ChainEvent, conditions: readonly Condition[]): boolean =>
  conditions.every(
    (condition) =>
      Object.hasOwn(tags, condition.key) && tags[condition.key].some((value) => holds(condition, value)),
  );

/** Within an event, Go leaves out what is empty. */
const withoutEmpty = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value && value.length !== 0));

export function txEvent(tx: NodeTx): ChainEvent {
  const tags: Record<string, string[]> = {
    "tm.event": ["Tx"],
    "tx.hash": [tx.hash],
    "tx.height": [String(tx.height)],
  };
  for (const { type, attributes } of tx.events) {
    for (const { key, value } of attributes) (tags[`${type}.${key}`] ??= []).push(value);
  }
  const data = (): Fields => {
    const fields = {
      height: String(tx.height),
      index: tx.txIndex,
      tx: Buffer.from(tx.tx),
      result: withoutEmpty(resultJson(tx)),
    };
    return { type: "tendermint/event/Tx", value: { TxResult: withoutEmpty(fields) } };
  };
  return { tags, data };
}

export function blockEvents({ view, ledger }: Services, block: NodeBlock): ChainEvent[] {
  const json = (): Fields => blockJson(view, ledger.chainId, block, "rpc");
  const results = (): Fields => ({
    ...withoutEmpty({ tx_results: block.txs.map((tx) => withoutEmpty(resultJson(tx))) }),
    events: [],
    validator_updates: [],
    app_hash: NO_HASH,
  });
  const event = (name: string, value: () => Fields): ChainEvent => ({
    tags: { "tm.event": [name] },
    data: () => ({ type: `tendermint/event/${name}`, value: value() }),
  });
  return [
    event("NewBlock", () => ({ ...json(), result_finalize_block: results() })),
    event("NewBlockHeader", () => ({ header: json().block.header })),
    ...block.txs.map(txEvent),
  ];
}
