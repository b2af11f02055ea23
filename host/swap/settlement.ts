// Carries out the rules for agreed terms: it looks at both chains, asks what to do, and does that one thing.
import { once } from "node:events";
import { reasonOf } from "../client/errors";
import { causeToHoldBack, feeWarnings } from "./caution";
import type { Journal } from "./journal";
import { FAILED_NEWS, type Leg, type Purse } from "./leg";
import { NodeWatch } from "./node-watch";
import { type SwapRecord, workingStageOf } from "./record";
import { netText } from "./report";
import { makersStep } from "./rules/maker";
import { bearingsOf, type Outcome, type Sending, type Situation, type Step, wait } from "./rules/step";
import { takersStep } from "./rules/taker";
import { SECOND, type Timing } from "./rules/timing";
import { canonical, otherThan, type Role, ROLES, type Terms } from "./terms";

export interface SettlementSetup {
  /** By the party that pays there. Those after the first are the same account through spare nodes. */
  readonly purses: Readonly<Record<Role, readonly Purse[]>>;
  readonly timing: Timing;
  readonly isRecovering?: boolean;
  /** In nanoseconds. */
  wallClock(): bigint;
}

export interface Ending {
  readonly outcome: Outcome;
  readonly news: string;
  readonly blamesTaker: boolean;
  readonly now: bigint;
  readonly result: Pick<SwapRecord, "payout" | "cancellation" | "own_lock">;
}

/** `busy`: there is more to do at once. `following`: a transaction is under way. `idle`: none is. */
export type Turn = Ending | "busy" | "following" | "idle";

export interface Sight {
  readonly situation: Situation;
  readonly secret: string | undefined;
  /** Why a lock is missing from the situation, or the search for the secret failed. */
  readonly failures: Partial<Record<Role, unknown>>;
}

export const RULES = { maker: makersStep, taker: takersStep };
export const machineClock = (): bigint => BigInt(Date.now()) * 1_000_000n;

const FEE_PAUSE_NANOS = 60n * SECOND;
const MAX_TROUBLE_LENGTH = 500;

/** A node's words go into the record, which must open whatever they are. */
const storableCause = (error: unknown): string =>
  reasonOf(error)
    .slice(0, MAX_TROUBLE_LENGTH)
    .replace(/[^ -~]/g, "?") || "no cause was given";

export class Settlement {
  readonly terms: Terms;
  /** Of the last turn. */
  latest:
    | (Pick<Sight, "failures"> & Pick<Situation, "locks"> & { readonly step: Step; readonly now: bigint })
    | undefined;
  private readonly role: Role;
  private readonly legs = { maker: new Map<number, Leg>(), taker: new Map<number, Leg>() };
  private readonly nodeInUse = { maker: 0, taker: 0 };
  private readonly watch: NodeWatch;
  private feesReadAt = 0n;

  constructor(
    private readonly journal: Journal,
    private readonly setup: SettlementSetup,
  ) {
    [this.terms, this.role] = [journal.record.terms!, journal.record.role];
    this.watch = new NodeWatch(journal);
  }

  /** After a crash or an error it is simply called again. */
  async turn(): Promise<Turn> {
    const { situation, secret, failures } = await this.look();
    for (const payer of this.watch.troubledChains(situation, failures)) this.turnToNextNode(payer);
    this.watch.noteTakersLock(situation);
    const { step, isHeldBack } = await this.decide(situation);
    this.noteHolding(isHeldBack && step.do === "wait" ? step.why : undefined, situation);
    if (step.do !== this.latest?.step.do) this.watch.forgetSending();
    this.latest = { step, failures, locks: situation.locks, now: bearingsOf(this.role, situation).now };
    switch (step.do) {
      case "wait":
        if (Object.keys(failures).length > 0) throw failures[this.role] ?? failures[otherThan(this.role)];
        if (isHeldBack) return "idle";
        this.journal.log(step.why);
        await this.watchFees(situation);
        return step.isFollowing ? "following" : "idle";
      case "store":
        this.journal.save(
          { stage: step.stage, secret: this.journal.record.secret ?? secret, trouble: undefined },
          step.why,
        );
        return "busy";
      case "end":
        return this.ending(step, situation);
      default:
        await this.send(step.do, step.hurry, situation);
        await this.watchFees(situation);
        return "following";
    }
  }

  /** The rules' step, or a wait if there is cause to hold it back. */
  async decide(situation: Situation): Promise<{ step: Step; isHeldBack: boolean }> {
    const step = RULES[this.role](situation);
    const cause = await causeToHoldBack(this.role, step, situation, this.pursesInUse());
    // A spare node may not have the fault.
    if (cause) this.turnToNextNode(cause.payer);
    return { step: cause ? wait(cause.why) : step, isHeldBack: cause !== undefined };
  }

