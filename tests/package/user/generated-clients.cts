// `Chain` goes to ts-codegen's clients as it is, with no cast.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { Chain, wasmFiles } from "limitbook";
import { LimitOrderClient } from "./generated/LimitOrder.client";
import { OrderBoardQueryClient } from "./generated/OrderBoard.client";
import { SwapLockClient, SwapLockQueryClient } from "./generated/SwapLock.client";

async function main() {
  const chain = new Chain();
  const owner = chain.address("owner");
  const coins = [{ denom: "uatom", amount: "100" }];
  await chain.mint(owner, [{ denom: "uatom", amount: "200" }]);
  const deploy = async (file: string, msg = {}) => {
    const { codeId } = await chain.upload(owner, readFileSync(file));
    return (await chain.instantiate(owner, codeId, msg, "generated")).contractAddress;
  };

  const book = new LimitOrderClient(chain, owner, await deploy(wasmFiles.limitOrder));
  const asset = (amount: string, denom: string) => ({ info: { native_token: { denom } }, amount });
  await book.submitOrder(
    { offerAsset: asset("100", "uatom"), askAsset: asset("900", "uusd") },
    "auto",
    "",
    coins,
  );
  console.log("order asks", (await book.order({ orderId: 1 })).ask_asset.amount);

  const market = { trade_pair: "LUX/BTC", deposit: coins[0] };
  const board = new OrderBoardQueryClient(chain, await deploy(wasmFiles.orderBoard, market));
  console.log("board trades", (await board.market()).trade_pair);

  const address = await deploy(wasmFiles.swapLock);
  const locks = new SwapLockClient(chain, owner, address);
  const secret = "07".repeat(32);
  const hash = createHash("sha256").update(Buffer.from(secret, "hex")).digest("hex");
  await locks.lock({ recipient: owner, hash, deadline: "2000000000000000000" }, "auto", "", coins);
  const [{ id }] = (await locks.locks({})).locks;
  await locks.redeem({ id, secret });
  console.log("lock is", (await new SwapLockQueryClient(chain, address).lock({ id })).lock?.state);
}

void main();
