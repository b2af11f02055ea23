import type { AssetInfo } from "../../client/asset";
import type { Clock, Leg, Naming, Notebook, Purse } from "../leg";
import type { Role, Terms } from "../terms";
import type { Account } from "./account";
import { partyScriptOf, payoutScriptOf } from "./address";
import { worthOf } from "./coins";
import {
  feeTroubleOf,
  highRateOf,
  type Market,
  marketOf,
  requireAboveDust,
  requireRoomUnderCap,
} from "./fees";
import { BitcoinLeg } from "./leg";
import { lockOf } from "./lock-script";
import { firstNotesAt } from "./notes";
import { BITCOIN_DECIMALS } from "./settings";
import { clockOf } from "./standing";
import { trailTo } from "./trail";

export class BitcoinPurse implements Purse {
  readonly chainId: string;
  readonly address: string;
  readonly asset: AssetInfo;
  readonly decimals = BITCOIN_DECIMALS;
  readonly isBitcoin = true;

  constructor(private readonly account: Account) {
    const { chainId, denom } = account.node.network;
    this.chainId = chainId;
    this.address = account.address;
    this.asset = { denom };
  }

  async clock(lockContract: string | undefined): Promise<Clock> {
    if (lockContract !== undefined) throw new Error(`${this.chainId} has no contracts, so no lock_contract`);
    return clockOf(await this.account.node.tip());
  }

  async namings(): Promise<Naming[]> {
    return [{ symbol: this.account.node.network.symbol, decimals: this.decimals }];
  }

  async requireCanPay(amount: bigint): Promise<string[]> {
    const tip = await this.account.node.tip();
    const market = await this.marketFor(amount);
    // Fees may rise before the funding is sent.
    const cover = { needed: 2n * market.rate, wanted: highRateOf(market) };
    return (await this.account.coins.select(amount, cover, tip)).map(({ outpoint }) => outpoint);
  }

  async requireCanReceive(amount: bigint): Promise<void> {
    await this.account.node.tip();
    await this.marketFor(amount);
  }

  async feeTrouble(amount: bigint): Promise<string | undefined> {
    return feeTroubleOf(amount, await marketOf(this.account.node, this.account.cap));
  }

  async requireFundsOf(address: string, amount: bigint, coins: readonly string[] = []): Promise<void> {
    const { node, mempool } = this.account;
    const script = partyScriptOf(address, node.network);
    await node.tip();
    const worth = await worthOf(coins, script, node, mempool);
    const { denom } = node.network;
    if (worth < amount)
      throw new Error(`${address} shows ${worth}${denom} on ${this.chainId}, less than ${amount}${denom}`);
  }

  requireAddress(address: string): void {
    partyScriptOf(address, this.account.node.network);
  }

  async firstNotes(): Promise<unknown> {
    const { node } = this.account;
    return firstNotesAt(await trailTo(node, (await node.tip()).height));
  }

  legOf(terms: Terms, payer: Role, notebook: Notebook, payTo?: string): Leg {
    const { account } = this;
    const { network } = account.node;
    const lock = lockOf(terms, payer, network);
    const payout =
      payTo === undefined ? account.payout : payoutScriptOf(payTo, network, "the record's pay_to");
    return new BitcoinLeg({ ...account, payout }, lock, notebook);
  }

  /** The market, if it lets this party spend a lock of the amount. */
  private async marketFor(amount: bigint): Promise<Market> {
    const { node, cap, payout } = this.account;
    const market = await marketOf(node, cap);
    requireRoomUnderCap(market);
    requireAboveDust(amount, payout, market);
    return market;
  }
}
