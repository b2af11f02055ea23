// What the maker and the taker have in common, from the order on the board to the end of the swap.
import { setTimeout as sleep } from "node:timers/promises";
import type { BoardContract, BoardOrder } from "../board/board-contract";
import { multiply, parseDecimal, shortestDecimal, toUnits } from "../client/decimal";
import { reasonOf } from "../client/errors";
import { byPayer, type SwapConfig } from "./config";
import { Journal, type Voice } from "./journal";
import type { Clock, Purse } from "./leg";
import { checkMeanings } from "./meaning";
import type { Prover } from "./proof";
import { isUnderWay, type RecordStore, type SwapRecord } from "./record";
import type { Outcome, Situation } from "./rules/step";
import { type Kinds, requireClocksAgree } from "./rules/timing";
import { type Ending, Settlement, type SettlementSetup } from "./settlement";
import {
  canonical,
  firstDifference,
  isOnBitcoin,
  otherThan,
  type Payment,
  type Role,
  type Terms,
} from "./terms";

/** `order` is the order as this party means it. Anyone can list one under any refund address, so the board is not asked. */
export interface PartySetup extends SettlementSetup, Pick<SwapConfig, "order" | "lockContract"> {
  readonly board: BoardContract;
  readonly boardChainId: string;
  /** The maker's signs for the refund address, the taker's for the account that pays. */
  readonly prover: Prover;
  readonly store: RecordStore;
  readonly settings?: SwapRecord["settings"];
  readonly voice: Voice;
}

/** `busy`: there is more to do at once. */
export type Progress = Outcome | "busy" | "waiting";

/** Steps until there is an outcome, through any error: funds may be locked. Undefined if it was stopped. */
export async function persist<End>(
  step: () => Promise<End | "busy" | "waiting">,
  journal: Journal,
  signal: AbortSignal,
  pollMs: number,
): Promise<End | undefined> {
  while (!signal.aborted) {
    const progress = await step().catch((error) => {
      journal.log(`trying again: ${reasonOf(error)}`);
      return "waiting" as const;
    });
    // The pause also keeps a node that lags from being sent the same thing in a tight loop.
    if (progress === "waiting") await sleep(pollMs, undefined, { signal }).catch(() => {});
    else if (progress !== "busy") return progress;
  }
  return undefined;
}

/** Where a user gave what a difference in the terms comes from. */
function sourceOf(difference: string): string {
  if (/^terms\.\w+\.(sender|recipient) /.test(difference)) return "; the key is another";
  return /^terms\.\w+\.amount /.test(difference) ? "; the quantity, the price or decimals has changed" : "";
}

export abstract class Party {
  protected readonly journal: Journal;
  protected readonly paying: Purse;
  protected readonly receiving: Purse;
  private settlement: Settlement | undefined;

  protected constructor(
    protected readonly role: Role,
    protected readonly setup: PartySetup,
  ) {
    const { purses, order, board, store, settings, voice } = setup;
    const other = otherThan(role);
    [this.paying, this.receiving] = [purses[role][0], purses[other][0]];
    const identity = { role, board: board.address, owner: order.owner };
    const record = store.load() ?? { ...identity, stage: role === "maker" ? "listening" : "asking" };
    const accounts = {
      [role]: { ...this.payment(role), sender: this.paying.address },
      [other]: { ...this.payment(other), recipient: this.receiving.address },
    };
    const difference = firstDifference({ ...identity, ...(record.terms && { terms: accounts }) }, record);
    if (difference && record.role === role && isUnderWay(record))
      throw new Error(`this run does not match its record, whose ${difference}${sourceOf(difference)}`);
    if (difference)
      throw new Error(`${store.path} is the record of another swap: its ${difference}; name another record`);
    // A swap under way keeps the nodes that it knows until the file's have shown its locks.
    this.journal = new Journal(record.terms ? record : { ...record, settings }, store, voice);
    if (isUnderWay(record) && settings) this.journal.keepChoicesOf(settings);
  }

  get record(): SwapRecord {
    return this.journal.record;
  }

  get terms(): Terms | undefined {
    return this.record.terms;
  }

