import type { Leg, LockView, Notebook } from "../leg";
import { hashOfSecret } from "../terms";
import type { Account } from "./account";
import { addressOf } from "./address";
import type { Coin, Outpoint, SeenTransaction } from "./answers";
import { feeAt, highRateOf, LARGEST_SPEND, marketOf } from "./fees";
import { type Lock, redeemItems, refundItems, secretIn } from "./lock-script";
import { coinOf, NoteKeeper } from "./notes";
import { isVersionOf, Sender } from "./sender";
import { Standing } from "./standing";
import type { Draft } from "./transaction";
import { Watcher } from "./watcher";

type News = Promise<string | undefined>;

const RETRIES = 2;

export class BitcoinLeg implements Leg {
  private readonly keeper: NoteKeeper;
  private readonly watcher: Watcher;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly account: Account,
    private readonly agreed: Lock,
    notebook: Notebook,
  ) {
    this.keeper = new NoteKeeper(notebook);
    this.watcher = new Watcher(account.node, agreed, this.keeper);
  }

  inspect(): Promise<LockView> {
    const address = addressOf(this.agreed.output, this.account.node.network);
    return this.atTip(async ({ view }) => ({ ...view, address }));
  }

  async findSecret(): News {
    const { secret } = this.keeper.current;
    if (secret) return secret;
    return this.atTip(async ({ notes, unspent, fundingSpend }) => {
      if (notes.secret) return notes.secret;
      // A funding can be redeemed while it waits, or when a reorganisation has sent it back to wait.
      const funding = notes.funding && !fundingSpend ? await this.spenderOf(notes.funding) : undefined;
      for (const coin of [...unspent, ...this.paidBy(funding)]) await this.spenderOf([coin]);
      return this.keeper.current.secret;
    });
  }

  lock(hurry: number): News {
    return this.atTip(async ({ notes, locks, fundingSpend, tip }) => {
      const { account, agreed } = this;
      const sender = this.senderFor(agreed.sender);
      if (fundingSpend || (!notes.funding && locks.length > 0)) return undefined;
      let coins = notes.funding?.map(coinOf);
      if (!coins) {
        const market = await marketOf(account.node, account.cap);
        coins = await account.coins.select(
          agreed.amount,
          { needed: market.rate, wanted: highRateOf(market) },
          tip,
        );
        this.keeper.save({
          funding: coins.map(({ outpoint, amount }) => ({ outpoint, amount: String(amount) })),
        });
      }
      const payment = { script: agreed.output, amount: agreed.amount };
      const draft: Draft = { purpose: "funding", coins, payment, rest: account.script };
      const waiting = await this.spenderOf(coins);
      // Only this key can have made it: it is a cancellation, another swap, or the user's own wallet.
      if (waiting && !isVersionOf(waiting, draft))
        throw new Error(`the funding's coins are being spent by the transaction ${waiting.txid}`);
      return sender.send(draft, waiting, tip, hurry);
    });
  }

  redeem(secret: string, hurry: number): News {
    return this.atTip(async (standing) => {
      const { account, agreed } = this;
      const sender = this.senderFor(agreed.recipient);
      if (!/^[\da-f]{64}$/.test(secret) || hashOfSecret(secret) !== agreed.hash)
        throw new Error("the secret does not have the lock's hash");
      const { view, openLock, tip } = standing;
      if (view.state === "redeemed") return undefined;
      if (!openLock) throw new Error(`there is no lock to redeem: it is ${view.state}`);
      if (!standing.isMature(openLock))
        throw new Error(`the lock cannot be spent yet: it has ${view.detail}`);
      const coins = [coinOf(openLock)];
      const draft: Draft = {
        purpose: "redeem",
        coins,
        items: redeemItems(agreed, secret),
        rest: account.payout,
      };
      return sender.send(draft, await this.spenderOf(coins), tip, hurry);
    });
  }

  refund(hurry: number): News {
    return this.atTip(async (standing) => {
      const { account, agreed } = this;
      const sender = this.senderFor(agreed.sender);
      if (standing.view.state === "pending") return this.cancel(standing, sender, hurry);
      const coins = await this.refundable(standing);
      if (coins.length === 0) return undefined;
      if (!standing.isPastDeadline) {
        const seconds = agreed.deadline + 1 - standing.tip.medianTime;
        throw new Error(`the lock cannot be refunded until the median time has gone on by ${seconds} s`);
      }
      const items = refundItems(agreed);
      const draft: Draft = {
        purpose: "refund",
        coins,
        items,
        lockTime: agreed.deadline,
        rest: account.payout,
      };
      return sender.send(draft, await this.spenderOf(coins), standing.tip, hurry);
    });
  }

  /** The lock, and whatever else was paid to its address and is worth its fee: nobody else can take that back. */
  private async refundable(standing: Standing): Promise<Coin[]> {
    const { node, mempool } = this.account;
    const worthwhile = feeAt(node.network.highRate, LARGEST_SPEND);
    const coins: Coin[] = [];
    for (const payment of standing.unspent.filter((payment) => standing.isMature(payment))) {
      const coin = coinOf(payment);
      if (standing.locks.includes(payment)) coins.push(coin);
      else if (coin.amount > worthwhile) {
        // A redeem of such a payment must not stand in the way of the lock's refund.
        const rival = await mempool.spenderOf(coin.outpoint, standing.notes.sent?.txid);
        if (!rival || !this.secretOf(rival)) coins.push(coin);
      }
    }
    return coins;
  }

  /** Spends the funding's coins back to the party, after which no version of the funding can land. */
  private async cancel({ notes, fundingSpend, tip }: Standing, sender: Sender, hurry: number): News {
    if (fundingSpend) return undefined;
    const coins: Coin[] = [];
    // A reorganisation may have taken some away. One is enough.
    for (const coin of notes.funding!)
      if (await this.account.node.unspent(coin.outpoint)) coins.push(coinOf(coin));
    if (coins.length === 0) throw new Error("the funding cannot be cancelled now: its coins are in no block");
    const draft: Draft = {
      purpose: "cancellation",
      coins,
      rest: this.account.script,
      stake: this.agreed.amount,
    };
    const waiting = await this.spenderOf(coins);
    if (waiting && !isVersionOf(waiting, draft) && this.paidBy(waiting).length === 0)
      return `the funding's coins are being spent by the transaction ${waiting.txid}`;
    return sender.send(draft, waiting, tip, hurry);
  }

  private paidBy(transaction: SeenTransaction | undefined): Coin[] {
    return transaction?.outputs.filter(({ script }) => script === this.agreed.output) ?? [];
  }

  private secretOf({ inputs }: SeenTransaction): string | undefined {
    return inputs.map(({ witness }) => secretIn(witness, this.agreed)).find((secret) => secret !== undefined);
  }

  /** The first spender of any of these in the mempool. A secret that it shows is noted before anything replaces it. */
  private async spenderOf(coins: readonly { outpoint: Outpoint }[]): Promise<SeenTransaction | undefined> {
    for (const { outpoint } of coins) {
      const spender = await this.account.mempool.spenderOf(outpoint, this.keeper.current.sent?.txid);
      if (!spender) continue;
      const secret = this.secretOf(spender);
      if (secret) this.keeper.save({ secret });
      return spender;
    }
    return undefined;
  }

  private senderFor(address: string): Sender {
    const { node, key, cap } = this.account;
    if (key?.address !== address)
      throw new Error(`this needs the key of ${address}${key ? `, not that of ${key.address}` : ""}`);
    return new Sender(node, this.keeper, key, cap);
  }

  /** One at a time, since two that overlapped could each choose coins for a funding. */
  private atTip<T>(action: (standing: Standing) => Promise<T>): Promise<T> {
    const result = this.queue.then(() => this.tryAtTip(action, RETRIES));
    this.queue = result.catch(() => {});
    return result;
  }

  /** A block that comes meanwhile may hold the very transaction, so a failure counts only if the tip has stayed. */
  private async tryAtTip<T>(action: (standing: Standing) => Promise<T>, retries: number): Promise<T> {
    const { account, agreed, keeper } = this;
    const tip = await this.watcher.catchUp();
    try {
      return await action(
        new Standing(keeper.current, tip, agreed, account.depth, account.address === agreed.sender),
      );
    } catch (error) {
      if (retries === 0 || (await account.node.tip().catch(() => tip)).hash === tip.hash) throw error;
      return this.tryAtTip(action, retries - 1);
    }
  }
}
