// What the commands do and say when a swap with Bitcoin does not go straight, on the mock of Core.
import { addressOf } from "../../../../host/swap/bitcoin/address";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import { launch, limitbook } from "../../board/command";
import { rpcError, startCore } from "./core-mock";
import { BTC, FUNDS, kill, openMarket } from "./market";

const [OLD, NEW] = ["11", "22"].map((byte) => addressOf(`0020${byte.repeat(32)}`, NETWORKS.regtest));

let core, market, miner;
async function open(payer, network = "regtest") {
  core = await startCore(network);
  market = await openMarket("mock", core, payer, "coins");
  ({ miner } = market);
}
afterEach(() => market.close());

const keyOf = (role) => ["--mnemonic-file", market.pathOf(`${role}.key`)];
const recoverArgs = (role) => ["recover", market.pathOf(`${role}.record.json`), ...keyOf(role)];
const recover = (role, ...flags) => limitbook("atomic-swap", ...recoverArgs(role), ...flags);
const status = async (role) =>
  (await limitbook("atomic-swap", "status", market.pathOf(`${role}.record.json`))).stdout;
const mineFundings = async () =>
  miner.mineBlock((await miner.waiting()).filter(({ outputs }) => outputs.length === 2));

/** The taker pays bitcoin. It leaves the maker stopped, with its redeem in the mempool. */
async function untilMakersRedeem(bitcoin) {
  await open("taker");
  const [maker, taker] = [market.start("maker", { bitcoin }), market.start("taker")];
  await market.mining(maker.says(/sent the redeem/), mineFundings);
  await Promise.all([kill(maker), taker.ended]);
}

test("recover --to holds over the file in every later run, and each redeem names where it goes", async () => {
  const bitcoin = { payout_address: OLD };
  await untilMakersRedeem(bitcoin);
  expect((await recover("maker", "--to", "nonsense")).stderr).toContain('--to "nonsense" is not a standard');
  expect(
    (await recover("maker", "--pay-chain", market.pathOf("lux"), "--receive-chain", "x")).stderr,
  ).toContain("--receive-chain must be a URL");
  const renamed = core.settings.node.replace("127.0.0.1", "localhost");
  expect((await recover("maker", "--receive-chain", renamed)).stderr).toContain(
    "is for 127.0.0.1; give --cookie-file for the node on localhost",
  );
  const recovery = market.command(...recoverArgs("maker"), "--to", NEW.toUpperCase());
  await recovery.says(new RegExp(`sent the redeem \\w+ with a fee of \\d+sat, to ${NEW}`));
  await kill(recovery);
  expect(await status("maker")).toContain(`Bitcoin from this swap goes to ${NEW}.`);

  core.chain.mempool.clear();
  await miner.mineEmpty();
  const maker = market.start("maker", { bitcoin });
  await maker.says(/sent the redeem/);
  expect(await market.mining(maker.ended)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(
      `goes to ${NEW}, as recover --to has set, and not to payout_address ${OLD}`,
    ),
  });
  const paid = BigInt(market.recordOf("maker").payout.amount);
  expect([await miner.balanceOf(OLD), await miner.balanceOf(NEW)]).toEqual([0n, paid]);
  expect((await recover("maker", "--to", OLD)).stderr).toContain("--to had no effect");
});

test("a redeem that max_fee_rate holds back names the way out, and status follows the deposit", async () => {
  await untilMakersRedeem({ max_fee_rate: "40" });
  core.chain.mempool.clear();
  core.chain.leastRate = 50_000n;
  expect(await status("maker")).toMatch(
    /Warning: .* 50 sat\/vB, more than half of max_fee_rate.*--max-fee-rate/,
  );
  const held = market.command(...recoverArgs("maker"));
  await held.says(/the redeem needs a fee of 7600sat, .* --max-fee-rate none/);
  await kill(held);
  expect((await recover("maker", "--max-fee-rate", "0")).stderr).toContain("--max-fee-rate must be from 1");
  expect(await market.mining(recover("maker", "--max-fee-rate", "none"))).toMatchObject({ code: 0 });

  expect(await status("maker")).toContain("Next: you have been paid; the maker command or takeorder");
  const owner = market.addresses.maker.lux;
  await market.run(
    "takeorderfrommarket",
    "LUX/BTC",
    owner,
    "--refund-mnemonic-file",
    market.pathOf("maker.key"),
  );
  expect(await status("maker")).toContain("Next: nothing: you have been paid, and the deposit is back.");
});

test("a changed file is in the record before anything is sent by it", async () => {
  await untilMakersRedeem({ payout_address: OLD, max_fee_rate: "40" });
  core.methods.sendrawtransaction = () => {
    throw rpcError(-26, "too-long-mempool-chain");
  };
  core.chain.mempool.clear();
  await market.start("maker", { bitcoin: { payout_address: NEW } }).says(/trying again/);
  const { payout_address, max_fee_rate } = market.recordOf("maker").settings.taker;
  expect([payout_address, max_fee_rate]).toEqual([NEW, undefined]);
});

