// What the maker and the taker have in common.
import { setTimeout as sleep } from "node:timers/promises";
import { type Asset, type AssetInfo, assetName, balanceOf, sameAsset } from "../client/asset";
import { multiply, parseDecimal, shortestDecimal, toUnits } from "../client/decimal";
import { reasonOf } from "../client/errors";
import type { Account, BoardContract, BoardOrder } from "../board/board-contract";
import { LegLock, vetLockContract } from "./lock-contract";
import type { Prover } from "./proof";
import type { RecordStore, SwapRecord } from "./record";
import { firstDifference, type Leg, type Role, type Terms } from "./terms";
import type { Timing } from "./timing";

/** A party's account on the chain of one of the two assets. */
export interface Purse extends Account {
  readonly chainId: string;
  readonly asset: AssetInfo;
  readonly decimals: number;
  /** What the account must hold for fees: a party that cannot pay for its redeem loses the swap. */
  feeReserve?(): Promise<Asset>;
}

export interface PartySetup {
  readonly board: BoardContract;
  readonly boardChainId: string;
  /** The order as this party means it. Anyone can list an order under any refund address, so the board is not asked. */
  readonly order: Pick<BoardOrder, "owner" | "order_type" | "quantity" | "price"> & {
    readonly trade_pair: string;
  };
  readonly base: Purse;
  readonly quote: Purse;
  /** On the chain where this party pays. */
  readonly lockContract: string;
  readonly trustedChecksums: readonly string[];
  /** The maker's signs for the refund address, the taker's for the account that pays. */
  readonly prover: Prover;
  readonly timing: Timing;
  readonly store: RecordStore;
  log(text: string): void;
}

/** `abandoned`: this party locked nothing. `lost`: it came back too late, and has neither asset. */
export type Outcome = "traded" | "refunded" | "abandoned" | "lost";

/** `busy`: there is more to do at once. */
export type Progress = Outcome | "busy" | "waiting";

type Payment = Pick<Leg, "chain_id" | "asset" | "amount">;

export const paysBase = (role: Role, orderType: BoardOrder["order_type"]): boolean =>
  (role === "maker") === (orderType === "sell");

export const paymentText = ({ amount, asset, chain_id }: Payment): string =>
  `${amount}${assetName(asset)} on ${chain_id}`;

export abstract class Party {
  protected record: SwapRecord;
  protected readonly paying: Purse;
  protected readonly receiving: Purse;
  private readonly other: Role;
  private lastLogged = "";

  protected constructor(
    protected readonly role: Role,
    protected readonly setup: PartySetup,
  ) {
    const { base, quote, order, board, store } = setup;
    [this.paying, this.receiving] = paysBase(role, order.order_type) ? [base, quote] : [quote, base];
    this.other = role === "maker" ? "taker" : "maker";
    const identity = { role, board: board.address, owner: order.owner };
    const blank = { terms: undefined, secret: undefined, barred: undefined };
    this.record = store.load() ?? { ...identity, ...blank, stage: role === "maker" ? "listening" : "asking" };
    const accounts = {
      [role]: { ...this.payment(this.paying), sender: this.paying.address },
      [this.other]: { ...this.payment(this.receiving), recipient: this.receiving.address },
    };
    const difference = firstDifference(
      { ...identity, ...(this.record.terms && { terms: accounts }) },
      this.record,
    );
    if (difference)
      throw new Error(`${store.path} is the record of another swap: its ${difference}; name another record`);
  }

  get terms(): Terms | undefined {
    return this.record.terms;
  }

  /** Reads the chains and does at most one thing. After a crash or an error it is simply called again. */
  abstract step(): Promise<Progress>;

  /** Steps until the swap ends, through any error: funds may be locked. Undefined if it was stopped. */
  async run(signal: AbortSignal, pollMs: number, goesOn = (): boolean => true): Promise<Outcome | undefined> {
    while (!signal.aborted && goesOn()) {
      const progress = await this.step().catch((error): Progress =>
        this.wait(`trying again: ${reasonOf(error)}`),
      );
      if (progress === "waiting") await sleep(pollMs, undefined, { signal }).catch(() => {});
      else if (progress !== "busy") return progress;
    }
    return undefined;
  }

