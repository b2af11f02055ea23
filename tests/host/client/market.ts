import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Chain, LimitOrderClient, wasmFiles } from "../../../host";
import { createToken } from "../../../host/cli/test-market";
import { balanceOf } from "../../../host/client/asset";
import { formatUnits, parseUnits } from "../../../host/client/decimal";
import { ROOT } from "../../support/wasm";
import { withMethods } from "../keeper/rig";

const PLENTY = 10n ** 33n;

/** The kind and the decimals of a base, and of a quote. */
export const PAIRS = [
  ["coin", 6, "coin", 6],
  ["token", 18, "coin", 6],
  ["coin", 0, "token", 2],
  ["token", 2, "token", 18],
];

/** A book with a maker and a taker who have plenty. Its helpers take whole coins, and give smallest units. */
export async function openMarket(
  [baseKind, baseDecimals, quoteKind, quoteDecimals] = PAIRS[0],
  { isFirstRelease = false, minOrderSizes = [] } = {},
) {
  const chain = new Chain();
  const holders = ["maker", "taker"].map((name) => chain.address(name));
  async function create(kind, denom, decimals) {
    if (kind === "token") {
      return {
        token: await createToken(chain, holders[0], { symbol: "TEST", decimals, holders, units: PLENTY }),
      };
    }
    for (const holder of holders) await chain.mint(holder, [{ denom, amount: `${PLENTY}` }]);
    return { denom };
  }
  const base = await create(baseKind, "uatom", baseDecimals);
  const quote = await create(quoteKind, "uusd", quoteDecimals);
  const upload = async (file) => (await chain.upload(holders[0], readFileSync(file))).codeId;
  const codeId = await upload(
    isFirstRelease ? join(ROOT, "tests/fixtures/release-0.1.0/limit_order.wasm") : wasmFiles.limitOrder,
  );
  const maker = await LimitOrderClient.deploy(chain, holders[0], {
    codeId,
    admin: holders[0],
    minOrderSizes,
  });
  const atoms = (coins) => parseUnits(`${coins}`, baseDecimals, "base");
  const usd = (coins) => parseUnits(`${coins}`, quoteDecimals, "quote");
  const price = (coins) => formatUnits(parseUnits(`${coins}`, quoteDecimals + 6, "price"), baseDecimals + 6);
  const order =
    (side) =>
    (quantity, at, options = {}) => ({
      side,
      base,
      quote,
      quantity: atoms(quantity),
      price: price(at),
      ...options,
    });
  const wallet = ({ sender }) => Promise.all([base, quote].map((info) => balanceOf(chain, sender, info)));

  return {
    ...{ chain, base, quote, maker, atoms, usd, price, wallet },
    taker: maker.withSender(holders[1]),
    buy: order("buy"),
    sell: order("sell"),
    migrate: async () => chain.migrate(holders[0], maker.address, await upload(wasmFiles.limitOrder), {}),
    /** A client whose first transaction lands just after `rival` has run. */
    racing({ sender }, rival) {
      let pending = rival;
      async function executeMultiple(...args) {
        const first = pending;
        pending = undefined;
        await first?.();
        return chain.executeMultiple(...args);
      }
      return new LimitOrderClient(withMethods(chain, { executeMultiple }), maker.address, sender);
    },
    /** A new account that holds exactly this. */
    async holding(info, amount) {
      const address = chain.address(`holder of ${amount}`);
      if ("denom" in info) await chain.mint(address, [{ ...info, amount: `${amount}` }]);
      else await chain.execute(holders[0], info.token, { mint: { recipient: address, amount: `${amount}` } });
      return maker.withSender(address);
    },
    /** By how much the client's wallet changes, as [base, quote]. */
    async change(client, action) {
      const before = await wallet(client);
      await action();
      return (await wallet(client)).map((after, index) => after - before[index]);
    },
  };
}
