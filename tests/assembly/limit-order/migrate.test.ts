import { readFileSync } from "node:fs";
import { join } from "node:path";
import { builtWasm, cw20BaseWasm, releasedWasm, ROOT } from "../../support/wasm";
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const hex = (text) => Buffer.from(text).toString("hex");

async function migrate(name = "book", message = {}) {
  const admin = market.address("admin");
  const { codeId } = await market.chain.upload(admin, builtWasm("limit_order"));
  return market.inOwnWords(market.chain.migrate(admin, market.address(name), codeId, message));
}

test("cw2 tells what the contract is, in the package's version", async () => {
  const stored = await market.chain.queryContractRaw(market.address("book"), Buffer.from("contract_info"));
  const { contractVersion: version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(JSON.parse(Buffer.from(stored).toString())).toEqual({ contract: "limitbook:limit-order", version });
});

test("another contract's state is refused", async () => {
  await market.deploy("stranger", cw20BaseWasm(), {
    name: "Other",
    symbol: "OTHER",
    decimals: 0,
    initial_balances: [],
  });
  await expectRefusal(
    migrate("stranger"),
    'cannot migrate: the state belongs to "crates.io:cw20-base", not to limitbook:limit-order',
  );
});

test("a later storage format is refused", async () => {
  const later = (await market.storage()).map((entry) =>
    entry.key === hex("format_version") ? { ...entry, value: "03" } : entry,
  );
  await market.chain.loadStorage(market.address("book"), later);
  await expectRefusal(migrate(), "cannot migrate: the state has format 3, this code reads 2");
});

// Each sample was written by the release that brought its format, and must never be regenerated.
function openSample(format) {
  const sample = JSON.parse(
    readFileSync(join(ROOT, `tests/fixtures/limit-order-format-${format}.json`), "utf8"),
  );

  beforeEach(async () => {
    const book = market.address("book");
    await market.chain.loadStorage(book, sample.storage);
    await market.chain.mint(book, sample.coins);
    await market.chain.execute(market.address("keeper"), market.address("cw20"), {
      transfer: { recipient: book, amount: sample.tokens },
    });
    await migrate();
  });

  test("gives the answers that it gave then", async () => {
    for (const { query, answer } of sample.queries) expect(await market.query(query)).toEqual(answer);
  });
}

describe("state in format 2, migrated with its orders open", () => {
  openSample(2);

  test("keeps its names, its lowest prices and its balances", async () => {
    await expectRefusal(market.fill("keeper", 2, "11uusd"), /^min_receive required/);
    expect((await market.swap("keeper", "1006uusd", "uatom")).fills).toEqual([
      "1: 97uatom for 995uusd",
      "5: 1uatom for 11uusd",
    ]);
    expect(await market.held("maker")).toEqual(["1096uusd", "400uatom"]);
    expect((await market.send("maker", { cancel_order: { client_id: "token" } })).payouts).toEqual([
      "maker 9cw20",
    ]);
  });
});

describe("state in format 1, migrated with its orders open", () => {
  openSample(1);

  test("is refused by the released code from then on", async () => {
    const admin = market.address("admin");
    const { codeId } = await market.chain.upload(admin, releasedWasm("limit_order"));
    const back = market.inOwnWords(market.chain.migrate(admin, market.address("book"), codeId, {}));
    await expectRefusal(back, "cannot migrate: the state has format 2, this code reads 1");
  });

  test("goes on trading in the same order, and pays out to the last unit", async () => {
    expect((await market.submit("taker", "10uatom", "20uusd")).attributes.order_id).toBe("7");
    expect((await market.swap("keeper", "1000uusd", "uatom")).fills.map((fill) => fill[0])).toEqual([
      "2",
      "3",
      "1",
      "7",
    ]);
    await expectRefusal(market.submit("taker", "4uusd", "4cw20"), /^order too small/);
    for (const owner of ["maker", "taker"]) await market.send(owner, { cancel_all: {} });
    await market.send("maker", { claim: { asset_info: market.info("uusd") } });
    for (const asset of ["uatom", "uusd", "cw20"]) expect(await market.balance("book", asset)).toBe(0n);
    const queueEntries = (await market.storage()).filter(({ key }) => key.startsWith("02"));
    expect(queueEntries).toEqual([]);
  });
});
