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
    "board: place": await board.send("maker", payWith(board.address, PAYMENT, { place })),
    "board: take": await board.send("taker", board.call({ take: {} })),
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
  return { "lock: lock": locking, "lock: redeem": redeeming, "lock: refund": refunding };
}

export async function boardAndLockGas(): Promise<Record<string, Gas>> {
  return { ...(await boardGas()), ...(await lockGas()) };
}
