import fc from "fast-check";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Chain } from "../../../../host/chain";
import { DEPOSIT, newBoard } from "../../../assembly/order-board/board";
import storedState from "../../../fixtures/board/order-board-state-v1.json";
import { runs } from "../../../support/random";
import { ROOT } from "../../../support/wasm";
import { scratch } from "../../../support/scratch";
import { intercept } from "../../swap/world";
import { bookFromState, marketsOf, spelled } from "./markets";

const PAIR = "LUX/BTC";

/** Markets whose searches are recorded, and whose results `change` may alter. */
async function watched(board, { change = (found) => found, directory = scratch(), block = undefined } = {}) {
  const searches = [];
  const chain = intercept(board.chain, {
    async searchTx(query) {
      const found = await board.chain.searchTx(query);
      const [from, to] = query.match(/(?<=[<>]=)\d+/g).map(Number);
      searches.push({ from, to, transactions: found.length });
      return change(found, searches.length);
    },
  });
  await marketsOf(board, chain, directory).add(PAIR, board.address, block);
  // Each call starts afresh, as a command does.
  return {
    searches,
    directory,
    get: async (source) => spelled(await marketsOf(board, chain, directory).get(PAIR, source)),
  };
}

async function boardWith(owners, chain = undefined) {
  const board = await newBoard(chain);
  for (const owner of owners) await board.place(owner);
  return board;
}

test("after random runs the logs give the state's book, and the board holds one deposit an order", async () => {
  const board = await newBoard();
  const twin = await newBoard(board.chain);
  const start = await board.chain.snapshot();
  const decimal = fc.oneof(
    fc.constantFrom("1", "1.0", "0.5", "0"),
    fc.stringMatching(/^[0-9]{1,20}\.[0-9]{1,18}$/),
  );
  const owner = fc.constantFrom(..."abcdefgh");
  const fields = fc.record({
    order_type: fc.constantFrom("sell", "buy"),
    quantity: decimal,
    price: decimal,
    contact: fc.option(fc.string({ maxLength: 12 })),
  });
  const placing = fc.record({ owner, fields, on: fc.constantFrom(0, 0, 0, 1) });
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.record({ place: fc.array(placing, { minLength: 1, maxLength: 3 }) }) },
    { weight: 2, arbitrary: fc.record({ take: owner, on: fc.constantFrom(0, 0, 0, 1) }) },
    { weight: 1, arbitrary: fc.constant({ read: true }) },
  );
  let mostOpen = 0;
  const property = fc.asyncProperty(fc.array(step, { maxLength: 60, size: "max" }), async (steps) => {
    await board.chain.restore(start);
    const { get } = await watched(board);
    const open = new Set();
    for (const { place, take, on, read } of [...steps, { read: true }]) {
      const succeeds = (sent) =>
        sent.then(
          () => true,
          () => false,
        );
      if (take) {
        const isTaken = await succeeds([board, twin][on].take(take));
        if (on === 0) expect(isTaken).toBe(open.delete(take));
      } else if (place) {
        const instructions = place.map(({ owner, fields, on }) => ({
          contractAddress: [board, twin][on].address,
          msg: board.placing(owner, fields),
          funds: [DEPOSIT],
        }));
        if (!(await succeeds(board.chain.executeMultiple(board.payer, instructions)))) continue;
        for (const { owner, on } of place) if (on === 0) open.add(owner);
      }
      expect(await board.balance(board.address)).toBe(BigInt(open.size) * 10_000_000n);
      if (!read) continue;
      const book = await get();
      expect(book).toEqual(await bookFromState(board));
      expect(await get("state")).toEqual(book);
      expect([...book.sell, ...book.buy].map(({ owner }) => owner).sort()).toEqual(
        [...open].map((name) => board.chain.address(name)).sort(),
      );
      mostOpen = Math.max(mostOpen, open.size);
    }
  });
  await fc.assert(property, runs(60));
  expect(mostOpen).toBeGreaterThan(4);
});

test("with 100,000 logged events, a second reading searches only the new blocks", async () => {
  const board = await newBoard(new Chain({ historyBlocks: Infinity }));
  const { chain, address } = board;
  const placing = (name, price) => ({
    contractAddress: address,
    msg: board.placing(name, { price }),
    funds: [DEPOSIT],
  });
  for (let round = 0; round < 1_000; round++) {
    const names = Array.from({ length: 51 }, (_, i) => `maker ${i < 49 ? i : `${round} ${i}`}`);
    await chain.executeMultiple(
      board.payer,
      names.map((name, i) => placing(name, `${(round * 7 + i) % 90}.25`)),
    );
    for (const name of names.slice(0, 49)) await board.take(name);
  }
  expect((await board.query({ market: {} })).last_sequence).toBe(100_000);

  const { get, searches } = await watched(board);
  expect((await get()).sell).toHaveLength(2_000);
  expect(searches.reduce((sum, { transactions }) => sum + transactions, 0)).toBe(50_000);
  expect(Math.max(...searches.map(({ transactions }) => transactions))).toBeLessThan(400);

  searches.length = 0;
  await get();
  expect(searches).toEqual([]);
  const read = await chain.getHeight();
  await board.place("late", { order_type: "buy" });
  await board.take("maker 0 50");
  expect(await get()).toEqual(await bookFromState(board));
  expect(searches).toEqual([{ from: read + 1, to: read + 2, transactions: 2 }]);
});

