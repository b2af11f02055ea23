import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { GasPrice } from "@cosmjs/stargate";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { gzipSync } from "node:zlib";
import { ROOT } from "../../support/wasm";
import { commandLine, MAIN } from "../cli/command-line";
import { contractWat } from "../vm/wat";
import { connect, served } from "./served";
import { broadcast, findTx, hashOf, person, rest, rpc, send, sign, until, usd } from "./transactions";

const children = [];
afterEach(() => children.splice(0).forEach((child) => child.kill("SIGKILL")));

async function start(home, flags = [], env = {}) {
  const child = spawn(process.execPath, [MAIN, "node", "--home", home, "--port", "0", "--json", ...flags], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  children.push(child);
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  return { ...JSON.parse(line), line, interrupt: (signal) => (child.kill(signal), exited) };
}

test("its first line names the ports and funded accounts, which CosmJS can use", async () => {
  const { mnemonic } = await person();
  const env = {
    LIMITBOOK_MNEMONIC: mnemonic,
    LIMITBOOK_NODE: "http://127.0.0.1:1",
    LIMITBOOK_GAS_PRICE: "9stake",
  };
  const node = await start(commandLine().home, [], env);
  const url = expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/);
  const account = { name: expect.any(String), address: expect.any(String), mnemonic: expect.any(String) };
  expect(JSON.parse(node.line)).toEqual({
    rpc: url,
    rest: url,
    chainId: "limitbook-1",
    accounts: Array(5).fill(account),
  });
  expect(node.line).not.toContain(mnemonic);

  const [first, second] = node.accounts;
  const { balances } = await rest(node, `/cosmos/bank/v1beta1/balances/${first.address}`);
  expect(balances).toEqual(["uatom", "ulux", "uusd"].map((denom) => ({ denom, amount: "1000000000000" })));
  const options = { gasPrice: GasPrice.fromString("0.025uusd"), broadcastPollIntervalMs: 20 };
  const client = await SigningCosmWasmClient.connectWithSigner(
    node.rpc,
    (await person(first.mnemonic)).wallet,
    options,
  );
  expect((await client.sendTokens(first.address, second.address, [usd(1)], 2)).code).toBe(0);
  const signer = await person(second.mnemonic);
  expect(
    (
      await broadcast(
        node,
        await sign(node, {
          messages: [send(signer, first)],
          signers: [signer],
          fee: { amount: [usd(9_999)] },
        }),
      )
    ).code,
  ).toBe(13);
});

test("other commands and a second node share the chain, and subscribers hear of their blocks", async () => {
  const cli = commandLine();
  const [one, two] = await Promise.all([start(cli.home), start(cli.home)]);
  expect(two.accounts).toEqual(one.accounts);
  await cli.text("deploy");
  const { call, events } = await connect(one);
  await call("subscribe", { query: "tm.event='Tx'" });
  const { transactionHash, height } = await cli.json("sell 1 ATOM at 10 USD");
  const signer = await person(one.accounts[0].mnemonic);
  const { hash } = await broadcast(
    two,
    await sign(two, { messages: [send(signer, signer)], signers: [signer] }),
  );

  await until(() => events("Tx").length === 2);
  expect(events("Tx").map((event) => event.events["tx.hash"][0])).toEqual([transactionHash, hash]);
  const { block } = await rpc(one, "block", { height: String(height) });
  expect(hashOf(Buffer.from(block.data.txs[0], "base64"))).toBe(transactionHash);
  expect(
    (await rpc(one, "tx_search", { query: "wasm.action='place_order'" })).txs.map((tx) => tx.hash),
  ).toEqual([transactionHash]);
  expect(await cli.json(`tx ${transactionHash} --node ${one.rpc}`)).toMatchObject({ status: "succeeded" });
  expect(
    (await rest(one, `/cosmos/bank/v1beta1/balances/${one.accounts[1].address}/by_denom?denom=ulux`)).balance
      .amount,
  ).toBe("1000000000000");
});

