// The maker locks second, for less long. It learns the secret when the taker redeems that lock.
import { addressPrefix } from "../client/asset";
import type { Account } from "../board/board-contract";
import { Party, type PartySetup, paymentText, type Progress, requireBalance } from "./party";
import { isProofBy } from "./proof";
import { firstDifference, type Offer, type Terms } from "./terms";
import { barredUntil, requireClocksAgree, schedule, timeText } from "./timing";
import type { Acceptance, Request } from "./wire";

export class Maker extends Party {
  /** `owner` is the order's refund address, which takes the deposit back. */
  constructor(
    setup: PartySetup,
    private readonly owner: Account,
  ) {
    super("maker", setup);
    if (owner.address !== setup.order.owner) {
      throw new Error(
        `the order belongs to ${setup.order.owner}, but the board's key signs for ${owner.address}`,
      );
    }
  }

  /** Checks that the order can be served, unless a swap is under way or done. */
  async start(): Promise<void> {
    if (this.record.stage === "listening") await this.checkReadiness();
  }

  /** Answers a taker, or throws to refuse. */
  async consider({ offer, challenge, proof }: Request, ownChallenge: string): Promise<Acceptance> {
    if (!isProofBy(offer.taker.sender, { role: "taker", challenge: ownChallenge, content: offer }, proof)) {
      throw new Error(`the request is not signed by ${offer.taker.sender}`);
    }
    let terms = this.heldFor(offer);
    if (!terms) {
      const proposed = await this.propose(offer);
      // Another request may have come first while the chains were read. Nothing is awaited from here to `save`.
      terms = this.heldFor(offer) ?? proposed;
      if (terms === proposed) {
        const until = timeText(terms.taker.lock_before);
        this.save({ stage: "holding", terms }, `holding the order for ${offer.taker.sender} until ${until}`);
      }
    }
    return { terms, proof: await this.setup.prover.prove({ role: "maker", challenge, content: terms }) };
  }

  async step(): Promise<Progress> {
    const { stage } = this.record;
    if (stage === "traded" || stage === "lost") return stage;
    if (stage === "holding") return this.awaitTakersLock();
    if (stage === "locking") return this.lockAndWatch();
    if (stage === "redeeming") return this.redeem();
    if (stage === "closing") return this.takeDeposit();
    const listed = await this.listedOrder();
    if (this.record.stage !== "listening") return "busy";
    if (listed) return this.wait("waiting for a taker");
    this.log("the order has left the board");
    return "abandoned";
  }

  /** Undefined if the order is free. A taker who asks again gets the same terms, and no more time. */
  private heldFor(offer: Offer): Terms | undefined {
    const { stage, terms } = this.record;
    if (stage === "listening") return undefined;
    if (stage === "holding" && !firstDifference(offer, terms)) return terms;
    throw new Error("the order is in another swap; ask again later");
  }

  private async propose(offer: Offer): Promise<Terms> {
    const { board, boardChainId, lockContract, timing } = this.setup;
    const { paying, receiving } = this;
    const listed = await this.listedOrder();
    if (!listed) throw new Error("the order has left the board");
    const order = {
      chain_id: boardChainId,
      board: board.address,
      owner: listed.owner,
      sequence: listed.sequence,
    };
    const difference = firstDifference(
      { order, taker: this.payment(receiving), maker: this.payment(paying) },
      offer,
    );
    if (difference) throw new Error(`the offer is not for this order: ${difference}`);
    if (addressPrefix(offer.maker.recipient) !== addressPrefix(paying.address)) {
      throw new Error(`${offer.maker.recipient} is not an address on ${paying.chainId}`);
    }

    const { sender, asset, amount, lock_contract } = offer.taker;
    await requireBalance({ ...receiving, address: sender }, asset, BigInt(amount), "the swap");
    await this.requireOwnFunds();
    const clocks = {
      taker: await this.vet(receiving, lock_contract!),
      maker: await this.vet(paying, lockContract),
    };
    requireClocksAgree(clocks, timing);
    const bar = this.record.barred?.find(
      ({ address, until }) => address === sender && BigInt(until) > clocks.taker,
    );
    if (bar) throw new Error(`${sender} left a swap unfinished, and may ask again at ${timeText(bar.until)}`);

    const times = schedule(clocks.taker, timing);
    const terms: Terms = {
      ...offer,
      taker: { ...offer.taker, recipient: receiving.address, ...times.taker },
      maker: { ...offer.maker, lock_contract: lockContract, sender: paying.address, ...times.maker },
    };
    if ((await this.locks(terms).own.read()).state !== "absent")
      throw new Error("the hash has been used before");
    return terms;
  }

  private async awaitTakersLock(): Promise<Progress> {
    const takers = await this.locks().theirs.read();
    if (takers.state === "absent") return "waiting";
    if (takers.state === "open") return this.save({ stage: "locking" }, "the taker's lock is right");
    const cause =
      takers.state === "missed" ? "the taker did not lock in time" : `the taker's lock is ${takers.state}`;
    return this.release(takers.fault ? `${cause}: its ${takers.fault}` : cause, takers.time);
  }

  private async lockAndWatch(): Promise<Progress> {
    const { own, theirs } = this.locks();
    const mine = await own.read();
    if (mine.state === "redeemed")
      return this.save({ stage: "redeeming", secret: mine.secret }, "the taker revealed the secret");
    if (mine.state === "refunded") return this.release("the taker did not redeem", mine.time);
    if (mine.state === "missed" || mine.state === "wrong")
      return this.release("the maker's lock could not be made", mine.time);
    if (mine.state === "open") {
      if (mine.isPastDeadline) return this.sent(own.refund(), `took back ${paymentText(own.leg)}`);
      return this.wait("waiting for the taker to redeem");
    }
    const takers = await theirs.read();
    // The maker's lock may be on its way from before a crash, so the terms are kept until it can no longer land.
    if (takers.state !== "open") return this.wait(`not locking, because the taker's lock is ${takers.state}`);
    requireClocksAgree({ taker: takers.time, maker: mine.time }, this.setup.timing);
    return this.sent(own.lock(), `locked ${paymentText(own.leg)} until ${timeText(own.leg.deadline)}`);
  }

  private async redeem(): Promise<Progress> {
    const { theirs } = this.locks();
    const takers = await theirs.read();
    if (takers.state === "redeemed")
      return this.save({ stage: "closing" }, `received ${paymentText(theirs.leg)}`);
    if (takers.isPastDeadline)
      return this.save({ stage: "lost" }, "the taker's lock ended before it was redeemed");
    return this.sent(theirs.redeem(this.record.secret!), "redeemed the taker's lock");
  }

  private async takeDeposit(): Promise<Progress> {
    const { board } = this.setup;
    const { owner, sequence } = this.record.terms!.order;
    if ((await board.order(owner))?.sequence !== sequence) return this.save({ stage: "traded" });
    return this.sent(board.take(this.owner), "took the deposit back");
  }

  /** Offers the order again, but for a while not to the same taker. */
  private release(cause: string, now: bigint): Progress {
    const barred = (this.record.barred ?? []).filter(({ until }) => BigInt(until) > now);
    barred.push({ address: this.record.terms!.taker.sender, until: barredUntil(now, this.setup.timing) });
    return this.save({ stage: "listening", terms: undefined, barred }, `${cause}; the order is open again`);
  }
}