  /** As they were last seen. */
  get locks(): Situation["locks"] | undefined {
    return this.settlement?.latest?.locks;
  }

  /** Reads the chains and does at most one thing. After a crash or an error it is simply called again. */
  abstract step(): Promise<Progress>;

  /** Undefined if it was stopped, or no longer `goesOn`. */
  run(signal: AbortSignal, pollMs: number, goesOn = (): boolean => true): Promise<Outcome | undefined> {
    return persist<Outcome | undefined>(
      async () => (goesOn() ? this.step() : undefined),
      this.journal,
      signal,
      pollMs,
    );
  }

  /** One turn of the agreed swap. `finish` stores how it ended. */
  protected async settle(finish: (ending: Ending) => void): Promise<Progress> {
    if (!this.settlement || this.settlement.terms !== this.terms)
      this.settlement = new Settlement(this.journal, this.setup);
    const turn = await this.settlement.turn();
    const { settings } = this.setup;
    const sawBothLocks = Object.keys(this.settlement.latest!.failures).length === 0;
    if (sawBothLocks && canonical(this.record.settings) !== canonical(settings))
      this.journal.save({ settings });
    if (typeof turn === "string") return turn === "busy" ? turn : "waiting";
    finish(turn);
    return "busy";
  }

  /** What one party pays under the order. Nothing is rounded. */
  protected payment(payer: Role): Payment {
    const { order, purses } = this.setup;
    const [purse] = purses[payer];
    const [baseSymbol, quoteSymbol] = order.trade_pair.split("/");
    const quantity = parseDecimal(order.quantity, "quantity");
    const value = multiply(quantity, parseDecimal(order.price, "price"));
    const { amount, symbol } = byPayer(
      order.order_type,
      { amount: quantity, symbol: baseSymbol },
      { amount: value, symbol: quoteSymbol },
    )[payer];
    return {
      chain_id: purse.chainId,
      asset: purse.asset,
      amount: String(toUnits(amount, purse.decimals, symbol)),
    };
  }

  /** Fails unless a lock can be trusted there. */
  protected async vet(payer: Role, lock_contract: string | undefined): Promise<Clock> {
    const [purse] = this.setup.purses[payer];
    if (isOnBitcoin({ lock_contract }) === purse.isBitcoin) return purse.clock(lock_contract);
    throw new Error(
      `the ${payer}'s lock on ${purse.chainId} ${purse.isBitcoin ? "can name no" : "needs a"} contract`,
    );
  }

  /** Vets both locks, and gives the time now. */
  protected async vetBoth(kinds: Kinds): Promise<bigint> {
    const clocks = {
      maker: await this.vet("maker", kinds.maker.lock_contract),
      taker: await this.vet("taker", kinds.taker.lock_contract),
    };
    return requireClocksAgree(kinds, clocks, this.setup.wallClock(), this.setup.timing);
  }

  protected async firstNotes(): Promise<SwapRecord["notes"]> {
    const { maker, taker } = this.setup.purses;
    return { maker: await maker[0].firstNotes(), taker: await taker[0].firstNotes() };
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
  protected async checkReadiness(): Promise<{ listed: BoardOrder; coins: string[] | undefined }> {
    const { board, order, lockContract, purses, voice } = this.setup;
    await board.requirePair(order.trade_pair);
    const listed = await this.listedOrder();
    if (!listed) throw new Error(`${order.owner} has no order on the board ${board.address}`);
    const [base, quote] =
      order.order_type === "sell" ? [purses.maker, purses.taker] : [purses.taker, purses.maker];
    for (const doubt of await checkMeanings(order.trade_pair, base[0], quote[0])) voice.alert(doubt);
    await this.vet(this.role, lockContract);
    return { listed, coins: await this.requireOwnFunds() };
  }

  /** Gives the coins that show them, on Bitcoin. */
  protected async requireOwnFunds(): Promise<string[] | undefined> {
    const coins = await this.paying.requireCanPay(BigInt(this.payment(this.role).amount));
    await this.receiving.requireCanReceive(BigInt(this.payment(otherThan(this.role)).amount));
    return coins;
  }
}
