import { DEPOSIT, MARKET, newBoard, reported } from "./board";

let board, chain;
beforeEach(async () => {
  board = await newBoard();
  chain = board.chain;
});

describe("instantiate", () => {
  const instantiate = (msg, funds = []) =>
    chain.instantiate(board.payer, board.codeId, msg, "board", "auto", { funds });

  test("the market query gives the terms and when the board was deployed", async () => {
    expect(await board.query({ market: {} })).toEqual({
      ...MARKET,
      deployment_block: 3,
      deployment_time: String(BigInt(Date.UTC(2030, 0, 1, 0, 0, 2)) * 1_000_000n),
      last_sequence: 0,
      last_event_block: 0,
    });
  });

  test.each(["a/b", "wBTC.e/USD_c-2", `${"A".repeat(32)}/${"B".repeat(32)}`])(
    "%s is a pair",
    async (pair) => {
      const { contractAddress } = await instantiate({ ...MARKET, trade_pair: pair });
      expect((await chain.queryContractSmart(contractAddress, { market: {} })).trade_pair).toBe(pair);
    },
  );

  test.each([
    "",
    "LUX",
    "LUX/",
    "/BTC",
    "LUX/LUX",
    "A/B/C",
    "LUX /BTC",
    "LÜX/BTC",
    "A@/B",
    `${"A".repeat(33)}/B`,
  ])("%j is not a pair", async (pair) => {
    await expect(instantiate({ ...MARKET, trade_pair: pair })).rejects.toThrow(
      "trade_pair must be two different",
    );
  });

  test("a zero deposit and attached funds are refused", async () => {
    await expect(instantiate({ ...MARKET, deposit: { ...DEPOSIT, amount: "0" } })).rejects.toThrow(
      "zero amount",
    );
    await expect(instantiate(MARKET, [DEPOSIT])).rejects.toThrow("unexpected funds");
  });
});

describe("place", () => {
  test("it holds the deposit, and reports and stores the order", async () => {
    const result = await board.place("maker", { price: "0.000051000", contact: "tcp://127.0.0.1:9000" });
    const order = {
      owner: chain.address("maker"),
      order_type: "sell",
      quantity: "2",
      price: "0.000051",
      contact: "tcp://127.0.0.1:9000",
    };
    expect(reported(result)).toEqual({ action: "place", sequence: "1", ...order });
    expect(await board.order("maker")).toEqual({ ...order, sequence: 1 });
    expect(await board.balance(board.address)).toBe(10_000_000n);
    expect(await board.query({ market: {} })).toMatchObject({
      last_sequence: 1,
      last_event_block: result.height,
    });
  });

  test.each([
    ["nothing", []],
    ["one unit less", [{ denom: "ulux", amount: "9999999" }]],
    ["one unit more", [{ denom: "ulux", amount: "10000001" }]],
    ["another coin", [{ ...DEPOSIT, denom: "uusd" }]],
    ["a second coin", [DEPOSIT, { denom: "uusd", amount: "1" }]],
  ])("it is refused with %s attached", async (_, funds) => {
    await expect(board.place("maker", {}, funds)).rejects.toThrow("10000000ulux needed");
  });

  test("the refund address is neither the sender, in any spelling, nor the board", async () => {
    const place = (refund_address) => board.place("maker", { refund_address });
    await expect(place(board.payer)).rejects.toThrow("it must differ from the sender");
    await expect(place(board.payer.toUpperCase())).rejects.toThrow("must be a valid address");
    await expect(place(board.address)).rejects.toThrow("is this contract");
  });

  test("a refund address has one open order at a time", async () => {
    await board.place("maker");
    await expect(board.place("maker", { order_type: "buy" })).rejects.toThrow("order exists");
    await board.take("maker");
    await board.place("maker", { order_type: "buy" });
    expect(await board.order("maker")).toMatchObject({ order_type: "buy", contact: null, sequence: 3 });
  });

  test.each(["x", "~".repeat(128), 'a "b" \\ <c> & d', "\\u0041\\"])(
    "the contact %j stays text",
    async (contact) => {
      expect(reported(await board.place("maker", { contact })).contact).toBe(contact);
      expect((await board.order("maker")).contact).toBe(contact);
    },
  );

  test.each(["", " x", "x ", "a\nb", "\u001b[2J", "a\u007f", "é", "x".repeat(129)])(
    "the contact %j is refused",
    async (contact) => {
      await expect(board.place("maker", { contact })).rejects.toThrow("place.contact must be 1 to 128");
    },
  );

  test("an unknown order type is refused", async () => {
    await expect(board.place("maker", { order_type: "Sell" })).rejects.toThrow("must be sell or buy");
  });
});

describe("take", () => {
  test("it pays the deposit to the refund address once, and leaves no trace of the order", async () => {
    await board.place("other");
    const keysBefore = (await chain.dumpStorage(board.address)).map(({ key }) => key);
    await board.place("maker");
    const owner = chain.address("maker");
    expect(reported(await board.take("maker"))).toEqual({ action: "take", sequence: "3", owner });
    await expect(board.take("maker")).rejects.toThrow("order not found");
    expect(await board.balance(owner)).toBe(10_000_000n);
    expect(await board.balance(board.address)).toBe(10_000_000n);
    expect(await board.order("maker")).toBeNull();
    expect((await chain.dumpStorage(board.address)).map(({ key }) => key)).toEqual(keysBefore);
  });

  test.each(["payer", "stranger"])("the %s cannot send it", async (sender) => {
    await board.place("maker");
    await expect(board.take(sender)).rejects.toThrow("is not the refund address of an open order");
  });

  test("it takes no funds", async () => {
    await board.place("maker");
    const owner = chain.address("maker");
    await chain.mint(owner, [DEPOSIT]);
    const sent = chain.execute(owner, board.address, { take: {} }, "auto", "", [DEPOSIT]);
    await expect(sent).rejects.toThrow("unexpected funds");
  });

  test("a deposit that cannot be paid leaves the order open", async () => {
    await board.place("maker");
    await chain.setBlocked(chain.address("maker"));
    await expect(board.take("maker")).rejects.toThrow("unauthorized");
    expect(await board.order("maker")).not.toBeNull();
  });
});

describe("book", () => {
  test("each side comes best price first, then oldest first, whatever the page size", async () => {
    const ascending = ["0.000000000000000001", "0.9", "2", "2", "10", "18.5", "19", "99999999999999999999.9"];
    for (const side of ["sell", "buy"]) {
      for (const i of [4, 2, 7, 0, 3, 6, 1, 5])
        await board.place(side + i, { order_type: side, price: ascending[i] });
    }
    const expected = (side, order) => order.map((i) => [chain.address(side + i), ascending[i]]);
    for (const limit of [1, 3, 8, 100]) {
      const listed = async (side) =>
        (await board.side(side, limit)).map(({ owner, price }) => [owner, price]);
      expect(await listed("sell")).toEqual(expected("sell", [0, 1, 2, 3, 4, 5, 6, 7]));
      expect(await listed("buy")).toEqual(expected("buy", [7, 6, 5, 4, 2, 3, 1, 0]));
    }
    expect((await board.query({ book: { order_type: "buy", limit: 8 } })).next).toBeNull();
    expect((await board.query({ book: { order_type: "buy", limit: 7 } })).orders).toHaveLength(7);
  });
});
