import { Chain } from "../../../host/chain";
import { deployProbes, refuse, respond } from "../probe";
import { useScratch } from "./scratch-chains";

const fill = (attributes: Record<string, string>) =>
  respond({
    events: [
      { type: "fill", attributes: Object.entries(attributes).map(([key, value]) => ({ key, value })) },
    ],
  });

describe.each(useScratch().stores)("%s", (_, newChain) => {
  test("a transaction reads back as it was returned, whatever its text", async () => {
    const { chain, run } = await deployProbes(await newChain());
    const {
      transactionHash: hash,
      events,
      height,
      gasUsed,
    } = await run(
      fill({
        "é,\n😀": "\0 1,2\n€",
        empty: "",
        long: "x".repeat(255),
        ...Object.fromEntries([...Array(600).keys()].map((i) => [`k${i}`, "v"])),
      }),
    );
    const tx = await chain.getTx(hash);
    expect(tx).toMatchObject({ hash, events, height, gasUsed, code: 0, rawLog: "" });
    expect(tx.msgResponses).toEqual([
      { typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContractResponse", value: new Uint8Array() },
    ]);
    expect((await chain.getBlock(height)).txs).toEqual([tx.tx]);
    for (const other of [`0${hash}`, "", "not a hash"]) expect(await chain.getTx(other)).toBeNull();
  });

  test("a search filters by height and by the attributes of one event", async () => {
    const { chain, run } = await deployProbes(await newChain());
    for (const id of ["8", "9", "10"]) await run(fill({ id, side: id === "9" ? "sell AND buy" : "buy" }));
    await run(refuse("no")).catch(() => {});
    const heights = async (query) => (await chain.searchTx(query)).map(({ height }) => height);
    expect(await heights("wasm-fill.side='buy'")).toEqual([5, 7]);
    expect(await heights("wasm-fill.side = 'sell AND buy'")).toEqual([6]);
    expect(await heights("wasm-fill.id>=9 AND wasm-fill.side CONTAINS 'uy'")).toEqual([6, 7]);
    expect(await heights("wasm-fill.id EXISTS AND tx.height>5 AND tx.height<7")).toEqual([6]);
    expect(await heights("wasm-fill.id=9 AND message.module='wasm'")).toEqual([]);
    expect(
      await heights([
        { key: "wasm-fill.id", value: 10 },
        { key: "tx.height", value: 7n },
      ]),
    ).toEqual([7]);
    expect((await chain.searchTx("tx.height>=7")).map(({ code }) => code)).toEqual([0, 5]);
    for (const query of ["", "a.b=c", "a.b='c' AND", "a.b='c' OR a.b='d'"]) {
      await expect(chain.searchTx(query)).rejects.toThrow("expected a condition");
    }
  });

  test("historyBlocks bounds what is kept", async () => {
    const { chain, run } = await deployProbes(await newChain({ historyBlocks: 2 }));
    const { transactionHash } = await run();
    while ((await run()).height < 65);
    expect((await chain.searchTx("tx.height>0")).map(({ height }) => height)).toEqual([64, 65]);
    expect(await chain.getTx(transactionHash)).toBeNull();
    await expect(chain.getBlock(63)).rejects.toThrow("older than historyBlocks");
  });
});

test("empty blocks have times too, and there is no block past the latest", async () => {
  const chain = new Chain({ historyBlocks: Infinity });
  await chain.advanceBlocks(1_000_000);
  await chain.advanceTime(3_600);
  const time = async (height?: number) => (await chain.getBlock(height)).header.time;
  expect([await time(1), await time(61), await time()]).toEqual([
    "2030-01-01T00:00:00.000Z",
    "2030-01-01T00:01:00.000Z",
    "2030-01-12T14:46:40.000Z",
  ]);
  await expect(chain.getBlock(1_000_003)).rejects.toThrow("the latest is 1000002");
});