test.each([
  ["maker", "taker", "not locking", "holding"],
  ["taker", "maker", "not revealing the secret", "locking"],
])(
  "a %s risks nothing while fees are near its cap, and goes on when they fall",
  async (role, payer, words, stage) => {
    await open(payer);
    const [capped, other] = [market.start(role, { bitcoin: { max_fee_rate: "40" } }), market.start(payer)];
    await other.says(/sent the funding/);
    core.estimate = 21_000n;
    await miner.mine(2);
    await capped.says(new RegExp(`warning: ${words}, because .* 21 sat/vB, more than half of max_fee_rate`));
    expect(await market.statusOf(role)).toMatchObject({ stage, next: expect.stringContaining(words) });
    core.estimate = 20_000n;
    expect(await market.mining(Promise.all([capped.ended, other.ended]))).toMatchObject([
      { code: 0 },
      { code: 0 },
    ]);
  },
);

test("a cancellation is called that, and its cost is in the result", async () => {
  await open("taker", "litecoin-regtest");
  const [maker, taker] = [market.start("maker"), market.start("taker")];
  await taker.says(/sent the funding/);
  await kill(maker);
  const { sendrawtransaction } = core.methods;
  core.methods.sendrawtransaction = () => {
    throw rpcError(-26, "txn-mempool-conflict");
  };
  const { terms } = market.recordOf("taker");
  await market.pass(terms.maker.lock_before);
  await taker.says(/trying again: .* start litecoind with -mempoolreplacement=1/);
  await market.pass(terms.maker.deadline);
  await taker.says(/warning: the cancellation on litecoin-regtest keeps failing/);
  expect(await status("taker")).toMatch(
    /Next: the taker command cancels your funding\.\nWarning: the last try to send the cancellation failed: .*mempoolreplacement/,
  );

  core.methods.sendrawtransaction = sendrawtransaction;
  await taker.says(/sent the cancellation/);
  const { code, stderr } = await market.mining(taker.ended);
  const fee = FUNDS - (await market.holdingsOf("taker")).btc;
  const [{ txid }] = core.chain.blocks.flatMap(({ transactions }) => transactions.slice(1)).slice(-1);
  const cost = `For a fee of ${fee}litoshi on litecoin-regtest, transaction ${txid} returned its coins to ${market.addresses.taker.btc}`;
  const last = `no swap: your funding got into no block, and was cancelled. ${cost}; to try again, give --again`;
  expect([code, stderr]).toEqual([1, expect.stringContaining(last)]);
  expect((await market.start("taker").ended).stderr).toBe(`limitbook: ${last}\n`);
  expect(await status("taker")).toContain(cost);
  expect((await recover("taker")).stdout).toContain(cost);
});

test("status tells of a cancellation that a recovery has sent, and not of a lock", async () => {
  await open("taker");
  const [maker, taker] = [market.start("maker"), market.start("taker")];
  await taker.says(/sent the funding/);
  await Promise.all([kill(maker), kill(taker)]);
  const recovery = launch(["atomic-swap", ...recoverArgs("taker"), "--to", NEW]);
  await recovery.says(/sent the cancellation/);
  await kill(recovery);
  const text = await status("taker");
  expect(text).toMatch(
    /Next: your cancellation \w+ waits for a block, and returns the coins to the key's address/,
  );
  expect(text).not.toContain(NEW);
});

test("a taker whose maker never locked is led back to its swap, and told when its refund is due", async () => {
  await open("taker");
  const [maker, taker] = [market.start("maker"), market.start("taker")];
  await taker.says(/sent the funding/);
  await Promise.all([kill(maker), kill(taker)]);
  expect(await status("taker")).toContain("Start it again now: your funding is in no block");
  await miner.mine(2);

  const wrongKey = await limitbook("atomic-swap", "taker", market.pathOf("taker.json"), ...keyOf("maker"));
  const wrongAmount = await market.start("taker", { base: { decimals: 8 } }).ended;
  const advice = "is under way, and funds of yours may be locked. Run it with its own file and key";
  expect(wrongKey.stderr).toMatch(new RegExp(`the key is another. .*${advice}.* recover`));
  expect(wrongAmount.stderr).toMatch(new RegExp(`decimals has changed. .*${advice}.* recover`));

  const { terms } = market.recordOf("taker");
  await market.pass(terms.maker.deadline);
  expect(await status("taker")).toMatch(
    /Next: the maker did not lock in time;[^]*again after the median time/,
  );
  await market.pass(terms.taker.deadline);
  expect(await status("taker")).toMatch(/Next: the taker command takes back[^]*again now for the refund\./);
  const { stdout } = await market.mining(recover("taker"));
  const back = BigInt(market.recordOf("taker").payout.amount);
  expect([back < BTC, stdout]).toEqual([true, expect.stringContaining(`You have ${back}sat on`)]);
});

test("a maker tells what its refund brought, also once the order is open again", async () => {
  await open("maker");
  const maker = market.start("maker", { bitcoin: { payout_address: NEW } });
  expect((await market.start("taker", { base: { decimals: 5 } }).ended).stderr).toContain(
    "base.decimals is 5, but LUX (ulux) has 6",
  );
  const taker = market.start("taker");
  await maker.says(/sent the funding/);
  await kill(taker);
  await miner.mine(2);
  await market.pass(market.recordOf("maker").terms.maker.deadline);
  await market.mining(maker.says(/the order is open again/));
  const back = `${await miner.balanceOf(NEW)}sat on bitcoin-regtest`;
  const told = new RegExp(`${back} was refunded. After its fee, transaction \\w+ paid ${back} to ${NEW}`);
  expect(maker.output.stderr).toMatch(told);
  expect(await status("maker")).toMatch(told);
});
