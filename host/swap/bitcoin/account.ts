import { partyScriptOf, payoutScriptOf } from "./address";
import { Coins } from "./coins";
import type { BitcoinKey } from "./key";
import { Mempool } from "./mempool";
import { BitcoinNode } from "./node";
import { type BitcoinSettings, confirmationsOf, isRegtest, maxFeeRateOf } from "./settings";

/** What a purse shares with its legs. */
export interface Account {
  readonly node: BitcoinNode;
  readonly mempool: Mempool;
  readonly coins: Coins;
  readonly address: string;
  readonly key: BitcoinKey | undefined;
  /** The script of `address`, which holds the coins and takes the change. */
  readonly script: string;
  /** The script that takes proceeds and refunds. */
  readonly payout: string;
  /** The confirmations after which a block is relied on. */
  readonly depth: number;
  /** The highest fee rate, for 1,000 vB. */
  readonly cap: bigint | undefined;
}

export function accountOf(settings: BitcoinSettings, address: string, key?: BitcoinKey): Account {
  const node = new BitcoinNode(settings);
  const { network } = node;
  const { payout_address = address } = settings;
  const depth = confirmationsOf(settings);
  const script = partyScriptOf(address, network);
  const payout = payoutScriptOf(payout_address, network, "payout_address");
  const mempool = new Mempool(node);
  const scanFrom = settings.scan_from ?? (isRegtest(settings.bitcoin) ? 0 : undefined);
  const coins = new Coins(node, mempool, script, depth, scanFrom);
  return { node, mempool, coins, address, key, script, payout, depth, cap: maxFeeRateOf(settings) };
}
