// Carries out the rules for agreed terms: it looks at both chains, asks what to do, and does that one thing.
import { once } from "node:events";
import type { Journal } from "./journal";
import type { Leg, Purse } from "./leg";
import { NodeWatch } from "./node-watch";
import { type SwapRecord, workingStageOf } from "./record";
import { makersStep } from "./rules/maker";
import { bearingsOf, type Outcome, type Sending, type Situation, type Step } from "./rules/step";
import { takersStep } from "./rules/taker";
import type { Timing } from "./rules/timing";
import { otherThan, paymentText, type Role, ROLES, type Terms } from "./terms";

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
  readonly result: Pick<SwapRecord, "payout" | "own_lock">;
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

export class Settlement {
  readonly terms: Terms;
  /** Of the last turn. */
  latest: (Pick<Sight, "failures"> & { readonly step: Step; readonly now: bigint }) | undefined;
  private readonly role: Role;
  private readonly legs = { maker: new Map<number, Leg>(), taker: new Map<number, Leg>() };
  private readonly nodeInUse = { maker: 0, taker: 0 };
  private readonly watch: NodeWatch;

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
    const step = RULES[this.role](situation);
    if (step.do !== this.latest?.step.do) this.watch.forgetSending();
    this.latest = { step, failures, now: bearingsOf(this.role, situation).now };
    switch (step.do) {
      case "wait":
        if (Object.keys(failures).length > 0) throw failures[this.role] ?? failures[otherThan(this.role)];
        this.journal.log(step.why);
        return step.isFollowing ? "following" : "idle";
      case "store":
        this.journal.save({ stage: step.stage, secret: this.journal.record.secret ?? secret }, step.why);
        return "busy";
      case "end":
        return this.ending(step, situation);
      default:
        await this.send(step.do, step.hurry, situation);
        return "following";
    }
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

  private legOf(payer: Role): Leg {
    const index = this.nodeInUse[payer];
    const leg =
      this.legs[payer].get(index) ??
      this.setup.purses[payer][index].legOf(this.terms, payer, this.journal.notebookOf(payer));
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
      throw error;
    });
    if (role === "taker" && sending === "redeem" && journal.record.stage !== "revealed")
      journal.save({ stage: "revealed" });
    if (news) journal.log(news);
    this.watch.noteSending(sending, hurry, situation);
  }

  private ending(step: Extract<Step, { do: "end" }>, situation: Situation): Ending {
    const { outcome, why, blamesTaker = false } = step;
    const { own, theirs, now } = bearingsOf(this.role, situation);
    if (outcome !== "traded") {
      const result = { payout: outcome === "refunded" ? own?.payout : undefined };
      return { outcome, news: why, blamesTaker, now, result };
    }
    const result = { payout: theirs?.payout, own_lock: own?.state === "refunded" ? own.state : undefined };
    const received = this.terms[otherThan(this.role)];
    const news = `received ${paymentText({ ...received, amount: theirs?.payout?.amount ?? received.amount })}`;
    return { outcome, news, blamesTaker, now, result };
  }
}
