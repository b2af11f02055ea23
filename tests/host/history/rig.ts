import { History } from "../../../host/history";
import { openMarket } from "../client/market";

const READS = [
  "getChainId",
  "getHeight",
  "getBlock",
  "getTx",
  "searchTx",
  "queryContractSmart",
  "queryContractRaw",
];

/** The chain as a node would show it. Tests set what its index lacks, and below which block it has pruned. */
export function asNode(chain) {
  const node = {
    ...Object.fromEntries(READS.map((name) => [name, (...args) => chain[name](...args)])),
    queries: [],
    indexed: () => true,
    lowestBlock: 1,
    async searchTx(query) {
      node.queries.push(query);
      return (await chain.searchTx(query)).filter(node.indexed);
    },
    async getBlock(height) {
      if (height < node.lowestBlock)
        throw new Error(`height ${height} is not available, lowest height is ${node.lowestBlock}`);
      return chain.getBlock(height);
    },
  };
  return node;
}

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((history) => history.close())));

export async function openHistory(chain, contract, options = {}) {
  opened.push(await History.open({ chain, contract, ...options }));
  return opened.at(-1);
}

/** A market, a node that shows it, and a history that reads from that node. */
export async function indexedMarket(kinds = undefined, options = undefined) {
  const market = await openMarket(kinds, options);
  const { chain, maker, taker, base, quote, sell, buy } = market;
  const node = asNode(chain);
  const history = await openHistory(node, maker.address);
  return {
    ...market,
    ...{ node, history, pair: { base, quote }, turned: { base: quote, quote: base } },
    catchUp: () => history.catchUp({ waitMs: 0 }),
    /** The taker buys all of a new order. */
    async trade(quantity, price) {
      await maker.placeOrder(sell(quantity, price));
      return taker.placeOrder(buy(quantity, price));
    },
  };
}

export const ratio = ({ paid, bought }) => Number(paid) / Number(bought);

export const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${item}` : item)));

/** All that a history holds. */
export const contentsOf = (history) =>
  plain({
    trades: [...history.allTrades()],
    orders: history.orders({ limit: 1e9 }).items,
    pairs: history.pairs().map((pair) => ({
      ...pair,
      candles: [60_000, 86_400_000].map((intervalMs) => history.candles(pair, { intervalMs })),
    })),
  });

export async function textOf(lines) {
  let text = "";
  for await (const line of lines) text += line;
  return text;
}
