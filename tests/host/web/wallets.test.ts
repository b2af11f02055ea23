// What a wallet may do with a transaction, and what it may not.
import { Secp256k1HdWallet } from "@cosmjs/amino";
import { AuthInfo, TxBody } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { cancelling, depositing, withdrawing } from "../../../host/web/page/core/deeds";
import { Declined } from "../../../host/web/page/core/words";
import { always, isBroadcast } from "../../support/gateway";
import { cli, ending, gateway, limit, ordersOf, prepare, ui } from "./trading";
import { stagesOf } from "./ui";

test("the wallet is not asked twice when another transaction lands during its prompt", async () => {
  let [prompts, other] = [0, undefined];
  const { feeCoin } = await ui.ask("setup");
  async function wrap(signer) {
    other = await ui.newTrader({ wrap: () => signer });
    async function signDirect(...args) {
      if (++prompts === 1) await stagesOf(await other.prepare(depositing(feeCoin, 1n)));
      return signer.signDirect(...args);
    }
    return { ...signer, signDirect };
  }
  const { error } = await ending(prepare(await ui.newTrader({ wrap }), limit("buy", 1n, "1")));
  expect([error.message, prompts, await ordersOf(other)]).toEqual([
    expect.stringContaining("came first"),
    1,
    [],
  ]);
});

test("a node's refusal in a wallet's words is not taken for the user's", async () => {
  const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), limit("buy", 1n, "1"));
  const result = { code: 4, codespace: "sdk", log: "transaction rejected" };
  gateway.use(always(isBroadcast, ({ id }) => ({ jsonrpc: "2.0", id, result })));
  const { error } = await ending(prepared);
  expect([error.message, error instanceof Declined]).toEqual([expect.stringContaining(result.log), false]);
});

test("what a wallet has signed with another sequence is not sent", async () => {
  const wrap = (signer) => ({
    ...signer,
    signDirect(address, document) {
      const info = AuthInfo.decode(document.authInfoBytes);
      info.signerInfos[0].sequence++;
      return signer.signDirect(address, { ...document, authInfoBytes: AuthInfo.encode(info).finish() });
    },
  });
  const { error } = await ending(
    prepare(await ui.newTrader({ wrap, rpc: gateway.url }), limit("buy", 1n, "1")),
  );
  expect([error.message, gateway.broadcasts()]).toEqual([
    expect.stringContaining("other than what you reviewed"),
    [],
  ]);
});

test("a declined order can be confirmed again, and one that was sent says so", async () => {
  let prompts = 0;
  const wrap = (signer) => ({
    ...signer,
    signDirect: (...args) =>
      ++prompts === 1 ? Promise.reject(new Error("Request rejected")) : signer.signDirect(...args),
  });
  await cli.text("sell 1 ATOM at 10 USD");
  const prepared = await prepare(await ui.newTrader({ wrap }), limit("buy", 1n, "10"));
  expect([await ending(prepared), await ending(prepared), await ending(prepared), prompts]).toMatchObject([
    { stage: "failed", error: expect.any(Declined) },
    { stage: "done", words: "Bought 1 ATOM for 10 USD." },
    { stage: "failed", error: expect.stringContaining("sent already") },
    2,
  ]);
});

test("what a wallet has changed in the messages is not sent", async () => {
  const wrap = (signer) => ({
    ...signer,
    signDirect(address, document) {
      const body = TxBody.decode(document.bodyBytes);
      const bodyBytes = TxBody.encode({ ...body, messages: [...body.messages, ...body.messages] }).finish();
      return signer.signDirect(address, { ...document, bodyBytes });
    },
  });
  const { error } = await ending(
    prepare(await ui.newTrader({ wrap, rpc: gateway.url }), limit("buy", 1n, "1")),
  );
  expect([error.message, gateway.broadcasts()]).toEqual([
    expect.stringContaining("other than what you reviewed"),
    [],
  ]);
});

test("a wallet that signs only amino can deposit, trade from that, reprice, cancel and withdraw", async () => {
  const trader = await ui.newTrader({ wrap: () => Secp256k1HdWallet.generate(12, { prefix: "wasm" }) });
  const { feeCoin } = await ui.ask("setup");
  const say = async (prepared) => (await ending(prepared)).words;
  expect(await say(trader.prepare(depositing(feeCoin, 50_000_000n)))).toBe("Deposited 50 USD.");
  const before = Date.now();
  await say(prepare(trader, limit("buy", 2n, "9", { useBalance: true, expiry: "1h" })));
  await say(prepare(trader, limit("buy", 1n, "8", { useBalance: true })));
  const [second, first] = (await ordersOf(trader)).map(({ order }) => order);
  const expiresMs = Number(first.expires.timeNanos / 1_000_000n) - 3_600_000;
  expect([expiresMs >= before, expiresMs <= Date.now() + 100]).toEqual([true, true]);
  await cli.text("sell 1 ATOM at 9.5 USD");
  expect(
    await say(prepare(trader, { kind: "reprice", orderId: first.id, price: "9.5", postOnly: false })),
  ).toBe(`Bought 1 ATOM for 9.5 USD. Order ${first.id} has its new price.`);
  expect(cancelling([first.id, second.id], await ordersOf(trader)).figures).toEqual([
    { label: "ATOM/USD", value: "2 orders" },
    { label: "USD back to your deposit", value: "17.5 USD" },
  ]);
  const cancelAll = await trader.prepare(cancelling([first.id, second.id]));
  await cli.text("sell 1 ATOM at 9.5 USD");
  expect(await say(cancelAll)).toBe("Cancelled 1 order. 1 order had closed already.");
  expect(await say(trader.prepare(withdrawing(feeCoin, 31_000_000n, 31_000_000n)))).toBe("Withdrew 31 USD.");
});
