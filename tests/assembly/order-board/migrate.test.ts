import stored from "../../fixtures/board/order-board-state-v1.json";
import { builtWasm } from "../../support/wasm";
import { DEPOSIT, newBoard } from "./board";

test("state of format 1 migrates with its open orders, which can still be taken", async () => {
  const board = await newBoard();
  const { chain, payer, address } = board;
  await chain.loadStorage(address, stored);
  await chain.mint(address, [{ ...DEPOSIT, amount: "30000000" }]);
  await chain.migrate(payer, address, board.codeId, {});

  const order = (name, order_type, quantity, price, contact, sequence) => ({
    owner: chain.address(name),
    order_type,
    quantity,
    price,
    contact,
    sequence,
  });
  expect(await board.side("sell")).toEqual([
    order("second maker", "sell", "5", "0.000051", null, 2),
    order("first maker", "sell", "2", "1", "tcp://127.0.0.1:9000", 1),
  ]);
  expect(await board.side("buy")).toEqual([order("buyer", "buy", "0.5", "30000.25", null, 4)]);
  expect(await board.query({ market: {} })).toMatchObject({
    trade_pair: "LUX/BTC",
    deposit: DEPOSIT,
    last_sequence: 5,
  });
  for (const name of ["first maker", "second maker", "buyer"]) await board.take(name);
  expect(await board.balance(address)).toBe(0n);
});

test("it names itself as cw2 asks, and does not adopt another contract's state", async () => {
  const { chain, payer, address, codeId } = await newBoard();
  const info = await chain.queryContractRaw(address, Buffer.from("contract_info"));
  expect(JSON.parse(Buffer.from(info).toString()).contract).toBe("limitbook:order-board");
  const other = await chain.upload(payer, builtWasm("swap_lock"));
  const lock = await chain.instantiate(payer, other.codeId, {}, "lock", "auto", { admin: payer });
  await expect(chain.migrate(payer, lock.contractAddress, codeId, {})).rejects.toThrow(
    'the state belongs to "limitbook:swap-lock"',
  );
});