  protected save(changes: Partial<SwapRecord>, news?: string): "busy" {
    const record = { ...this.record, ...changes };
    this.setup.store.save(record);
    this.record = record;
    if (news) this.log(news);
    return "busy";
  }

  protected log(text: string): void {
    if (text !== this.lastLogged) this.setup.log(text);
    this.lastLogged = text;
  }

  protected wait(reason: string): "waiting" {
    this.log(reason);
    return "waiting";
  }

  /** The chain is read again after a pause, so a node that lags is not sent the same thing in a tight loop. */
  protected async sent(transaction: Promise<unknown>, news: string): Promise<"waiting"> {
    await transaction;
    return this.wait(news);
  }

  protected locks(terms = this.record.terms!): { own: LegLock; theirs: LegLock } {
    return {
      own: new LegLock(this.paying, terms, this.role),
      theirs: new LegLock(this.receiving, terms, this.other),
    };
  }

  /** Gives the time on that chain. */
  protected vet({ chain }: Purse, lockContract: string): Promise<bigint> {
    return vetLockContract(chain, lockContract, this.setup.trustedChecksums);
  }

  /** The order's whole amount of one asset. It is never rounded: an order that does not convert is refused. */
  protected payment(purse: Purse): Payment {
    const { order, base } = this.setup;
    const [baseSymbol, quoteSymbol] = order.trade_pair.split("/");
    const quantity = parseDecimal(order.quantity, "quantity");
    const units =
      purse === base
        ? toUnits(quantity, purse.decimals, baseSymbol)
        : toUnits(multiply(quantity, parseDecimal(order.price, "price")), purse.decimals, quoteSymbol);
    return { chain_id: purse.chainId, asset: purse.asset, amount: String(units) };
  }

  /** Undefined if the owner has no order. Fails if it has another than this party means. */
  protected async listedOrder(): Promise<BoardOrder | undefined> {
    const { owner, order_type, quantity, price } = this.setup.order;
    const listed = await this.setup.board.order(owner);
    const difference =
      listed &&
      firstDifference(
        { order_type, quantity: shortestDecimal(quantity), price: shortestDecimal(price) },
        listed,
      );
    if (difference) throw new Error(`the order of ${owner} on the board is another: its ${difference}`);
    return listed;
  }

  /** What must hold before a party agrees to anything. */
  protected async checkReadiness(): Promise<BoardOrder> {
    const { board, order, lockContract } = this.setup;
    await board.requirePair(order.trade_pair);
    const listed = await this.listedOrder();
    if (!listed) throw new Error(`${order.owner} has no order on the board ${board.address}`);
    await this.vet(this.paying, lockContract);
    await this.requireOwnFunds();
    return listed;
  }

  protected async requireOwnFunds(): Promise<void> {
    const { paying, receiving } = this;
    const reserves = [await paying.feeReserve?.(), await receiving.feeReserve?.()];
    const fees = reserves[0] && sameAsset(reserves[0], paying.asset) ? reserves[0].amount : 0n;
    await requireBalance(paying, paying.asset, BigInt(this.payment(paying).amount) + fees, "the swap");
    for (const [index, purse] of [paying, receiving].entries()) {
      const reserve = reserves[index];
      if (reserve) await requireBalance(purse, reserve, reserve.amount, "fees");
    }
  }
}

export async function requireBalance(
  { chain, chainId, address }: Purse,
  asset: AssetInfo,
  needed: bigint,
  purpose: string,
): Promise<void> {
  const held = await balanceOf(chain, address, asset);
  if (held >= needed) return;
  const name = assetName(asset);
  throw new Error(`${address} holds ${held}${name} on ${chainId}, and needs ${needed}${name} for ${purpose}`);
}
