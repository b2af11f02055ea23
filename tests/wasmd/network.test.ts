// The command and a bot's client, through a gateway with one fault at a time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { LimitOrderClient, LimitOrderReader } from "../../host";
import { runProgram } from "../../host/cli/program";
import { openSession } from "../../host/cli/session";
import { createToken } from "../../host/cli/test-market";
import { connectNode, isUnconfirmed } from "../../host/network";
import { FILL_GAS } from "../../host/network/gas-limit";
import { keyOf } from "../../host/network/keys";
import { commandLine } from "../host/cli/command-line";
import { hashOf } from "../host/network/mock-node";
import { always, CUT, forwardTo, isBroadcast, startGateway, times, txOf } from "../support/gateway";
import { ethereumChain } from "./ethereum-chain";
import { feeMarket, laggingNode, mempoolFull, noIndex, rateLimit } from "./faults";
import { GAS_PRICE, QUICK_BLOCKS, startNode } from "./node";

const atom = (amount) => ({ denom: "uatom", amount });
const usd = (amount) => ({ denom: "uusd", amount });
/** More than a page of balances. */
const DENOMS = ["uatom", "uusd", "uosmo", ...Array.from({ length: 110 }, (_, index) => `coin${index}`)];

let node, gateway, cli, signed, book;
beforeAll(async () => {
  node = await startNode({ accounts: 5, denoms: DENOMS, config: QUICK_BLOCKS });
  gateway = await startGateway(forwardTo(node.url));
  cli = commandLine("--node", gateway.url);
  writeFileSync(join(cli.home, "key.txt"), node.accounts[1].mnemonic);
  signed = `--gas-price ${GAS_PRICE} --mnemonic-file ${join(cli.home, "key.txt")}`;
});
afterAll(() => node?.stop());
beforeEach(async () => {
  gateway.use();
  const { client, address } = node.accounts[0];
  book = await LimitOrderClient.deploy(client, address, { codeId: book && 1 });
});

const sell = (more = "") =>
  cli.run(`sell 10 uatom at 2 uusd ${signed} --contract ${book.address} --json ${more}`);
const pricesPaid = () =>
  gateway
    .broadcasts()
    .map(txOf)
    .map(({ gas, units }) => (units * 1000n) / gas);
const bookOf = (index) =>
  new LimitOrderClient(node.accounts[index].client, book.address, node.accounts[index].address);

async function bot(settings = {}) {
  const { mnemonic } = node.accounts[1];
  const { client, address } = await connectNode({
    url: gateway.url,
    mnemonic,
    gasPrice: GAS_PRICE,
    ...settings,
  });
  return { client, address, trader: new LimitOrderClient(client, book.address, address) };
}

async function withMinimumGasPrice(price, story) {
  await node.pause();
  await node.resume("--minimum-gas-prices", price);
  try {
    await story();
  } finally {
    await node.pause();
    await node.resume();
  }
}

describe("when the least gas price rises fourfold", () => {
  test("a fee market's price is read, and paid up to the cap", async () => {
    gateway.use(feeMarket({ thousandths: 100 }));
    expect(await sell()).toMatchObject({ code: 0 });
    expect(await sell("--max-gas-price 0.11stake")).toMatchObject({ code: 0 });
    expect((await sell("--max-gas-price 0.09stake")).stderr).toContain(
      "more for gas than the cap of 0.09stake",
    );
    expect(pricesPaid()).toEqual([125n, 110n, 90n]);
    expect(await book.orders()).toHaveLength(2);
  });

  test("a node's own minimum is read, or else learnt from its refusal", () =>
    withMinimumGasPrice("0.1stake", async () => {
      expect(await sell()).toMatchObject({ code: 0 });
      expect(pricesPaid()).toEqual([100n]);
      gateway.use(
        always(
          ({ params }) => params.path?.endsWith("/Config"),
          () => ({ status: 403, body: "" }),
        ),
      );
      expect(await sell()).toMatchObject({ code: 0 });
      expect([...new Set(pricesPaid())]).toEqual([25n, 100n]);
      expect(await book.orders()).toHaveLength(2);
    }));
});

