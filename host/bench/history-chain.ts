// A chain that makes up a book's events when they are asked for, since running a million trades would take far longer than indexing them.
import { bech32 } from "bech32";
import type { Block } from "../chain";
import type { ChainReader, IndexedTx, TxEvent } from "../client/chain-client";

const FILLS_PER_ORDER = 5;
const LOT = 250_000;
const START_MS = Date.UTC(2030, 0, 1);
/** Every size covers the same day, so a longer history has more trades in each candle. */
const DURATION_MS = 86_400_000;

const addressOf = (number: number, bytes: number): string =>
  bech32.encode("wasm", bech32.toWords(Buffer.from(`${number}`.padStart(bytes, "0"))));

const ACCOUNTS = Array.from({ length: 100 }, (_, number) => addressOf(number, 20));

export const MADE_UP = {
  contract: addressOf(0, 32),
  account: ACCOUNTS[0],
  pair: { base: { denom: "uatom" }, quote: { denom: "uusd" } },
  day: { fromMs: START_MS, toMs: START_MS + DURATION_MS - 1 },
};

const eventOf = (type: string, attributes: Record<string, string | number>): TxEvent => ({
  type,
  attributes: Object.entries({ _contract_address: MADE_UP.contract, ...attributes }).map(([key, value]) => ({
    key,
    value: `${value}`,
  })),
});

/** A block has one transaction, which places an order and fills it in several parts. */
function* callsAt(height: number): Generator<TxEvent[]> {
  const sells = height % 2 === 0;
  const [maker, taker] = [height, 7 * height + 1].map((number) => ACCOUNTS[number % ACCOUNTS.length]);
  const order_id = height;
  const cents = 900 + ((order_id * 37) % 200);
  const amounts = (lots: number): string[] => {
    const both = [`${lots * LOT}uatom`, `${(lots * LOT * cents) / 100}uusd`];
    return sells ? both : both.reverse();
  };
  const [[offer_asset, ask_asset], [sold, paid]] = [amounts(FILLS_PER_ORDER), amounts(1)];
  const terms = { side: sells ? "sell" : "buy", price: cents / 100, quantity: FILLS_PER_ORDER * LOT };
  yield [
    eventOf("wasm", {
      action: "place_order",
      order_id,
      bidder_addr: maker,
      offer_asset,
      ask_asset,
      ...terms,
    }),
  ];
  for (let fill = 1; fill <= FILLS_PER_ORDER; fill++) {
    yield [
      eventOf("wasm", { action: "execute_order", order_id, executor_receive: sold, bidder_receive: paid }),
      eventOf("wasm-fill", {
        order_id,
        maker,
        taker,
        sold,
        paid,
        ...(fill === FILLS_PER_ORDER && { closed: "true" }),
      }),
    ];
  }
}

function transactionAt(height: number): IndexedTx {
  const hash = height.toString(16).toUpperCase().padStart(64, "0");
  const unread = { rawLog: "", tx: new Uint8Array(), msgResponses: [], gasUsed: 0n, gasWanted: 0n };
  return { height, txIndex: 0, hash, code: 0, events: [...callsAt(height)].flat(), ...unread };
}

/** It answers only what the index asks. `trades` is a multiple of 5. */
export function madeUpChain(trades: number): ChainReader {
  const tip = trades / FILLS_PER_ORDER;
  const reader: Partial<ChainReader> = {
    getChainId: async () => "made-up-1",
    getHeight: async () => tip,
    getBlock: async (height = tip): Promise<Block> => ({
      id: `${height}`,
      header: {
        ...{ version: { block: "11", app: "0" }, height, chainId: "made-up-1" },
        time: new Date(START_MS + Math.floor(((height - 1) * DURATION_MS) / tip)).toISOString(),
      },
      txs: [],
    }),
    queryContractSmart: async () => ({ last_order_id: tip, orders: [] }),
    searchTx: async () => [transactionAt(1)],
    async *searchTxNewestFirst(query) {
      const [bottom, top] = [/>=(\d+)/, /<=(\d+)/].map((bound) => Number(bound.exec(query)![1]));
      for (let height = top; height >= bottom; height--) yield transactionAt(height);
    },
  };
  return reader as ChainReader;
}
