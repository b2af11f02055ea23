// Runs a call of the client up to the moment when it would send, and holds it there.
import type { ChainClient, ExecuteInstruction, StdFee, TxResult } from "../../../client/chain-client";
import { LimitOrderClient } from "../../../client/limit-order-client";
import type { News } from "../core/news";

export interface HeldCall {
  readonly instructions: readonly ExecuteInstruction[];
  /** Lets the call read the transaction that carried its instructions. It is never asked to plan again. */
  readonly finish: (result: TxResult) => Promise<News>;
}

/** The coins that are attached, or the tokens that are sent with a hook. A call pays in one asset. */
export const unitsCarried = ({ instructions }: HeldCall): bigint =>
  instructions
    .flatMap(({ msg, funds = [] }) => [...funds, (msg as { send?: { amount: string } }).send])
    .reduce((sum, paid) => sum + BigInt(paid?.amount ?? 0), 0n);

/** `fee` is what the client leaves in the wallet when it adds headroom. */
export function holdCall(
  chain: ChainClient,
  { contract, sender, fee }: { contract: string; sender: string; fee: StdFee },
  call: (book: LimitOrderClient) => Promise<News>,
): Promise<HeldCall> {
  return new Promise((resolve, reject) => {
    const executeMultiple: ChainClient["executeMultiple"] = (_sender, instructions) =>
      new Promise((land) => resolve({ instructions, finish: (result) => (land(result), words) }));
    const holding = Object.assign(Object.create(chain) as ChainClient, { executeMultiple });
    const words = call(new LimitOrderClient(holding, contract, sender, { fee }));
    words.then(() => reject(new Error("there is nothing to send")), reject);
  });
}