test("behind a limit of 15 requests a second, 66 reads at once all get their answer", async () => {
  const { trader } = await bot({ retryTimeoutMs: 240_000 });
  gateway.use(rateLimit(15));
  expect(await Promise.all(Array.from({ length: 66 }, () => trader.lastOrderId()))).toEqual(
    Array(66).fill(0),
  );
  expect(gateway.calls.some(({ status }) => status === 429)).toBe(true);
});

test("to a full mempool the same bytes are sent again, and if it stays full that is the error", async () => {
  gateway.use(times(3, isBroadcast, mempoolFull));
  expect(await sell()).toMatchObject({ code: 0 });
  expect([gateway.broadcasts().length > 3, gateway.distinctTxs()]).toEqual([true, 1]);
  const { trader } = await bot({ retryTimeoutMs: 1_000 });
  gateway.use(always(isBroadcast, mempoolFull));
  await expect(trader.submitOrder({ offer: atom(1n), ask: usd(9n) })).rejects.toThrow(
    /mempool is full.*the transaction was not sent$/,
  );
  expect(await book.orders()).toHaveLength(1);
});

test("a node that goes away after a block does not hide that the transaction landed", async () => {
  const isAfterUpload = ({ params }) => gateway.broadcasts().length > 0 && params.path?.endsWith("/Simulate");
  gateway.use(always(isAfterUpload, () => ({ status: 403, body: "" })));
  const { stderr } = await cli.run(`deploy ${signed}`);
  const hash = hashOf(gateway.broadcasts()[0].params.tx);
  expect(stderr).toMatch(
    new RegExp(`transaction ${hash} succeeded in block \\d+, but the command could not finish`),
  );
});

test("an order whose fate cannot be read is unconfirmed, with its hash, and is then settled", async () => {
  const { trader } = await bot({ confirmTimeoutMs: 0 });
  gateway.use(
    always(
      (call) => gateway.broadcasts().length > 0 && !isBroadcast(call),
      () => ({ status: 403, body: "" }),
    ),
  );
  const error = await trader.submitOrder({ offer: atom(1n), ask: usd(9n) }).catch((thrown) => thrown);
  expect(isUnconfirmed(error)).toBe(true);
  gateway.use(noIndex);
  expect(await error.settle(120_000)).toMatchObject({ code: 0, hash: error.transactionHash });
  expect(await book.orders()).toHaveLength(1);
});

test("the command's JSON tells an unconfirmed transaction from a failure", async () => {
  gateway.use(always(isBroadcast, () => CUT));
  const line = `sell 10 uatom at 2 uusd ${signed} --contract ${book.address} --node ${gateway.url} --home ${cli.home} --json`;
  let written = "";
  const stream = { write: (text) => (written += text) };
  const impatiently = (options) => openSession({ ...options, patience: { confirmTimeoutMs: 0 } });
  expect(
    await runProgram(line.split(" "), { stdout: stream, stderr: stream, openSession: impatiently }),
  ).toBe(1);
  const [first] = gateway.broadcasts();
  expect(JSON.parse(written).unconfirmed).toEqual({
    transactionHash: hashOf(first.params.tx),
    lastHeight: Number(txOf(first).timeoutHeight),
  });
});

