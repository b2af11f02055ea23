// The messages of the order board and of the swap's lock, which have no rival to stand beside.
import { createHash } from "node:crypto";
import { payWith } from "../client/asset";
import { wasmFiles } from "../client/wasm-files";
import { Exchange, type Gas, usd } from "./exchange";

const PAYMENT = usd(10_000_000n);
const LOCK_SECONDS = 3_600;

async function boardGas(): Promise<Record<string, Gas>> {
  const deposit = { denom: "uusd", amount: String(PAYMENT.amount) };
  const board = await Exchange.open(wasmFiles.orderBoard, () => ({ trade_pair: "LUX/BTC", deposit }));
  const place = {
    order_type: "sell",
    quantity: "2",
    price: "0.5",
    refund_address: board.chain.address("taker"),
  };
  return {
    place: await board.send("maker", payWith(board.address, PAYMENT, { place })),
    "query market": await board.query({ market: {} }),
    "query order": await board.query({ order: { owner: board.chain.address("maker") } }),
    "query book, one order": await board.query({ book: { order_type: "sell" } }),
    take: await board.send("taker", board.call({ take: {} })),
    ...(await board.instantiateAndMigrate()),
  };
}

async function lockGas(): Promise<Record<string, Gas>> {
  const locks = await Exchange.open(wasmFiles.swapLock, () => ({}));
  const { chain } = locks;
  const secret = Buffer.alloc(32, 1);
  const nowMs = Date.parse((await chain.getBlock()).header.time);
  const lock = {
    recipient: chain.address("taker"),
    hash: createHash("sha256").update(secret).digest("hex"),
    deadline: String(BigInt(nowMs + LOCK_SECONDS * 1_000) * 1_000_000n),
  };
  const locking = await locks.send("maker", payWith(locks.address, PAYMENT, { lock }));
  const [{ id }] = (await chain.queryContractSmart(locks.address, { locks: {} })).locks;
  const open = await chain.snapshot();
  const redeeming = await locks.send("taker", locks.call({ redeem: { id, secret: secret.toString("hex") } }));
  await chain.restore(open);
  await chain.advanceTime(LOCK_SECONDS);
  const refunding = await locks.send("maker", locks.call({ refund: { id } }));
  return {
    lock: locking,
    redeem: redeeming,
    refund: refunding,
    "query status": await locks.query({ status: {} }),
    "query lock": await locks.query({ lock: { id } }),
    "query locks, one lock": await locks.query({ locks: {} }),
    ...(await locks.instantiateAndMigrate()),
  };
}

const labelled = (label: string, gas: Record<string, Gas>): Record<string, Gas> =>
  Object.fromEntries(Object.entries(gas).map(([name, cost]) => [`${label}: ${name}`, cost]));

export async function boardAndLockGas(): Promise<Record<string, Gas>> {
  return { ...labelled("board", await boardGas()), ...labelled("lock", await lockGas()) };
}
