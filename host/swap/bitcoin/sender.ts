// Gets one draft into the mempool and keeps it competitive there, however often it is called.
import { larger, smaller } from "../../client/order-cost";
import { addressOf } from "./address";
import { type SeenTransaction, sumOf } from "./answers";
import { feeAt, isRaiseDue, type Market, marketOf, mostFee, openingFee } from "./fees";
import { LIFT_CAP, raisedFee, replacingFee, stepOf } from "./fees";
import type { BitcoinKey } from "./key";
import type { BitcoinNode, Tip } from "./node";
import type { NoteKeeper } from "./notes";
import { hasCode, Refusal, RPC_CODES } from "./rpc";
import { type Draft, idOf, restOf, signed, sizeOf } from "./transaction";

const isTooCheap = (error: unknown): boolean =>
  hasCode(error, RPC_CODES.rejected) && /fee|priority|mempool full/.test(error.reason);

/** What a transaction pays, if it spends none but the draft's coins. */
function feeOf({ inputs, outputs }: SeenTransaction, { coins }: Draft): bigint | undefined {
  const spent = coins.filter((coin) => inputs.some(({ outpoint }) => outpoint === coin.outpoint));
  return spent.length === inputs.length ? sumOf(spent) - sumOf(outputs) : undefined;
}

/** Whether a transaction is a version of the draft. The record need not know it: a crash may have come first. */
export function isVersionOf(seen: SeenTransaction, draft: Draft): boolean {
  const fee = feeOf(seen, draft);
  return fee !== undefined && fee <= restOf(draft) && idOf(draft, fee) === seen.txid;
}

/** What cannot pass is not shown to the node, as it may hold the secret. */
function requireAffordable(
  outbid: bigint,
  most: bigint,
  isCapped: boolean,
  draft: Draft,
  market: Market,
): void {
  const needed = larger(outbid, feeAt(market.least, sizeOf(draft)));
  if (needed <= most) return;
  const { denom } = market.network;
  throw new Error(
    `the ${draft.purpose} needs a fee of ${needed}${denom}, and may pay ${larger(most, 0n)}${denom} for now` +
      (!isCapped ? "" : `; ${LIFT_CAP}`),
  );
}

export class Sender {
  constructor(
    private readonly node: BitcoinNode,
    private readonly keeper: NoteKeeper,
    private readonly key: BitcoinKey,
    private readonly cap: bigint | undefined,
  ) {}

  /** `waiting` is what spends the draft's coins in the mempool. It resolves and throws as a leg's methods do. */
  async send(
    draft: Draft,
    waiting: SeenTransaction | undefined,
    tip: Tip,
    hurry: number,
  ): Promise<string | undefined> {
    const { purpose } = draft;
    const step = stepOf(hurry);
    const { sent } = this.keeper.current;
    const last = sent?.purpose === purpose ? sent : undefined;
    const isDue = last !== undefined && isRaiseDue(last, tip.height, step);
    const waitingFee = waiting && feeOf(waiting, draft);
    const ownFee = waiting && isVersionOf(waiting, draft) ? waitingFee : undefined;
    const note = (fee: bigint): void =>
      this.keeper.save({
        sent: { purpose, txid: idOf(draft, fee), fee: String(fee), height: tip.height, step },
      });
    if (ownFee !== undefined && !isDue) {
      if (last?.txid !== waiting!.txid) note(ownFee);
      return undefined;
    }

    const market = await marketOf(this.node, this.cap);
    // Peers may still hold a funding that this node has dropped.
    const sentFunding = sent?.purpose === "funding" && purpose === "cancellation" ? BigInt(sent.fee) : 0n;
    const rivalFee = larger(sentFunding, ownFee === undefined ? (waitingFee ?? 0n) : 0n);
    const most = mostFee(draft, market, step, rivalFee);
    const lastFee = ownFee ?? BigInt(last?.fee ?? 0);
    const outbid = waitingFee === undefined ? 0n : replacingFee(waitingFee, draft, market);
    const wanted = [
      openingFee(draft, market, step),
      sentFunding && replacingFee(sentFunding, draft, market),
      isDue ? raisedFee(lastFee, draft, market, step) : lastFee,
    ];
    let fee = smaller(wanted.reduce(larger, outbid), most);
    // At its limit the waiting version is sent again, which makes the node announce it to its peers.
    if (ownFee !== undefined && fee < outbid) fee = ownFee;
    const isCapped = most < mostFee(draft, { ...market, cap: undefined }, step, rivalFee);
    if (ownFee === undefined) requireAffordable(outbid, most, isCapped, draft, market);

    const { denom } = market.network;
    const to = addressOf(draft.payment?.script ?? draft.rest, market.network);
    for (;;) {
      const failure = await this.node.broadcast(signed(draft, fee, this.key)).catch((error: Error) => error);
      if (isTooCheap(failure) && fee < most && fee !== ownFee) {
        fee = smaller(raisedFee(fee, draft, market, 0), most);
      } else if (failure instanceof Refusal) {
        if (ownFee === undefined || failure.code === undefined) throw failure;
        // A new block may hold the waiting version.
        if ((await this.node.tip()).hash !== tip.hash) return undefined;
        note(ownFee);
        return `could not raise the fee of the ${purpose}: ${failure.message}`;
      } else {
        const what = `the ${purpose} ${idOf(draft, fee)} with a fee of ${fee}${denom}, to ${to}`;
        const news = failure ? `may have sent ${what}: ${failure.message}` : `sent ${what}`;
        try {
          note(fee);
        } catch (error) {
          return `${news}, but could not note that: ${(error as Error).message}`;
        }
        return fee === ownFee || (!failure && idOf(draft, fee) === last?.txid) ? undefined : news;
      }
    }
  }
}
