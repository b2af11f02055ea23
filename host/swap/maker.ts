// The maker's way to an agreement, and its order on the board. `rules/maker.ts` decides what lies between.
import type { Account } from "../board/board-contract";
import { isUnreachable, reasonOf } from "../client/errors";
import { byPayer } from "./config";
import { Party, type PartySetup, type Progress } from "./party";
import { isProofBy, signerOfBitcoin } from "./proof";
import type { SwapRecord } from "./record";
import { noTradeLines } from "./report";
import { isOutcome } from "./rules/step";
import { barredUntil, schedule, SECOND, timeText } from "./rules/timing";
import type { Ending } from "./settlement";
import { firstDifference, isOnBitcoin, type Offer, paymentText, ROLES, type Terms } from "./terms";
import type { Acceptance, Request } from "./wire";

const COINS_PAUSE_NANOS = 60n * SECOND;
const REFUSAL_PAUSE_NANOS = 10n * SECOND;

/** The cause names the maker's settings, which a taker would take for its own. */
class OwnFault extends Error {}

export class Maker extends Party {
  private coinsReadAt = 0n;
  private silentUntil = 0n;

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

  /** Checks that the order can be served, unless a swap is under way or done. Gives the order's contact. */
  async start(): Promise<string | undefined> {
    if (this.record.stage !== "listening") return undefined;
    const { listed } = await this.checkReadiness();
    this.journal.log(
      `offering ${paymentText(this.payment("maker"))} for ${paymentText(this.payment("taker"))}`,
    );
    return listed.contact;
  }

  /** Answers a taker, or throws to refuse. */
  async consider({ offer, challenge, proof, coins }: Request, ownChallenge: string): Promise<Acceptance> {
    const { sender } = offer.taker;
    const signer = isOnBitcoin(offer.taker) ? signerOfBitcoin(sender) : sender;
    if (!isProofBy(signer, { role: "taker", challenge: ownChallenge, content: offer }, proof))
      throw new Error(`the request is not signed by ${sender}`);
    let terms = this.heldFor(offer);
    if (!terms) {
      const proposed = await this.propose(offer, coins).catch((error) => this.refuse(sender, error));
      // Another request may have come first while the chains were read. Nothing is awaited from here to `save`.
      terms = this.heldFor(offer) ?? proposed.terms;
      if (terms === proposed.terms) {
        const until = timeText(terms.taker.lock_before);
        this.journal.save(
          { stage: "holding", ...proposed },
          `holding the order for ${sender} until ${until}`,
        );
      }
    }
    return { terms, proof: await this.setup.prover.prove({ role: "maker", challenge, content: terms }) };
  }

  async step(): Promise<Progress> {
    const { stage } = this.record;
    if (isOutcome(stage)) return stage;
    if (stage === "closing") return this.takeDeposit();
    if (stage !== "listening") return this.settle((ending) => this.finish(ending));
    const listed = await this.listedOrder();
    if (this.record.stage !== "listening") return "busy";
    this.journal.log(listed ? "waiting for a taker" : "the order has left the board");
    if (!listed) return "abandoned";
    await this.keepCoinsCurrent();
    return "waiting";
  }

  /** The fault may be the maker's own. Strangers can ask at will, so not every refusal is told. */
  private refuse(sender: string, error: unknown): never {
    const now = this.setup.wallClock();
    if (now >= this.silentUntil) {
      this.silentUntil = now + REFUSAL_PAUSE_NANOS;
      this.setup.voice.log(
        `turned ${sender} away: ${reasonOf(error instanceof OwnFault ? error.cause : error)}`,
      );
    }
    throw error;
  }

  /** After hours of waiting, reading the blocks since would take longer than a taker waits for its answer. */
  private async keepCoinsCurrent(): Promise<void> {
    const now = this.setup.wallClock();
    if (!this.paying.isBitcoin || now - this.coinsReadAt < COINS_PAUSE_NANOS) return;
    this.coinsReadAt = now;
    await this.requireOwnFunds();
  }