test("results out of order, repeated, or from a failed transaction change nothing", async () => {
  const board = await boardWith("abc");
  await board.take("b");
  const asFailedOther = (tx) => ({
    ...tx,
    code: 5,
    events: JSON.parse(JSON.stringify(tx.events).replaceAll('"sell"', '"buy"')),
  });
  const { get } = await watched(board, {
    change: (found) => [...found.toReversed(), found[1], asFailedOther(found[0])],
  });
  expect(await get()).toEqual(await bookFromState(board));
});

test("an index that lags is waited for", async () => {
  const board = await boardWith("abc");
  const { get, searches } = await watched(board, {
    change: (found, count) => (count < 3 ? found.slice(0, -1) : found),
  });
  expect((await get()).sell).toHaveLength(3);
  expect(searches.map(({ from }) => from)).toEqual([3, 6, 6]);
});

test("a reading that fails half way resumes where it stopped", async () => {
  const board = await boardWith(Array.from({ length: 900 }, (_, i) => `maker ${i}`));
  const change = (found, count) => (count === 2 ? Promise.reject(new Error("the node is away")) : found);
  const { get, searches } = await watched(board, { change });
  await expect(get()).rejects.toThrow("the node is away");
  expect(await get()).toEqual(await bookFromState(board));
  expect(searches[2].from).toBe(searches[0].to + 1);
});

describe("a short log is an error, not a short book", () => {
  test("when the first blocks are pruned; the state still gives the book", async () => {
    const { get } = await watched(await boardWith("abcde", new Chain({ historyBlocks: 3 })));
    await expect(get()).rejects.toThrow(
      "the logs lack the board's events 1 to 2, up to block 6: the node has pruned",
    );
    expect((await get("state")).sell).toHaveLength(5);
  });

  test("when all of them are", async () => {
    const board = await boardWith("a", new Chain({ historyBlocks: 3 }));
    await board.chain.advanceBlocks(5);
    await expect((await watched(board)).get()).rejects.toThrow(
      "events 1 to 1, up to block 4: the node has pruned",
    );
  });

  test("when one in the middle is missing", async () => {
    const { get } = await watched(await boardWith("abc"), { change: (found) => found.toSpliced(1, 1) });
    await expect(get()).rejects.toThrow("events 2 to 2");
  });

  test.each([5, 45_143])("when the market was added with the later block %d", async (block) => {
    const { get } = await watched(await boardWith("abc"), { block });
    await expect(get()).rejects.toThrow(
      `deployment block ${block}, but the board was deployed in 3; add it again`,
    );
  });
});

test("blocks that were read before they were pruned are not needed again", async () => {
  const board = await boardWith("ab", new Chain({ historyBlocks: 3 }));
  const { get } = await watched(board);
  await get();
  await board.chain.advanceBlocks(50);
  await board.take("a");
  expect(await get()).toEqual(await bookFromState(board));
});

test("a stored book is dropped if it is damaged, ahead of the chain, or from an earlier life of the chain", async () => {
  const board = await boardWith("a");
  const earlier = await board.chain.snapshot();
  await board.place("b");
  const { get, directory } = await watched(board);
  await get();
  const path = join(
    directory,
    readdirSync(directory).find((name) => name.endsWith(".book.json")),
  );
  writeFileSync(path, readFileSync(path).subarray(0, 200));
  expect((await get()).sell).toHaveLength(2);
  await board.chain.restore(earlier);
  expect((await get()).sell).toHaveLength(1);

  const chain = new Chain();
  await chain.advanceTime(5);
  const reborn = await boardWith("xyz", chain);
  expect(await (await watched(reborn, { directory })).get()).toEqual(await bookFromState(reborn));
});

test("a market list and a book of format 1 open, and the book needs no search", async () => {
  const board = await newBoard();
  await board.chain.loadStorage(board.address, storedState);
  const directory = scratch();
  cpSync(join(ROOT, "tests/fixtures/board/markets-v1"), directory, { recursive: true });
  const book = spelled(await marketsOf(board, board.chain, directory).get(PAIR));
  expect(book).toEqual(await bookFromState(board));
  expect([book.sell.length, book.buy.length]).toEqual([2, 1]);
});