test.each(["SIGINT", "SIGHUP", "SIGQUIT"])(
  "%s puts what waits into a block, and the next start has the same accounts, not funded again",
  async (signal) => {
    const { home } = commandLine();
    const node = await start(home, ["--block-time", "1h", "--chain-id", "own-1"]);
    const { socket } = await connect(node);
    const signer = await person(node.accounts[0].mnemonic);
    const { hash } = await broadcast(
      node,
      await sign(node, { messages: [send(signer, signer)], signers: [signer] }),
    );
    const [[closeCode], exit] = await Promise.all([once(socket, "close"), node.interrupt(signal)]);
    expect([closeCode, exit]).toEqual([1001, [0, null]]);

    const again = await start(home);
    expect([again.accounts, again.chainId, (await findTx(again, hash)).tx_result.code]).toEqual([
      node.accounts,
      "own-1",
      0,
    ]);
    expect(
      (await rest(again, `/cosmos/bank/v1beta1/balances/${signer.address}/by_denom?denom=uusd`)).balance,
    ).toEqual(usd(999_999_990_000));
    expect(statSync(join(home, "node-accounts.json")).mode & 0o777).toBe(0o600);
  },
);

test("the stored accounts of version 1 are read, and a port in use is named", async () => {
  const cli = commandLine();
  copyFileSync(join(ROOT, "tests/fixtures/node-accounts-1.json"), join(cli.home, "node-accounts.json"));
  const node = await start(cli.home);
  expect(node.accounts).toMatchObject([
    { name: "dev1", address: "wasm19rl4cm2hmr8afy4kldpxz3fka4jguq0akuugk7" },
  ]);
  const { port } = new URL(node.rest);
  const unborn = join(cli.home, "unborn");
  for (const flags of [`--port ${port}`, "--port 0 --allow-origin *", "--port 0 --gas-price 1"])
    expect([(await cli.run(`node --home ${unborn} ${flags}`)).code, existsSync(unborn)]).toEqual([1, false]);
  expect(await cli.run(`node --port 0 --rest-port ${port}`)).toEqual({
    code: 1,
    stdout: "",
    stderr: `limitbook: cannot serve REST on 127.0.0.1:${port}: the port is in use; --port 0 picks free ones\n`,
  });
});

test.each([
  ['{"secret words', "it is not JSON"],
  [
    '{"format":"limitbook-node-accounts","version":2}',
    "it has version 2, and this release reads 1; upgrade limitbook",
  ],
  [
    '{"format":"limitbook-node-accounts","version":1,"accounts":[{"name":"a","mnemonic":"secret words"}]}',
    "and nothing else, not 2",
  ],
])("the accounts file %s is refused, kept and not shown", async (text, cause) => {
  const cli = commandLine();
  const path = join(cli.home, "node-accounts.json");
  writeFileSync(path, text);
  const { code, stderr } = await cli.run("node --port 0");
  expect([code, stderr.includes(cause), stderr.includes("secret"), readFileSync(path, "utf8")]).toEqual([
    1,
    true,
    false,
    text,
  ]);
});

test.each([
  ["--node http://127.0.0.1:1", "node serves the embedded chain, and takes no --node"],
  ["--from maker", "takes no --from"],
  ["--block-time 5", "Expected a time from 10ms to 1h"],
  ["--allow-origin *", "is not an origin"],
  ["--max-wasm-bytes 33554433", "from 1 to 33554432"],
  ["--max-locals 0", 'or "unlimited"'],
  ["--capabilities requires_osmosis", 'without "requires_"'],
  ["--prefix osmo", "has the prefix wasm, not osmo"],
])("node %s is refused", async (flags, cause) => {
  const cli = commandLine();
  await cli.text("balances");
  expect((await cli.run(`node --port 0 ${flags}`)).stderr).toContain(cause);
});

test("the help shows the options that the node takes, in its meaning", async () => {
  const help = await commandLine().text("node --help");
  expect(help.match(/(?<=^ {2})--[\w-]+/gm).join(" ")).toBe(
    "--port --rest-port --block-time --allow-origin --max-wasm-bytes --max-locals --capabilities --gas-price --chain-id --prefix --json --home",
  );
  expect(help).toContain("the least price of gas");
});

test("the names that it prints work in its home, and one that the home has keeps its meaning", async () => {
  const cli = commandLine();
  const own = await cli.json("fund dev2");
  const { accounts, interrupt } = await start(cli.home);
  await interrupt("SIGINT");
  expect(accounts.map(({ name }) => name)).toEqual(["dev1", "dev2-node", "dev3", "dev4", "dev5"]);
  for (const { name, address } of [...accounts, { name: "dev2", ...own }])
    expect(await cli.json(`fund ${name}`)).toEqual({ address });
  await cli.text("sell 1 ATOM at 10 USD --from dev1");
  expect(await cli.text("orders")).toContain("dev1");
  expect(await cli.withSession(({ chain }) => chain.getBalance(accounts[0].address, "uatom"))).toMatchObject({
    amount: "999999000000",
  });
  expect((await start(cli.home)).accounts).toEqual(accounts);
});