test("trades --limit 5 downloads the newest few of 400 fills, and gives what a whole search ends with", async () => {
  const maker = bookOf(2);
  await maker.submitOrder({ offer: atom(1_000_000n), ask: usd(1_000_000n) });
  const { client, address } = node.accounts[3];
  for (let tx = 0; tx < 40; tx++) {
    const fills = Array.from({ length: 10 }, (_, index) => String(tx * 10 + index + 1)).map((amount) => ({
      contractAddress: book.address,
      msg: {
        execute_order: { order_id: 1, execute_asset: { info: { native_token: { denom: "uusd" } }, amount } },
      },
      funds: [{ denom: "uusd", amount }],
    }));
    await client.executeMultiple(address, fills, { gas: "5000000", amount: [] });
  }
  const searched = () =>
    gateway.calls.reduce((sum, { method, bytes }) => sum + (method === "tx_search" ? bytes : 0), 0);
  const { trades, hasMore } = await cli.json(`trades --limit 5 --contract ${book.address}`);
  const few = searched();
  expect([trades.map(({ paid }) => paid.amount), hasMore]).toEqual([
    ["396", "397", "398", "399", "400"],
    true,
  ]);

  gateway.use();
  const { trader } = await bot();
  const all = await trader.trades();
  console.log(`trades --limit 5 downloaded ${few} bytes, and the whole history is ${searched()}`);
  expect(few * 5).toBeLessThan(searched());
  expect(all).toEqual(await new LimitOrderReader(client, book.address).trades());
  expect(all).toHaveLength(400);
  expect(await trader.trades({ limit: 135 })).toEqual(all.slice(-135));
  // Pages of three transactions, inside bounds of the caller's own.
  const query = `wasm-fill._contract_address='${book.address}' AND tx.height>=1 AND tx.height<=${all.at(-1).height}`;
  const hashes = [];
  for await (const { hash } of (await bot()).client.searchTxNewestFirst(query, 3)) hashes.unshift(hash);
  expect(hashes).toEqual([...new Set(all.map(({ transactionHash }) => transactionHash))]);
  expect(await book.trades({ limit: 135 })).toEqual(all.slice(-135));
});

test("with coin type 60 on a chain that has Ethereum keys, the command signs for the wallet's address", async () => {
  const path = "m/44'/60'/0'/0/0";
  const { mnemonic } = node.accounts[1];
  const { address } = await keyOf(mnemonic, { prefix: "wasm", hdPath: path, keyType: "ethereum" });
  const keyFile = join(cli.home, "key.txt");
  // wasmd itself has none, and a wallet would make a Cosmos key for it.
  expect((await cli.json(`atomic-swap key ${keyFile} --hd-path ${path}`)).address).not.toBe(address);
  expect((await sell("--key-type ethereum")).stderr).toContain("the chain testing takes no Ethereum keys");

  gateway.use(await ethereumChain(address, node.accounts[4], node.chainId));
  expect((await cli.json(`atomic-swap key ${keyFile} --hd-path ${path}`)).address).toBe(address);
  expect(await sell(`--hd-path ${path} --from ${address}`)).toMatchObject({ code: 0 });
  // From here on the account has a public key.
  expect(await sell(`--hd-path ${path} --from ${address}`)).toMatchObject({ code: 0 });
  expect((await book.orders()).map(({ owner }) => owner)).toEqual(Array(2).fill(node.accounts[4].address));
});

describe.each(["coins", "a token to the makers", "a token to the taker"])("a swap that pays %s", (kind) => {
  /** One maker's order would fill it. Between its simulation and its block, others offer a little for less. */
  async function swapAmidNewMakers(count, settings) {
    const { client, address } = node.accounts[0];
    const makers = [2, 3, 4].slice(0, count);
    const holders = (kind.endsWith("makers") ? [1] : [0, ...makers]).map(
      (index) => node.accounts[index].address,
    );
    const token =
      kind !== "coins" &&
      (await createToken(client, address, { symbol: "GOLD", decimals: 0, holders, units: 9_000n }));
    const gold = (amount) => ({ token, amount });
    const [paid, bought] = [kind.endsWith("makers") ? gold : usd, kind.endsWith("taker") ? gold : atom];
    await book.submitOrder({ offer: bought(1_000n), ask: paid(2_000n) });
    const join = async (call, next) => {
      await Promise.all(
        makers.map((index) =>
          bookOf(index).submitOrder({ offer: bought(10n), ask: paid(BigInt(index + 10)) }),
        ),
      );
      return next(call);
    };
    const { trader } = await bot({ validForBlocks: 10_000, ...settings });
    gateway.use(times(1, isBroadcast, join));
    return trader.swap({ offer: paid(1_000n), minReceive: bought(500n) });
  }

  test("has gas for three makers who join before its block", async () => {
    const { fills } = await swapAmidNewMakers(3, {});
    expect(fills).toHaveLength(4);
  });

  test("has it from the spare fills alone, and runs out without them", async () => {
    await expect(swapAmidNewMakers(2, { gasMultiplier: 1.15, spareFills: 0 })).rejects.toThrow("out of gas");
    await Promise.all([0, 2, 3].map((index) => bookOf(index).cancelAll()));
    expect((await swapAmidNewMakers(3, { gasMultiplier: 1.15 })).fills).toHaveLength(4);
  });
});