  feeWarnings(situation: Situation): Promise<string[]> {
    return feeWarnings(situation, this.pursesInUse());
  }

  /** It sends nothing, and one chain's trouble does not hide the other. */
  async look(patience?: AbortSignal): Promise<Sight> {
    const { terms, role } = this;
    const stage = workingStageOf(this.journal.record);
    const locks: Situation["locks"] = {};
    const failures: Sight["failures"] = {};
    let secret: string | undefined;
    // The taker's lock can show a secret too, but that tells only a taker anything: that it is out.
    const isSought = (payer: Role): boolean =>
      role === "maker" ? stage === "locking" && payer === "maker" : stage === "redeeming";
    const read = async (payer: Role): Promise<void> => {
      locks[payer] = await this.legOf(payer).inspect();
      if (isSought(payer)) secret = (await this.legOf(payer).findSecret()) ?? secret;
    };
    const tooSlow = async (): Promise<void> => {
      await once(patience!, "abort");
      throw new Error("its node does not answer in time");
    };
    const readInTime = (payer: Role): Promise<void> =>
      patience ? Promise.race([read(payer), tooSlow()]) : read(payer);
    await Promise.all(ROLES.map((payer) => readInTime(payer).catch((error) => (failures[payer] = error))));
    const seesSecret = secret !== undefined || (role === "taker" && locks.taker?.state === "redeemed");
    const { timing, isRecovering = false } = this.setup;
    const wallClock = this.setup.wallClock();
    return {
      situation: { stage, terms, timing, locks, seesSecret, wallClock, isRecovering },
      secret,
      failures,
    };
  }

  /** Last in a turn, so that a slow node delays nothing that was decided. */
  private async watchFees(situation: Situation): Promise<void> {
    if (situation.wallClock - this.feesReadAt < FEE_PAUSE_NANOS) return;
    this.feesReadAt = situation.wallClock;
    this.watch.noteFees(await this.feeWarnings(situation), situation);
  }

  private pursesInUse(): Record<Role, Purse> {
    const { maker, taker } = this.setup.purses;
    return { maker: maker[this.nodeInUse.maker], taker: taker[this.nodeInUse.taker] };
  }

  private legOf(payer: Role): Leg {
    const index = this.nodeInUse[payer];
    const leg =
      this.legs[payer].get(index) ??
      this.setup.purses[payer][index].legOf(
        this.terms,
        payer,
        this.journal.notebookOf(payer),
        this.journal.record.pay_to,
      );
    this.legs[payer].set(index, leg);
    return leg;
  }

  private turnToNextNode(payer: Role): void {
    this.nodeInUse[payer] = (this.nodeInUse[payer] + 1) % this.setup.purses[payer].length;
  }

  private async send(sending: Sending, hurry: number, situation: Situation): Promise<void> {
    const { journal, role } = this;
    const payer = sending === "redeem" ? otherThan(role) : role;
    const leg = this.legOf(payer);
    const sent = sending === "redeem" ? leg.redeem(journal.record.secret!, hurry) : leg[sending](hurry);
    const news = await sent.catch((error) => {
      this.turnToNextNode(payer);
      this.watch.noteSending(sending, hurry, situation, error);
      this.noteTrouble({ sending, cause: storableCause(error) });
      throw error;
    });
    if (role === "taker" && sending === "redeem" && journal.record.stage !== "revealed")
      journal.save({ stage: "revealed" });
    if (news) journal.log(news);
    this.watch.noteSending(sending, hurry, situation);
    const failure = news?.startsWith(FAILED_NEWS) && news.slice(FAILED_NEWS.length);
    this.noteTrouble(failure ? { sending, cause: storableCause(failure) } : undefined);
  }

  private noteHolding(why: string | undefined, situation: Situation): void {
    this.watch.noteHolding(why, situation);
    if (why) this.noteTrouble({ sending: "nothing", cause: storableCause(why) });
  }

  private noteTrouble(trouble: SwapRecord["trouble"]): void {
    if (canonical(trouble) !== canonical(this.journal.record.trouble)) this.journal.save({ trouble });
  }

  private ending(step: Extract<Step, { do: "end" }>, situation: Situation): Ending {
    const { outcome, why, blamesTaker = false } = step;
    const { own, theirs, now } = bearingsOf(this.role, situation);
    if (outcome !== "traded") {
      const result = {
        payout: outcome === "refunded" ? own?.payout : undefined,
        cancellation: own?.cancellation,
      };
      return { outcome, news: why, blamesTaker, now, result };
    }
    const result = { payout: theirs?.payout, own_lock: own?.state === "refunded" ? own.state : undefined };
    const received = this.terms[otherThan(this.role)];
    const news = `received ${netText(received, result)}`;
    return { outcome, news, blamesTaker, now, result };
  }
}