test("the coin that pays for gas is in the accounts and the faucet, on a new home and an old one", async () => {
  const { home } = commandLine();
  for (const [price, denom, held, granted] of [
    ["0.1", "uosmo", 10n ** 12n, 10n ** 10n],
    ["25000000000", "aevmos", 25n * 10n ** 21n, 25n * 10n ** 19n],
  ]) {
    const node = await start(home, ["--gas-price", price + denom]);
    const [{ address }] = node.accounts;
    const { balance } = await rest(node, `/cosmos/bank/v1beta1/balances/${address}/by_denom?denom=${denom}`);
    const { coins } = await rest(node, "/faucet", { address, denom });
    expect([balance.amount, coins]).toEqual([`${held}`, [{ denom, amount: `${granted}` }]]);
  }
});

test("a home knows its symbols and its book on its own node, and not on that of its copy", async () => {
  const [cli, copy] = [commandLine(), commandLine()];
  await cli.text("sell 1 ATOM at 10 USD");
  const node = await start(cli.home);
  cpSync(cli.home, copy.home, { recursive: true });
  const { asks } = await cli.json("book ATOM USD");
  expect([asks.length, (await cli.json(`book ATOM USD --node ${node.rpc}`)).asks]).toEqual([1, asks]);
  expect(await cli.text(`balances dev1 --node ${node.rpc}`)).toContain("ATOM");
  await cli.each("sell 2 ATOM at 11 USD --from dev1", "buy 1 ATOM at 10 USD --from dev1");
  for (const [line, amount] of [
    ["orders dev1", "2 ATOM"],
    ["orders dev1 ATOM/USD", "2 ATOM"],
    ["trades dev1", "1 ATOM"],
  ])
    expect(await cli.text(`${line} --node ${node.rpc}`)).toContain(amount);
  expect((await cli.run(`balances dev9 --node ${node.rpc}`)).stderr).toContain("of the node (dev1, dev2,");
  expect((await copy.run(`book uatom uusd --node ${node.rpc}`)).stderr).toContain("no order book is known");
});

test("its flags admit the code that it refuses by their names", async () => {
  const { home } = commandLine();
  const flags = "--max-wasm-bytes 8000000 --max-locals unlimited --capabilities default,osmosis";
  const [strict, wide] = [await start(home), await start(home, flags.split(" "))];
  const signer = await person(wide.accounts[0].mnemonic);
  async function logOf(node, typeUrl, value, gas = 10_000_000) {
    const fee = { amount: [usd(gas)], gasLimit: BigInt(gas) };
    const tx = await sign(node, { messages: [{ typeUrl, value }], signers: [signer], fee });
    const { code, log, hash } = await broadcast(node, tx);
    return code ? log : (await findTx(node, hash)).tx_result.log;
  }
  const upload = (node, wasmByteCode, gas) =>
    logOf(node, "/cosmwasm.wasm.v1.MsgStoreCode", { sender: signer.address, wasmByteCode }, gas);
  // A custom section of 2^20 bytes.
  const large = Buffer.concat([await contractWat(), Buffer.from([0, 128, 128, 64]), Buffer.alloc(2 ** 20)]);
  for (const [flag, wasm] of [
    ["--max-wasm-bytes", gzipSync(large)],
    ["--max-locals", await contractWat({ extra: `(func (local ${"i32 ".repeat(101)}))` })],
    [
      "--capabilities",
      await contractWat({ extra: '(func (export "requires_osmosis")) (func (export "requires_iterator"))' }),
    ],
  ]) {
    expect(await upload(strict, wasm)).toContain(`(limitbook node ${flag} `);
    expect(await upload(wide, wasm)).toBe("");
  }
  expect(await upload(strict, large.subarray(0, 900_000))).toContain("(limitbook node --max-wasm-bytes ");
  expect(await upload(wide, large, 200_000_000)).toBe("");
});

test("tx says that a transaction waits in the mempool", async () => {
  const { node, payment } = await served({ blockTimeMs: 3_600_000 });
  const { hash } = await broadcast(node, await payment());
  const answer = async (asked) => (await commandLine().run(`tx ${asked} --node ${node.rpc}`)).stderr;
  expect(await answer(hash.toLowerCase())).toContain("waits for a block in the node's mempool");
  expect(await answer("0".repeat(64))).toContain("may lag or be off");
});
