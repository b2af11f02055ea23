// A second run, `status` and `recover`, on two chains on disk.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { CosmWasmLeg } from "../../../host/swap/cosmwasm/leg";
import { hashOfSecret } from "../../../host/swap/terms";
import { freePort } from "../../support/scratch";
import { jsonOf, launch, limitbook } from "../board/command";
import { homes } from "./homes";

const home = homes();
const ROLES = ["maker", "taker"];
const runBoth = (...flags) => Promise.all(ROLES.map((role) => limitbook(...home.partyArgs(role), ...flags)));
const bothHold = () => Promise.all(ROLES.map(home.holdings));

test("a second run never passes the old trade off as a new one, and --again swaps the new order", async () => {
  expect(await runBoth()).toMatchObject([{ code: 0 }, { code: 0 }]);
  const reminded = {
    code: 0,
    stdout: expect.stringContaining("ended before this run, so nothing moved now"),
  };
  expect(await runBoth()).toMatchObject([reminded, reminded]);
  const noOrder = { code: 1, stderr: expect.stringContaining("has no new order on the board") };
  expect(await runBoth("--again")).toMatchObject([noOrder, noOrder]);

  await home.list();
  const before = await bothHold();
  const refused = {
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/nothing was traded now: .* give --again/),
  };
  expect(await runBoth()).toMatchObject([refused, refused]);
  expect(await bothHold()).toEqual(before);

  expect(await runBoth("--again")).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(await bothHold()).toEqual([
    ["20000000", "200000000"],
    ["4000000", "0"],
  ]);
  expect(JSON.parse(readFileSync(home.path("taker.record.1.json"), "utf8")).terms.order.sequence).toBe(1);
});

test("nor when the chains were started afresh, and list the order under its old number", async () => {
  await runBoth();
  for (const role of ROLES) {
    const record = home.record(role);
    // As the record of a swap that these chains never saw.
    Object.assign(record.terms, { hash: "00".repeat(32), order: { ...record.terms.order, sequence: 3 } });
    writeFileSync(home.path(`${role}.record.json`), JSON.stringify(record));
  }
  await home.list();
  const [{ sequence }] = (
    await home.lux.queryContractSmart(home.record("maker").board, { book: { order_type: "sell" } })
  ).orders;
  expect(sequence).toBe(3);
  const refused = { code: 1, stderr: expect.stringContaining("nothing was traded now") };
  expect(await runBoth()).toMatchObject([refused, refused]);
});

test("a maker refuses other decimals than a built-in coin has, and warns of a flag and a port that mislead", async () => {
  home.configure("maker", { base: { home: "lux", denom: "ulux", decimals: 8 } });
  expect(await limitbook(...home.partyArgs("maker"))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("base.decimals is 8, but LUX (ulux) has 6"),
  });
  const port = await freePort();
  home.configure("maker", { listen: `127.0.0.1:${port}` });
  const maker = launch([...home.partyArgs("maker"), "--gas-price", "1uusd"]);
  await maker.says(/^listening/m);
  maker.child.kill();
  expect((await maker.ended).stderr.split("\n").slice(0, 3)).toEqual([
    `warning: --gas-price has no effect here: each chain's gas_price is the one in ${home.path("maker.json")}`,
    "offering 2000000ulux on limitbook-1 for 100000000sat on limitbook-1",
    expect.stringContaining(`:${home.port}, but this maker listens on port ${port}`),
  ]);
});

