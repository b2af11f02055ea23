// The lock's script, as real nodes run it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fromHex } from "@cosmjs/encoding";
import { signed } from "../../host/swap/bitcoin/transaction";
import { decode, Miner } from "../host/swap/bitcoin/miner";
import { AMOUNT, newSwap, START } from "../host/swap/bitcoin/parties";
import { scratch } from "../support/scratch";
import { NODES, startNode } from "./nodes";

describe.each(NODES)("on %s", (kind) => {
  let node, miner;
  beforeAll(async () => {
    node = await startNode(kind);
    miner = await Miner.on(node.settings, START);
  });
  afterAll(() => node.stop());
  const send = (hex) => miner.call("sendrawtransaction", hex, 0);
  const SCRIPT_FAILS = /script-verify-flag|failed to validate input/;

  test("only the recipient with the secret redeems, and only the sender after the deadline refunds", async () => {
    const { payer, payee, secret, deadline, locked, redeemOf, refundOf } = await newSwap(miner);
    const coin = await locked();
    await expect(send(redeemOf(coin, 2_000n, "00".repeat(32)))).rejects.toThrow(SCRIPT_FAILS);
    await expect(send(redeemOf(coin, 2_000n, secret, payer))).rejects.toThrow(SCRIPT_FAILS);
    await miner.reach(deadline);
    await expect(send(refundOf(coin, 2_000n))).rejects.toThrow(/non-final|not finalized/);
    await expect(send(refundOf(coin, 2_000n, deadline - 1))).rejects.toThrow(SCRIPT_FAILS);
    await expect(send(refundOf(coin, 2_000n, 1))).rejects.toThrow(SCRIPT_FAILS);
    await miner.reach(deadline + 1);
    await expect(send(refundOf(coin, 2_000n, deadline, payee))).rejects.toThrow(SCRIPT_FAILS);
    await send(refundOf(coin, 2_000n));
    await send(redeemOf(coin, 4_000n));
    await miner.mine();
    expect(await miner.balanceOf(payee.address)).toBe(AMOUNT - 4_000n);
  });

  test.each([31, 33])("a secret of %i bytes redeems nothing, though it has the hash", async (size) => {
    const { locked, redeemOf } = await newSwap(miner, { secret: "07".repeat(size) });
    await expect(send(redeemOf(await locked(), 2_000n))).rejects.toThrow(SCRIPT_FAILS);
  });

  test("a mined refund that chooses its branch with a secret of zeros is still a refund", async () => {
    const { payer, lock, secret, deadline, states, locked } = await newSwap(miner, {
      secret: "00".repeat(32),
    });
    const refund = { coins: [await locked()], items: [fromHex(secret), lock.script], lockTime: deadline };
    await miner.reach(deadline + 1);
    await miner.mineBlock([decode(signed({ ...refund, rest: payer.script }, 2_000n, payer.key))]);
    expect(await states()).toEqual(["refunded", "refunded"]);
  });

  test("a node on another network, and a wrong password, are refused", async () => {
    const { payer } = await newSwap(miner, { funds: [] });
    await expect((await payer.open({ bitcoin: "mainnet" })).clock()).rejects.toThrow(
      `is on ${node.settings.bitcoin}, not on mainnet`,
    );
    const password_file = join(scratch(), "password");
    writeFileSync(password_file, "wrong");
    const stranger = await payer.open({ cookie_file: undefined, user: "swap", password_file });
    await expect(stranger.clock()).rejects.toThrow("refuses the user and password (HTTP 401)");
  });
});
