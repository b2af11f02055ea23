// Many accounts place orders through a gateway with every fault at once. The chain's own record is the judge.
import { createHash } from "node:crypto";
import { LimitOrderClient } from "../../host";
import { connectNode, isUnconfirmed, isUnreachable } from "../../host/network";
import { CUT, forwardTo, isBroadcast, startGateway, txOf } from "../support/gateway";
import { runs } from "../support/random";
import { feeMarket, laggingNode, mempoolFull, noIndex, rateLimit } from "./faults";
import { FUNDS, GAS_PRICE, startNode } from "./node";

const { seed, numRuns: ORDERS } = runs(1_000);
const ACCOUNTS = 25;
/** The fee market moves between these, in thousandths of a stake. The clients are set to the first. */
const PRICES = [25, 100, 50, 200];

let node;
beforeAll(
  async () => (node = await startNode({ accounts: ACCOUNTS, config: { timeout_commit: '"250ms"' } })),
);
afterAll(() => node?.stop());

/** Each client has dice of its own for each fault, so the seed decides what its nth request meets. */
function newDice() {
  const [throws, hits] = [new Map(), {}];
  function chance(name, { client }, probability) {
    const key = `${seed} ${name} ${client}`;
    throws.set(key, (throws.get(key) ?? 0) + 1);
    const isHit =
      createHash("sha256")
        .update(`${key} ${throws.get(key)}`)
        .digest()
        .readUInt32BE() /
        2 ** 32 <
      probability;
    hits[name] = (hits[name] ?? 0) + Number(isHit);
    return isHit;
  }
  return { chance, hits };
}

function allFaults(chance, market) {
  const on = (name, probability, matches, fault) => (call, next) =>
    matches(call) && chance(name, call, probability) ? fault(call, next) : next(call);
  const any = () => true;
  const held = [];
  /** It arrives after its sender has sent it again, or has gone on to the next. */
  const late = (call, next) => {
    held.push(() => next(call));
    if (held.length > 3)
      held
        .shift()()
        .catch(() => {});
    return CUT;
  };
  return [
    rateLimit(15),
    on("request lost", 0.02, any, () => CUT),
    on("answer lost", 0.02, any, (call, next) => next(call).then(() => CUT)),
    on("error page", 0.02, any, (call, next) => next(call).then(() => ({ status: 502, body: "<html>" }))),
    on("mempool full", 0.1, isBroadcast, mempoolFull),
    on("broadcast unanswered", 0.08, isBroadcast, (call, next) => next(call).then(() => CUT)),
    on("broadcast dropped", 0.04, isBroadcast, () => ({ result: { code: 0 } })),
    on("broadcast late", 0.04, isBroadcast, late),
    on("broadcast doubled", 0.04, isBroadcast, (call, next) => next(call).then(() => next(call))),
    on("no index", 0.5, ({ method }) => method === "tx_search", noIndex),
    feeMarket(market),
    laggingNode((call) => (chance("lagging node", call, 0.1) ? 3 : 0)),
  ];
}

test(`${ORDERS} orders under all faults: none is lost, doubled or misreported`, async () => {
  const direct = await LimitOrderClient.deploy(node.accounts[0].client, node.accounts[0].address);
  const gateway = await startGateway(forwardTo(node.url));
  const [{ chance, hits }, market] = [newDice(), { thousandths: PRICES[0] }];
  gateway.use(...allFaults(chance, market));
  /** By order number, which is also what it offers. */
  const reported = new Map();
  const told = { unconfirmed: 0, notSent: 0 };
  let nextNumber = 1;

  /** As a careful bot would: it sends again only after it was told that nothing happened. */
  async function place(book, number) {
    const order = {
      offer: { denom: "uatom", amount: BigInt(number) },
      ask: { denom: "uusd", amount: 5_000n },
    };
    for (;;) {
      let outcome = await book.submitOrder(order).catch((error) => error);
      if (!(outcome instanceof Error))
        return { id: outcome.orderId, hash: outcome.transactionHash, height: outcome.height };
      told.unconfirmed += Number(isUnconfirmed(outcome));
      while (isUnconfirmed(outcome)) outcome = await outcome.settle().catch((error) => error);
      if (outcome?.hash) {
        const id = outcome.events
          .flatMap(({ attributes }) => attributes)
          .find(({ key }) => key === "order_id").value;
        return { id: Number(id), hash: outcome.hash, height: outcome.height };
      }
      if (outcome && !isUnreachable(outcome) && !/expired|timeout height/.test(outcome.message))
        throw outcome;
      told.notSent++;
    }
  }

  await Promise.all(
    node.accounts.map(async ({ mnemonic }, index) => {
      // Some give up early, so that they must settle later.
      const patience = index % 5 === 0 ? { confirmTimeoutMs: 0, retryTimeoutMs: 5_000 } : {};
      const url = `${gateway.url}/${index}`;
      const { client, address } = await connectNode({ url, mnemonic, gasPrice: GAS_PRICE, ...patience });
      const book = new LimitOrderClient(client, direct.address, address);
      for (let number; (number = nextNumber++) <= ORDERS;) {
        market.thousandths = PRICES[Math.floor((number * 8) / ORDERS) % PRICES.length];
        reported.set(number, { ...(await place(book, number)), owner: address });
      }
    }),
  );

  const { client } = node.accounts[0];
  const txs = await client.searchTx(`wasm._contract_address='${direct.address}'`);
  const txOfOrder = new Map(
    txs.map((tx) => [
      Number(tx.events.flatMap(({ attributes }) => attributes).find(({ key }) => key === "order_id")?.value),
      tx,
    ]),
  );
  const orders = await direct.orders();
  expect(orders).toHaveLength(ORDERS);
  const recorded = orders.map(({ id, owner, offer }) => {
    const { hash, height } = txOfOrder.get(id);
    return [Number(offer.amount), { id, owner, hash, height }];
  });
  expect(reported).toEqual(new Map(recorded));
  // Nor did any other transaction land, to fail and cost a fee.
  for (const [index, { address }] of node.accounts.entries()) {
    const own = orders.filter(({ owner }) => owner === address);
    expect((await client.getSequence(address)).sequence).toBe(own.length + (index === 0 ? 2 : 0));
    const escrow = own.reduce((sum, { offer }) => sum + offer.amount, 0n);
    expect(BigInt((await client.getBalance(address, "uatom")).amount)).toBe(BigInt(FUNDS) - escrow);
  }

  const met = {
    ...hits,
    429: gateway.calls.filter(({ status }) => status === 429).length,
    "signed again": gateway.distinctTxs() - ORDERS,
    "fee raised": gateway
      .broadcasts()
      .map(txOf)
      .filter(({ gas, units }) => units * 10n >= gas).length,
    unconfirmed: told.unconfirmed,
  };
  console.log(`seed ${seed}: ${gateway.calls.length} requests, ${told.notSent} certain failures`, met);
  expect(Object.entries(met).filter(([, count]) => count <= 0)).toEqual([]);
}, 1_800_000);
