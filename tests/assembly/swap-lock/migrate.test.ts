import stored from "../../fixtures/board/swap-lock-state-v1.json";
import { builtWasm } from "../../support/wasm";
import { COINS, HASH, newLocks, SECRET, sha256 } from "./locks";

test("state of format 1 migrates with its locks, and the open ones still pay", async () => {
  const locks = await newLocks();
  const { chain, sender, recipient, address, token } = locks;
  await chain.loadStorage(address, stored);
  await chain.mint(address, [COINS]);
  await chain.execute(sender, token, { transfer: { recipient: address, amount: "700" } });
  await chain.migrate(sender, address, locks.codeId, {});

  const id = (asset, hash = HASH) => sha256(`${sender} ${asset} ${hash}`);
  expect(await locks.find(id("native_token uusd"))).toMatchObject({ state: "redeemed", secret: SECRET });
  expect(await locks.find(id("native_token uusd", sha256("lapsed")))).toMatchObject({ state: "refunded" });
  expect(await locks.find(id("native_token ubtc"))).toMatchObject({
    state: "open",
    reference: "ab".repeat(32),
  });
  await locks.redeem(id("native_token ubtc"));
  await chain.advanceTime(100);
  await locks.refund(id(`token ${token}`));
  expect([await locks.coins(recipient), await locks.tokens(sender)]).toEqual([700, 1000]);
});

test("a migration leaves a mark that clearing the admin does not remove", async () => {
  const { chain, sender, address, codeId, query } = await newLocks();
  expect((await query({ status: {} })).migrated).toBe(false);
  await chain.migrate(sender, address, codeId, {});
  await chain.clearAdmin(sender, address);
  expect((await query({ status: {} })).migrated).toBe(true);
});

test("it does not adopt another contract's state", async () => {
  const { chain, sender, codeId } = await newLocks();
  const other = await chain.upload(sender, builtWasm("order_board"));
  const market = { trade_pair: "A/B", deposit: COINS };
  const board = await chain.instantiate(sender, other.codeId, market, "board", "auto", { admin: sender });
  await expect(chain.migrate(sender, board.contractAddress, codeId, {})).rejects.toThrow(
    "not to limitbook:swap-lock",
  );
});
