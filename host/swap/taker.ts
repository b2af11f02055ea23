// The taker's way to an agreement. `rules/taker.ts` decides all that follows.
import { Party, type PartySetup, type Progress } from "./party";
import { isProofBy } from "./proof";
import { hasEnded, isUnderWay } from "./record";
import { isOutcome } from "./rules/step";
import { requireSafeSchedule } from "./rules/timing";
import { firstDifference, hashOfSecret, type Offer, paymentText } from "./terms";
import { type Ask, randomHex32 } from "./wire";

export class Taker extends Party {
  constructor(setup: PartySetup) {
    super("taker", setup);
  }

  /** Agrees on terms with the maker, unless a swap is under way or done. Nothing is locked if this fails. */
  async start(ask: Ask): Promise<void> {
    if (isUnderWay(this.record) || hasEnded(this.record)) return;
    const { board, boardChainId, lockContract, prover, timing } = this.setup;
    const { listed, coins } = await this.checkReadiness();
    const { owner, sequence, contact } = listed;
    if (!contact) throw new Error(`the order of ${owner} names no contact, so its maker cannot be reached`);
    // A repeated request keeps its secret, so the maker sees the taker for whom it already holds the order.
    const secret = (this.record.stage === "asking" && this.record.secret) || randomHex32();
    const notes = await this.firstNotes();
    this.journal.save(
      {
        stage: "asking",
        terms: undefined,
        pay_to: undefined,
        trouble: undefined,
        secret,
        notes,
        settings: this.setup.settings,
      },
      `asking the maker at ${contact}`,
    );

    const offer: Offer = {
      order: { chain_id: boardChainId, board: board.address, owner, sequence },
      hash: hashOfSecret(secret),
      taker: { ...this.payment("taker"), lock_contract: lockContract, sender: this.paying.address },
      maker: { ...this.payment("maker"), recipient: this.receiving.address },
    };
    const challenge = randomHex32();
    const { terms, proof } = await ask(contact, async (makersChallenge) => ({
      offer,
      challenge,
      proof: await prover.prove({ role: "taker", challenge: makersChallenge, content: offer }),
      coins,
    }));

    if (!isProofBy(owner, { role: "maker", challenge, content: terms }, proof)) {
      throw new Error(`whoever answers at ${contact} has not proved that the order of ${owner} is theirs`);
    }
    const difference = firstDifference(offer, terms);
    if (difference) throw new Error(`the maker's terms are not the order's: ${difference}`);
    this.paying.requireAddress(terms.taker.recipient);
    this.receiving.requireAddress(terms.maker.sender);
    requireSafeSchedule(terms, await this.vetBoth(terms), timing);
    this.journal.save(
      { stage: "locking", terms },
      `agreed to pay ${paymentText(terms.taker)} for ${paymentText(terms.maker)}`,
    );
  }

  async step(): Promise<Progress> {
    const { stage } = this.record;
    if (isOutcome(stage)) return stage;
    return this.settle(({ outcome, result, news }) => this.journal.save({ stage: outcome, ...result }, news));
  }
}
