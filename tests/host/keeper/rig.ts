import { Chain } from "../../../host/chain";
import { createPool, createToken } from "../../../host/cli/test-market";
import { balanceOf, withAmount } from "../../../host/client/asset";
import { formatUnits } from "../../../host/client/decimal";
import { parseGasPrice } from "../../../host/client/gas-price";
import { LimitOrderClient } from "../../../host/client/limit-order-client";
import { Keeper } from "../../../host/keeper/keeper";
import { Pool } from "../../../host/keeper/pool";
import { createTestPool } from "./test-pool";

export const E6 = 10n ** 6n;
export const E18 = 10n ** 18n;
/** Of the 25 requests of a plan, the height, the gas price, and the account and height at signing take four. */
export const MOST_REQUESTS = 21;
const PLENTY = 10n ** 33n;

/** An order book, two coins and two tokens. The makers and the taker have plenty, and the keeper has nothing. */
export async function createRig(bookCode?: Uint8Array) {
  const chain = new Chain();
  const [maker, secondMaker, taker, keeper] = ["maker", "second", "taker", "keeper"].map((name) =>
    chain.address(name),
  );
  const holders = [maker, secondMaker, taker];
  const coins = ["afine", "uatom", "ugas", "uusd"].map((denom) => ({ denom, amount: `${PLENTY}` }));
  for (const holder of holders) await chain.mint(holder, coins);
  const token = async (symbol, decimals) => ({
    token: await createToken(chain, maker, { symbol, decimals, holders, units: PLENTY }),
  });
  const assets = {
    usd: { denom: "uusd" },
    atom: { denom: "uatom" },
    fineCoin: { denom: "afine" },
    token: await token("SIX", 6),
    fineToken: await token("EIGHTEEN", 18),
  };
  const codeId = bookCode && (await chain.upload(maker, bookCode, "auto")).codeId;
  const book = await LimitOrderClient.deploy(chain, maker, { codeId });
  const decimalsOf = (info) => (info.denom === "afine" || info.token === assets.fineToken.token ? 18 : 6);
  const start = await chain.snapshot();

  const give = (info, amount) =>
    "denom" in info
      ? chain.mint(keeper, [{ denom: info.denom, amount: `${amount}` }])
      : chain.execute(maker, info.token, { mint: { recipient: keeper, amount: `${amount}` } });

  /** A new pool on the untouched chain: Oraiswap's pair with a commission rate, or the test pool with a list of rules. */
  async function openMarket(otherReserve, assetReserve, kind?: string | string[]) {
    await chain.restore(start);
    const reserves = [otherReserve, assetReserve];
    const pool = new Pool(
      chain,
      Array.isArray(kind)
        ? await createTestPool(chain, maker, reserves, reserves.map(decimalsOf), kind)
        : await createPool(chain, maker, reserves, kind),
    );
    const [other, asset] = [otherReserve, assetReserve].map((reserve) =>
      "denom" in reserve ? { denom: reserve.denom } : { token: reserve.token },
    );
    const gasPrice = parseGasPrice("0.025uusd");
    const market = {
      chain,
      account: keeper,
      book,
      pool,
      asset,
      other,
      gasPrice,
      minProfit: 0n,
      maxFills: 50,
    };
    const events = [];
    return {
      market,
      pool,
      events,
      keeper: (changes = {}, isDryRun = false) =>
        new Keeper({ ...market, ...changes }, (event) => events.push(event), isDryRun),
      sell: (amount, price, owner = maker) =>
        book
          .withSender(owner)
          .submitOrder({ offer: withAmount(other, amount), ask: withAmount(asset, price) }),
      buy: (amount, price, owner = maker) =>
        book
          .withSender(owner)
          .submitOrder({ offer: withAmount(asset, price), ask: withAmount(other, amount) }),
      /** As `sell` and `buy`, by `place_order`. The price for one unit is cut to 21 decimals. */
      place: (side, quantity, price, owner = maker) =>
        book.withSender(owner).placeOrder({
          side,
          base: other,
          quote: asset,
          quantity,
          price: formatUnits((price * 10n ** 21n) / quantity, 21),
          execution: "rest",
        }),
      async movePool(offer) {
        await chain.executeMultiple(taker, [
          pool.swap(await pool.quote(offer), (await pool.quote(offer)).returned / 2n),
        ]);
      },
    };
  }

  const balance = (info) => balanceOf(chain, keeper, info);

  /** The requests that `act` would make of a node before it signs. CosmJS reads the account before a simulation. */
  async function requestsOf(act) {
    const weights = { queryContractSmart: 1, queryContractRaw: 1, getBalance: 1, simulate: 2 };
    const spies = Object.entries(weights).map(([name, weight]) => [jest.spyOn(chain, name), weight]);
    try {
      await act();
      return spies.reduce((sum, [spy, weight]) => sum + spy.mock.calls.length * weight, 0);
    } finally {
      for (const [spy] of spies) spy.mockRestore();
    }
  }

  return { chain, book, assets, maker, secondMaker, taker, keeper, give, balance, openMarket, requestsOf };
}

/** The chain with some of its methods replaced. */
export const withMethods = (chain, methods) =>
  new Proxy(chain, { get: (target, name) => methods[name] ?? target[name].bind(target) });
