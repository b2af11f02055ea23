import { Chain } from "../../../host/chain";
import { createPool, createToken } from "../../../host/cli/test-market";
import { balanceOf, withAmount } from "../../../host/client/asset";
import { parseGasPrice } from "../../../host/client/gas-price";
import { LimitOrderClient } from "../../../host/client/limit-order-client";
import { Keeper } from "../../../host/keeper/keeper";
import { Pool } from "../../../host/keeper/pool";

export const E6 = 10n ** 6n;
export const E18 = 10n ** 18n;
const PLENTY = 10n ** 33n;

/** An order book, two coins and two tokens. The makers and the taker have plenty, and the keeper has nothing. */
export async function createRig() {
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
  const book = await LimitOrderClient.deploy(chain, maker);
  const start = await chain.snapshot();

  const give = (info, amount) =>
    "denom" in info
      ? chain.mint(keeper, [{ denom: info.denom, amount: `${amount}` }])
      : chain.execute(maker, info.token, { mint: { recipient: keeper, amount: `${amount}` } });

  /** A new pool on the untouched chain. */
  async function openMarket(otherReserve, assetReserve, commissionRate?) {
    await chain.restore(start);
    const pool = new Pool(
      chain,
      await createPool(chain, maker, [otherReserve, assetReserve], commissionRate),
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
      async movePool(offer) {
        await chain.executeMultiple(taker, [
          pool.swap(await pool.quote(offer), (await pool.quote(offer)).returned / 2n),
        ]);
      },
    };
  }

  const balance = (info) => balanceOf(chain, keeper, info);
  return { chain, book, assets, maker, secondMaker, taker, keeper, give, balance, openMarket };
}

/** The chain with some of its methods replaced. */
export const withMethods = (chain, methods) =>
  new Proxy(chain, { get: (target, name) => methods[name] ?? target[name].bind(target) });
