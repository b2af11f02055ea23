import { Chain } from "../../../host/chain";
import { builtWasm } from "../../support/wasm";

export const DEPOSIT = { denom: "ulux", amount: "10000000" };
export const MARKET = { trade_pair: "LUX/BTC", deposit: DEPOSIT };

/** A LUX/BTC board, and a payer who can afford any number of deposits. */
export async function newBoard(chain = new Chain()) {
  const payer = chain.address("payer");
  await chain.mint(payer, [{ denom: "ulux", amount: "1000000000000000" }]);
  await chain.mint(payer, [{ denom: "uusd", amount: "1000000000000000" }]);
  const { codeId } = await chain.upload(payer, builtWasm("order_board"));
  const made = await chain.instantiate(payer, codeId, MARKET, "board", "auto", { admin: payer });
  const address = made.contractAddress;
  const query = (msg) => chain.queryContractSmart(address, msg);
  const placing = (owner, fields = {}) => ({
    place: {
      order_type: "sell",
      quantity: "2.0",
      price: "1.0",
      refund_address: chain.address(owner),
      ...fields,
    },
  });
  return {
    chain,
    payer,
    codeId,
    address,
    height: made.height,
    query,
    placing,
    place: (owner, fields = {}, funds = [DEPOSIT]) =>
      chain.execute(payer, address, placing(owner, fields), "auto", "", funds),
    take: (owner) => chain.execute(chain.address(owner), address, { take: {} }),
    order: async (owner) => (await query({ order: { owner: chain.address(owner) } })).order,
    balance: async (account) => BigInt((await chain.getBalance(account, "ulux")).amount),
    async side(order_type, limit = 100) {
      const orders = [];
      let start_after = null;
      do {
        const page = await query({ book: { order_type, limit, start_after } });
        orders.push(...page.orders);
        start_after = page.next;
      } while (start_after);
      return orders;
    },
  };
}

export const reported = (result) =>
  Object.fromEntries(
    result.events
      .find(({ type }) => type === "wasm")
      .attributes.filter(({ key }) => key !== "_contract_address" && key !== "msg_index")
      .map(({ key, value }) => [key, value]),
  );