test("the command's gas limit follows --gas-multiplier and --spare-fills", async () => {
  const limits = [];
  for (const flags of ["2 --spare-fills 0", "4 --spare-fills 0", "2 --spare-fills 10"]) {
    gateway.use(always(isBroadcast, () => ({ status: 403, body: "" })));
    await sell(`--gas-multiplier ${flags}`);
    limits.push(Number(txOf(gateway.broadcasts()[0]).gas));
  }
  expect(limits[1] / limits[0]).toBeCloseTo(2, 2);
  expect((limits[2] - limits[0]) / 10 / FILL_GAS.coins).toBeCloseTo(1, 2);
});

test("behind nodes at different heights, a client reads its own writes", async () => {
  const { trader } = await bot();
  let count = 0;
  gateway.use(laggingNode(() => (count++ % 3 === 2 ? 0 : 5)));
  for (const amount of [1n, 2n, 3n]) {
    const { orderId } = await trader.submitOrder({ offer: atom(amount), ask: usd(9n) });
    expect((await trader.order(orderId)).offer).toEqual(atom(amount));
  }
  expect(await book.orders()).toHaveLength(3);
});

test("the pages of a list, and the two sides of a book, are from one block", async () => {
  const orders = Array.from({ length: 70 }, (_, index) => ({
    submit: { offer: atom(10n), ask: usd(BigInt(20 + index)) },
  }));
  await book.batch(orders);
  const { trader } = await bot();
  const afterFirstQuery = (change) =>
    times(
      1,
      ({ params }) => params.path?.endsWith("SmartContractState"),
      async (call, next) => {
        const reply = await next(call);
        await change();
        return reply;
      },
    );
  gateway.use(afterFirstQuery(() => book.cancelOrder(1)));
  expect(await trader.orders()).toHaveLength(70);
  gateway.use(afterFirstQuery(() => book.submitOrder({ offer: usd(1n), ask: atom(1n) })));
  expect((await cli.json(`book uatom uusd --contract ${book.address}`)).bids).toEqual([]);
  expect((await cli.json(`book uatom uusd --contract ${book.address}`)).bids).toHaveLength(1);
});

test("balances are whole past the bank's page of 100", async () => {
  const { client, address } = await bot();
  expect((await client.getAllBalances(address)).map(({ denom }) => denom)).toEqual(
    [...DENOMS, "stake"].sort(),
  );
});

test("--chain gives symbols and decimals, flags win over it, and a node of another chain is refused", async () => {
  const { stderr } = await cli.run(`orders --chain osmosis --contract ${book.address}`);
  expect(stderr).toBe(`limitbook: the node at ${gateway.url} is on testing, not on osmosis-1\n`);
  const local = `--chain osmosis --chain-id testing --prefix wasm ${signed} --contract ${book.address}`;
  expect(await cli.text(`sell 1.5 OSMO at 2000000 uusd ${local}`)).toContain("sell 1.5 OSMO");
  expect((await book.order(1)).offer).toEqual({ denom: "uosmo", amount: 1_500_000n });
});

test("operations that the simulation skipped have gas when the book moves back", async () => {
  const terms = { base: { denom: "uatom" }, quote: { denom: "uusd" }, quantity: 1_000n };
  const { trader } = await bot();
  await trader.deposit(usd(100_000n));
  const { orderId } = await bookOf(2).placeOrder({ ...terms, side: "sell", price: "2" });
  gateway.use(
    times(1, isBroadcast, (call, next) =>
      bookOf(2)
        .cancelOrder(orderId)
        .then(() => next(call)),
    ),
  );
  const bids = ["3", "3.1", "3.2", "3.3", "3.4", "3.5"].map((price) => ({
    place: { ...terms, side: "buy", price, clientId: price, execution: "post_only" },
    optional: true,
  }));
  const { orderIds, skipped } = await trader.batch(bids, { useBalance: true });
  expect([orderIds.length, skipped]).toEqual([6, []]);
});