describe("with both locks made and both parties gone", () => {
  const secret = "ab".repeat(32);
  let terms;
  const lockOf = (role) =>
    new CosmWasmLeg(role === "maker" ? home.lux : home.btc, home.addresses[role], terms, role);
  const recordOf = (role) => home.path(`${role}.record.json`);
  const recover = (role, ...flags) =>
    limitbook(
      "atomic-swap",
      "recover",
      recordOf(role),
      "--mnemonic-file",
      home.path(`${role}.key`),
      ...flags,
    );
  const advance = (seconds) => Promise.all([home.lux, home.btc].map((chain) => chain.advanceTime(seconds)));
  const rewrite = (role, changes) =>
    writeFileSync(recordOf(role), JSON.stringify({ ...home.record(role), ...changes }));

  // The records of a real swap, turned back to the middle of another.
  beforeEach(async () => {
    await runBoth();
    await home.list();
    terms = { ...home.record("taker").terms, hash: hashOfSecret(secret) };
    for (const role of ROLES) {
      rewrite(role, { terms, stage: "locking", secret: role === "taker" ? secret : undefined });
      await lockOf(role).lock();
    }
  });

  test("status tells each the state and the deadlines, with no key, and never the secret", async () => {
    rmSync(home.path("taker.key"));
    const before = readFileSync(recordOf("taker"), "utf8");
    const { stdout } = await limitbook("atomic-swap", "status", home.path("taker.json"));
    expect(stdout.replace(/\d{4}-\S+Z/g, "TIME").replace(/in \d+ (h \d+ )?min */g, "in SPAN  ")).toBe(
      [
        "You are the taker. You pay 100000000sat on limitbook-1 and get 2000000ulux on limitbook-1.",
        "Your lock: locked.",
        "The maker's lock: locked.",
        "Next: the maker's lock is right, so the swap goes on.",
        "It is not running. Start it again by TIME to trade, or after TIME for the refund.",
        "",
        "  TIME  in SPAN  Your time to lock ends",
        "  TIME  in SPAN  The maker's time to lock ends",
        "  TIME  in SPAN  Your time to start redeeming ends",
        "  TIME  in SPAN  The maker's lock can be refunded",
        "  TIME  in SPAN  Your lock can be refunded\n",
      ].join("\n"),
    );
    expect(JSON.stringify(await jsonOf("atomic-swap", "status", recordOf("taker")))).not.toContain(secret);
    expect(readFileSync(recordOf("taker"), "utf8")).toBe(before);

    await lockOf("maker").redeem(secret);
    expect(await jsonOf("atomic-swap", "status", recordOf("maker"))).toMatchObject({
      own_lock: { state: "redeemed" },
      other_lock: { state: "open" },
      next: "the taker revealed the secret, so the swap goes on",
    });
  });

  test("status tells why a party holds back or fails, in its file's words", async () => {
    const warnings = async () => (await jsonOf("atomic-swap", "status", recordOf("taker"))).warnings;
    rewrite("taker", {
      trouble: { sending: "nothing", cause: "not revealing the secret, because of a fee" },
    });
    expect(await warnings()).toEqual(["the taker command was not revealing the secret, because of a fee"]);
    rewrite("taker", { stage: "revealed", trouble: { sending: "redeem", cause: "give --gas-price 1uusd" } });
    expect(await warnings()).toEqual([
      expect.stringMatching(
        /redeem failed: set the file's gas_price to 1uusd .*start the party again.*can be lost$/,
      ),
    ]);
  });

  test("recover reveals nothing and says when to come back, and then refunds from the record and the key alone", async () => {
    for (const role of ROLES) rmSync(home.path(`${role}.json`));
    const tooEarly = {
      code: 1,
      stderr: expect.stringMatching(
        /the refund is due at 20.*\n.*is not finished\. .* run this again (by|after) 20/,
      ),
    };
    expect([await recover("maker"), await recover("taker")]).toMatchObject([tooEarly, tooEarly]);
    expect((await lockOf("maker").inspect()).state).toBe("open");
    const waiting = recover("maker", "--wait");
    await advance(4_200);
    expect(await waiting).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^You have 2000000ulux on limitbook-1 back/),
    });
    expect(await recover("taker")).toMatchObject({ code: 0 });
    expect(await bothHold()).toEqual([
      ["12000000", "100000000"],
      ["2000000", "100000000"],
    ]);
  });

  test("recover redeems for a maker whose lock was taken", async () => {
    await lockOf("maker").redeem(secret);
    expect(await recover("maker")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Traded[^]*takeorderfrommarket/),
    });
    expect([(await home.holdings("maker"))[1], home.record("maker").stage]).toEqual(["200000000", "closing"]);
  });

  test("a maker that was paid and then stopped does not report that trade for an order listed since", async () => {
    await lockOf("maker").redeem(secret);
    await recover("maker");
    const again = await limitbook(...home.partyArgs("maker"));
    expect(again).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("nothing was traded now"),
    });
  });

  test("recover stays for a taker whose secret may be out, while the maker's chain is away", async () => {
    rewrite("taker", { stage: "redeeming" });
    const deadNode = `http://127.0.0.1:${await freePort()}`;
    const running = launch(["atomic-swap", "recover", recordOf("taker"), "--receive-chain", deadNode]);
    await running.says(/trying again: no answer from the node/);
    await advance(2_500);
    expect((await running.ended).stderr).toMatch(
      /the recovery is not finished: .* again after 20\S+ for the refund/,
    );
  });

  test("recover does not believe a record that calls the swap over, and refuses another's key", async () => {
    rewrite("taker", { stage: "abandoned" });
    await advance(4_200);
    renameSync(home.path("taker.key"), home.path("moved.key"));
    const withKey = (name) =>
      limitbook("atomic-swap", "recover", recordOf("taker"), "--mnemonic-file", home.path(name));
    expect((await withKey("maker.key")).stderr).toContain(
      `no key that was given signs for ${home.addresses.taker}`,
    );
    expect(await withKey("moved.key")).toMatchObject({ code: 0 });
    expect((await home.holdings("taker"))[1]).toBe("100000000");
  });

  test("a record of version 1 names no chain, so recover asks for the one that it needs", async () => {
    rewrite("taker", { version: 1, settings: undefined, notes: undefined });
    await advance(4_200);
    expect((await recover("taker")).stderr).toContain(
      "the record names no node of limitbook-1; give --pay-chain",
    );
    expect((await recover("taker", "--pay-chain", home.path("none"))).stderr).toContain(
      "there is no chain in",
    );
    expect(existsSync(home.path("none"))).toBe(false);
    expect((await recover("taker", "--to", "bc1q")).stderr).toContain("are for a swap with a Bitcoin side");
    expect(await recover("taker", "--pay-chain", home.path("btc"))).toMatchObject({ code: 0 });
    expect((await home.holdings("taker"))[1]).toBe("100000000");
  });

  test("a wrong home makes no chain, is named as the cause, and does not replace the right one in the record", async () => {
    const before = home.record("maker").settings;
    home.configure("maker", { base: { home: "luxx", denom: "ulux", decimals: 6 } });
    expect((await limitbook(...home.partyArgs("maker"))).stderr).toContain(
      `there is no chain in ${home.path("luxx")}`,
    );
    expect(existsSync(home.path("luxx"))).toBe(false);

    home.configure("maker", { base: { home: "btc", denom: "ulux", decimals: 6 } });
    const running = launch(home.partyArgs("maker"));
    await running.says(/trying again: the node or home that is named for limitbook-1 has no lock contract/);
    running.child.kill();
    await running.ended;
    expect(home.record("maker").settings).toEqual(before);
    const { stderr } = await recover("maker", "--pay-chain", home.path("btc"));
    expect(stderr).toMatch(/has no lock contract at \w+; give --pay-chain with .*, and run this again by/);
  });

  test("a party starts and refunds while the other chain's node is down", async () => {
    const node = `http://127.0.0.1:${await freePort()}`;
    home.configure("taker", { base: { node, gas_price: "0.025ulux", denom: "ulux", decimals: 6 } });
    await advance(4_200);
    expect((await limitbook(...home.partyArgs("taker"))).stderr).toContain("on limitbook-1 was refunded");
  });

  test("a maker that was paid and refunded too does not call that a trade", async () => {
    await lockOf("taker").redeem(secret);
    await advance(2_500);
    await lockOf("maker").refund();
    rewrite("maker", { stage: "redeeming", secret });
    expect((await limitbook(...home.partyArgs("maker"))).stdout).toMatch(
      /^Received .* came back too, so the taker got nothing/,
    );
  });
});
