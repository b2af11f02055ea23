import { createHash } from "node:crypto";
import { Chain } from "../../../host/chain";
import { builtWasm, cw20BaseWasm } from "../../support/wasm";

export const sha256 = (data) => createHash("sha256").update(data).digest("hex");
export const SECRET = "5e".repeat(31) + "c7";
export const HASH = sha256(Buffer.from(SECRET, "hex"));
export const COINS = { denom: "ubtc", amount: "700" };
export const SECOND = 1_000_000_000n;

export const attribute = (result, name) =>
  result.events
    .flatMap(({ type, attributes }) => (type === "wasm" ? attributes : []))
    .findLast(({ key }) => key === name).value;

/** A lock contract, and a sender with 1,000 each of two coins and a token. */
export async function newLocks() {
  const chain = new Chain();
  const [sender, recipient, stranger] = ["sender", "recipient", "stranger"].map((name) =>
    chain.address(name),
  );
  for (const denom of ["ubtc", "uusd"]) {
    for (const account of [sender, stranger]) await chain.mint(account, [{ denom, amount: "1000" }]);
  }
  const { codeId } = await chain.upload(sender, builtWasm("swap_lock"));
  const { contractAddress: address } = await chain.instantiate(sender, codeId, {}, "locks", "auto", {
    admin: sender,
  });
  const tokenCode = await chain.upload(sender, cw20BaseWasm());
  const tokenInfo = {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances: [{ address: sender, amount: "1000" }],
  };
  const { contractAddress: token } = await chain.instantiate(sender, tokenCode.codeId, tokenInfo, "token");

  const query = (msg) => chain.queryContractSmart(address, msg);
  const now = async () => BigInt((await query({ status: {} })).time);
  const deadline = (await now()) + 100n * SECOND;
  const locking = (fields = {}) => ({
    lock: { recipient, hash: HASH, deadline: String(deadline), ...fields },
  });
  const hook = (msg) => Buffer.from(JSON.stringify(msg)).toString("base64");
  return {
    ...{ chain, sender, recipient, stranger, codeId, address, token, deadline, query, now, locking, hook },
    lock: (fields = {}, funds = [COINS], from = sender) =>
      chain.execute(from, address, locking(fields), "auto", "", funds),
    lockTokens: (fields = {}) =>
      chain.execute(sender, token, {
        send: { contract: address, amount: "700", msg: hook(locking(fields)) },
      }),
    redeem: (id, secret = SECRET, funds = []) =>
      chain.execute(stranger, address, { redeem: { id, secret } }, "auto", "", funds),
    refund: (id, funds = []) => chain.execute(stranger, address, { refund: { id } }, "auto", "", funds),
    find: async (id) => (await query({ lock: { id } })).lock,
    coins: async (account) => Number((await chain.getBalance(account, "ubtc")).amount),
    tokens: async (account) =>
      Number((await chain.queryContractSmart(token, { balance: { address: account } })).balance),
  };
}
