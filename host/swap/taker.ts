// The taker makes the secret and locks first, for longer. It reveals the secret by redeeming the maker's lock.
import type { LockReading } from "./lock-contract";
import { Party, type PartySetup, paymentText, type Progress } from "./party";
import { isProofBy } from "./proof";
import { firstDifference, hashOfSecret, type Offer } from "./terms";
import { mayReveal, requireSafeSchedule, timeText } from "./timing";
import { type Ask, randomHex32 } from "./wire";

export class Taker extends Party {
  constructor(setup: PartySetup) {
    super("taker", setup);
  }

  /** Agrees on terms with the maker, unless a swap is under way or done. Nothing is locked if this fails. */
  async start(ask: Ask): Promise<void> {
    if (this.record.stage !== "asking" && this.record.stage !== "abandoned") return;
    const { board, boardChainId, lockContract, prover, timing } = this.setup;
    const { owner, sequence, contact } = await this.checkReadiness();
    if (!contact) throw new Error(`the order of ${owner} names no contact, so its maker cannot be reached`);
    // A repeated request keeps its secret, so the maker sees the taker for whom it already holds the order.
    const secret = (this.record.stage === "asking" && this.record.secret) || randomHex32();
    this.save({ stage: "asking", terms: undefined, secret }, `asking the maker at ${contact}`);

    const offer: Offer = {
      order: { chain_id: boardChainId, board: board.address, owner, sequence },
      hash: hashOfSecret(secret),
      taker: { ...this.payment(this.paying), lock_contract: lockContract, sender: this.paying.address },
      maker: { ...this.payment(this.receiving), recipient: this.receiving.address },
    };
    const challenge = randomHex32();
    const { terms, proof } = await ask(contact, async (makersChallenge) => ({
      offer,
      challenge,
      proof: await prover.prove({ role: "taker", challenge: makersChallenge, content: offer }),
    }));

    if (!isProofBy(owner, { role: "maker", challenge, content: terms }, proof)) {
      throw new Error(`whoever answers at ${contact} has not proved that the order of ${owner} is theirs`);
    }
    const difference = firstDifference(offer, terms);
    if (difference) throw new Error(`the maker's terms are not the order's: ${difference}`);
    const clocks = {
      maker: await this.vet(this.receiving, terms.maker.lock_contract!),
      taker: await this.vet(this.paying, lockContract),
    };
    requireSafeSchedule(terms, clocks, timing);
    this.save(
      { stage: "locking", terms },
      `agreed to pay ${paymentText(terms.taker)} for ${paymentText(terms.maker)}`,
    );
  }

  async step(): Promise<Progress> {
    const { stage } = this.record;
    if (stage === "traded" || stage === "refunded" || stage === "abandoned" || stage === "lost") return stage;
    const { own, theirs } = this.locks();
    let mine: LockReading;
    try {
      mine = await own.read();
    } catch (error) {
      // The secret may be public, so its redeem must not wait for this chain.
      const makers = stage === "redeeming" ? await theirs.read() : undefined;
      if (makers?.state === "open") return this.redeem(makers, makers.time, false);
      throw error;
    }
    if (mine.state === "absent")
      return this.sent(own.lock(), `locked ${paymentText(own.leg)} until ${timeText(own.leg.deadline)}`);
    if (mine.state === "missed" || mine.state === "wrong") {
      return this.save({ stage: "abandoned" }, "the maker's hold ended before the lock was made");
    }
    if (mine.state === "refunded" && stage === "locking") return this.save({ stage: "refunded" });

    const isRefundDue = mine.state === "open" && mine.isPastDeadline;
    // A refund must not wait for the other chain.
    const makers = await theirs.read().catch((error) => {
      if (isRefundDue) return undefined;
      throw error;
    });
    if (makers?.state === "redeemed")
      return this.save({ stage: "traded" }, `received ${paymentText(theirs.leg)}`);
    if (!makers || isRefundDue) return this.sent(own.refund(), `took back ${paymentText(own.leg)}`);
    if (mine.state === "refunded") return this.save({ stage: "refunded" });
    if (makers.state === "open" && !makers.isPastDeadline)
      return this.redeem(makers, mine.time, mine.state === "redeemed");
    if (mine.state === "redeemed" && makers.state !== "absent") {
      return this.save(
        { stage: "lost" },
        "the maker used the secret, and its own lock can no longer be redeemed",
      );
    }
    if (makers.state === "absent") return this.wait("waiting for the maker's lock");
    return this.awaitRefund(
      makers.fault ? `the maker's lock is wrong: its ${makers.fault}` : "the maker's time is over",
    );
  }

  private async redeem(makers: LockReading, ownChainTime: bigint, isPublic: boolean): Promise<Progress> {
    const { terms, stage, secret } = this.record;
    const { theirs } = this.locks();
    const isRepeat = stage === "redeeming";
    if (
      !isPublic &&
      !mayReveal(terms!, { taker: ownChainTime, maker: makers.time }, this.setup.timing, isRepeat)
    ) {
      return this.awaitRefund("the maker's deadline is too near to reveal the secret");
    }
    if (!isRepeat) this.save({ stage: "redeeming" }, "the maker's lock is right");
    return this.sent(theirs.redeem(secret!), "redeemed the maker's lock");
  }

  private awaitRefund(cause: string): Progress {
    return this.wait(`${cause}; waiting for the refund at ${timeText(this.record.terms!.taker.deadline)}`);
  }
}