  /** Undefined if the order is free. A taker who asks again gets the same terms, and no more time. */
  private heldFor(offer: Offer): Terms | undefined {
    const { stage, terms } = this.record;
    if (stage === "listening") return undefined;
    if (stage === "holding" && !firstDifference(offer, terms)) return terms;
    throw new Error("the order is in another swap; ask again later");
  }

  private async propose(
    offer: Offer,
    coins: Request["coins"],
  ): Promise<{ terms: Terms; notes: SwapRecord["notes"] }> {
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
      { order, taker: this.payment("taker"), maker: this.payment("maker") },
      offer,
    );
    if (difference)
      throw new Error(`the offer is not for this order: ${difference}${this.decimalsHint(difference)}`);
    const { sender, amount } = offer.taker;
    paying.requireAddress(offer.maker.recipient);
    receiving.requireAddress(sender);
    await receiving.requireFundsOf(sender, BigInt(amount), coins);
    await this.requireOwnFunds().catch((cause: unknown) => {
      throw isUnreachable(cause)
        ? cause
        : new OwnFault("its own funds or fees fall short; ask again later", { cause });
    });

    const legs = {
      taker: { ...offer.taker, recipient: receiving.address },
      maker: { ...offer.maker, lock_contract: lockContract, sender: paying.address },
    };
    const now = await this.vetBoth(legs);
    const bar = this.record.barred?.find(({ address, until }) => address === sender && BigInt(until) > now);
    if (bar) throw new Error(`${sender} left a swap unfinished, and may ask again at ${timeText(bar.until)}`);

    const times = schedule(legs, now, timing);
    const terms = {
      ...offer,
      taker: { ...legs.taker, ...times.taker },
      maker: { ...legs.maker, ...times.maker },
    };
    // The contract takes one lock for a sender and a hash. A Bitcoin script differs with the terms.
    if (!paying.isBitcoin) {
      const { state } = await paying.legOf(terms, "maker", this.journal.notebookOf("maker")).inspect();
      if (state !== "absent") throw new Error("the hash has been used before");
    }
    return { terms, notes: await this.firstNotes() };
  }

  /** Both parties have checked the quantity and the price against the board, so only this can make amounts differ. */
  private decimalsHint(difference: string): string {
    const payer = ROLES.find((each) => difference.startsWith(`${each}.amount `));
    if (!payer) return "";
    const field = byPayer(this.setup.order.order_type, "base", "quote")[payer];
    return `; check ${field}.decimals, which is ${this.setup.purses[payer][0].decimals} in the maker's file`;
  }

  /** Without a trade the order is offered again, but for a while not to a taker who was at fault. */
  private finish({ outcome, news, result, blamesTaker, now }: Ending): void {
    if (outcome === "traded") return this.journal.save({ stage: "closing", ...result }, news);
    if (outcome === "lost") return this.journal.save({ stage: outcome }, news);
    const barred = (this.record.barred ?? []).filter(({ until }) => BigInt(until) > now);
    if (blamesTaker)
      barred.push({ address: this.terms!.taker.sender, until: barredUntil(now, this.setup.timing) });
    const forgotten = {
      terms: undefined,
      secret: undefined,
      notes: undefined,
      pay_to: undefined,
      trouble: undefined,
    };
    const paid = this.terms!.maker;
    const { payout, cancellation } = result;
    const hasMoved = outcome === "refunded" || cancellation !== undefined;
    const earlier = hasMoved ? { outcome, paid, payout, cancellation } : this.record.earlier;
    if (hasMoved) this.journal.log(noTradeLines(outcome, paid, result).join(". "));
    this.journal.save(
      { stage: "listening", ...forgotten, barred, earlier },
      `${news}; the order is open again`,
    );
  }

  private async takeDeposit(): Promise<Progress> {
    const { board } = this.setup;
    const { owner, sequence } = this.terms!.order;
    if ((await board.order(owner))?.sequence !== sequence) {
      this.journal.save({ stage: "traded" });
      return "busy";
    }
    await board.take(this.owner);
    this.journal.log("took the deposit back");
    return "waiting";
  }
}
