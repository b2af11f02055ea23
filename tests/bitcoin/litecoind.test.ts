// What only the node with Core's ancestry can show: a restart, MWEB, and no replacement.
import { addressOf } from "../../host/swap/bitcoin/address";
import { Miner } from "../host/swap/bitcoin/miner";
import { AMOUNT, feeIn, newSwap } from "../host/swap/bitcoin/parties";
import { startNode } from "./nodes";

let node;
afterEach(() => node.stop());

async function minerWith(changed = undefined) {
  node = await startNode("litecoind", changed);
  return Miner.on(node.settings);
}
const without = (pattern) => (args) => args.filter((arg) => !pattern.test(arg));

test("a node comes back with a new cookie and an empty mempool, and gets the funding again", async () => {
  const miner = await minerWith((args) => [...args, "-persistmempool=0"]);
  const { payer, states } = await newSwap(miner);
  await payer.leg.lock(0);
  const sent = await miner.call("getrawmempool");
  await node.stop("SIGTERM");
  await expect(payer.leg.lock(0)).rejects.toThrow("a node has a cookie only while it runs");
  await node.start();
  expect(await miner.call("getrawmempool")).toEqual([]);
  await payer.leg.lock(0);
  expect(await miner.call("getrawmempool")).toEqual(sent);
  await miner.mine();
  expect(await states()).toEqual(["open", "open"]);
});

test("a node that replaces nothing, as by default, keeps the first version", async () => {
  const miner = await minerWith(without(/mempoolreplacement/));
  const { payer, states } = await newSwap(miner);
  await payer.leg.lock(0);
  await miner.mineEmpty();
  expect(await payer.leg.lock(0)).toMatch(
    /^could not raise the fee of the funding: .*start litecoind with -mempoolreplacement=1$/,
  );
  expect(await payer.leg.lock(0)).toBeUndefined();
  await miner.mine();
  expect(await states()).toEqual(["open", "open"]);
});

test("with MWEB active, a lock that is paid out of it is final once it can be spent", async () => {
  const miner = await minerWith(without(/vbparams|disablewallet/));
  const { payer, payee, lock, secret, states } = await newSwap(miner);
  await miner.call("createwallet", "stranger");
  const wallet = await miner.call("getnewaddress");
  const generate = (count) => miner.call("generatetoaddress", count, wallet);
  const sendTo = (address, coins) => miner.call("sendtoaddress", address, coins);
  const intoMweb = async (coins) => sendTo(await miner.call("getnewaddress", "", "mweb"), coins);
  await generate(431 - (await miner.call("getblockcount")));
  await intoMweb(100);
  await generate(1);
  const coins = await miner.call("listunspent");
  const plain = coins.filter(({ txid, address }) => txid && !address.startsWith("tmweb"));
  await miner.call(
    "lockunspent",
    false,
    plain.map(({ txid, vout }) => ({ txid, vout })),
  );
  await sendTo(addressOf(lock.output, miner.network), 0.1);
  await generate(5);
  expect(await payee.leg.inspect()).toMatchObject({
    state: "open",
    isFinal: false,
    detail: "5 of 6 confirmations",
  });
  await generate(1);
  await intoMweb(1);
  const amount = AMOUNT - feeIn(await payee.leg.redeem(secret, 0));
  expect(await payer.leg.findSecret()).toBe(secret);
  await generate(1);
  expect([await states(), (await payee.leg.inspect()).payout.amount]).toEqual([
    ["absent", "redeemed"],
    String(amount),
  ]);
});
