// The coins on a party's one address, found with no wallet in the node.
import { quoted } from "../../board/exact-json";
import { addressOf } from "./address";
import { type Coin, isOutpoint, type Outpoint, sumOf } from "./answers";
import { feeAt } from "./fees";
import type { Mempool } from "./mempool";
import type { BitcoinNode, Tip } from "./node";
import { blocksAfter, endOf, survivingPart, type Trail, trailTo } from "./trail";
import { type Draft, dustOf, sizeOf } from "./transaction";

export const MAX_COINS = 50;
/** With more new blocks than this, another search of all coins is quicker than reading them. */
const MAX_BLOCKS_TO_READ = 100;
/** It stands for any lock, whose output has this size. */
const ANY_LOCK = `0020${"00".repeat(32)}`;

/** Fee rates for a funding: the one that its coins must cover, and the one that they should. */
export interface Cover {
  readonly needed: bigint;
  readonly wanted: bigint;
}

export class Coins {
  /** Outputs that have paid the address. Each is checked again before it is used. */
  private readonly known = new Map<Outpoint, bigint>();
  private trail?: Trail;

  constructor(
    private readonly node: BitcoinNode,
    private readonly mempool: Mempool,
    private readonly script: string,
    private readonly depth: number,
    private readonly scanFrom: number | undefined,
  ) {}

  /** The largest coins, enough for a lock of `amount`, its fee and a change that is no dust. */
  async select(amount: bigint, { needed, wanted }: Cover, tip: Tip): Promise<Coin[]> {
    await this.update(tip);
    const { network } = this.node;
    const chosen: Coin[] = [];
    const costAt = (rate: bigint): bigint => {
      const payment = { script: ANY_LOCK, amount: 0n };
      const coins = chosen.length > 0 ? chosen : [{ outpoint: `${"00".repeat(32)}:0`, amount }];
      const draft: Draft = { purpose: "funding", coins, payment, rest: this.script };
      return amount + feeAt(rate, sizeOf(draft)) + dustOf(this.script, network);
    };
    let [unripe, leaving] = [0n, 0n];
    for (const [outpoint] of [...this.known].sort(([, a], [, b]) => (a > b ? -1 : a < b ? 1 : 0))) {
      if (chosen.length === MAX_COINS || sumOf(chosen) >= costAt(wanted)) break;
      const coin = await this.node.unspent(outpoint);
      if (coin?.script !== this.script) continue;
      if (await this.mempool.isSpent(outpoint)) {
        leaving += coin.amount;
        continue;
      }
      if (!coin.isMature || coin.confirmations < this.depth) {
        unripe += coin.amount;
        continue;
      }
      const before = costAt(needed);
      chosen.push({ outpoint, amount: coin.amount });
      // Anyone can send coins that cost more to spend than they bring.
      if (costAt(needed) - before < coin.amount) continue;
      chosen.pop();
      break;
    }
    if (sumOf(chosen) >= costAt(needed)) return chosen;
    const { denom, chainId } = network;
    throw new Error(
      `${addressOf(this.script, network)} can spend ${sumOf(chosen)}${denom} on ${chainId}` +
        `${chosen.length === MAX_COINS ? ` with its ${MAX_COINS} largest coins` : ""}, and needs ` +
        `${costAt(needed)}${denom} for the lock, its fee and change` +
        `${unripe > 0n ? `; ${unripe}${denom} more has too few confirmations` : ""}` +
        `${leaving > 0n ? `; ${leaving}${denom} more is being spent by a transaction that waits for a block` : ""}`,
    );
  }

  private async update(tip: Tip): Promise<void> {
    const { node } = this;
    let trail = this.trail && (await survivingPart(node, this.trail, tip));
    if (!trail || endOf(trail).height < Math.max(tip.height - MAX_BLOCKS_TO_READ, tip.firstKept - 1)) {
      const scanned = await trailTo(node, tip.height);
      const found = await node.scan(this.script);
      for (const { outpoint, amount } of found ?? []) this.known.set(outpoint, amount);
      trail = found ? scanned : (trail ?? (await this.firstTrail(tip)));
    }
    this.trail = trail;
    for await (const block of blocksAfter(node, trail, tip)) {
      for (const { script, outpoint, amount } of block.transactions.flatMap(({ outputs }) => outputs))
        if (script === this.script) this.known.set(outpoint, amount);
      this.trail = block.trail;
    }
  }

  private firstTrail(tip: Tip): Promise<Trail> {
    const { node, scanFrom } = this;
    if (scanFrom === undefined)
      throw new Error(
        `${node.name} has no scantxoutset; set scan_from to a height before the first coin came`,
      );
    if (scanFrom > tip.height)
      throw new Error(`scan_from is ${scanFrom}, but the newest block is ${tip.height}`);
    return trailTo(node, Math.max(0, scanFrom - 1));
  }
}

/** What the coins that another party names are worth, as far as they are on its script and free to spend. */
export async function worthOf(
  outpoints: readonly string[],
  script: string,
  node: BitcoinNode,
  mempool: Mempool,
): Promise<bigint> {
  if (outpoints.length > MAX_COINS)
    throw new Error(`${outpoints.length} coins are named, and the most is ${MAX_COINS}`);
  let worth = 0n;
  for (const outpoint of new Set(outpoints)) {
    if (!isOutpoint(outpoint)) throw new Error(`${quoted(outpoint)} is not a coin of the form TXID:INDEX`);
    const coin = await node.unspent(outpoint);
    if (coin?.script === script && coin.isMature && !(await mempool.isSpent(outpoint))) worth += coin.amount;
  }
  return worth;
}
