// One lock in the lock contract.
import { type Asset, type AssetJson, assetJson, assetName, payWith, withAmount } from "../../client/asset";
import type { ChainClient, ExecuteInstruction } from "../../client/chain-client";
import { isUnconfirmed, reasonOf } from "../../client/errors";
import { sha256Hex } from "../../client/sha256";
import { FAILED_NEWS, type Leg, type LockView, WrongChainError } from "../leg";
import { timeText } from "../rules/timing";
import { firstDifference, type LegTerms, paymentText, referenceOf, type Role, type Terms } from "../terms";

interface LockAnswer {
  readonly asset: AssetJson;
  readonly state: "open" | "redeemed" | "refunded";
  readonly secret: string | null;
}

/** The client's words for a transaction that a node took, and that then failed, expired or was displaced. */
const FAILED_IN_PUBLIC =
  /^Error when broadcasting tx \w+ at height|^transaction \w+ expired|^other transactions of/;

const NO_LOCK_CONTRACT = /no such contract|unknown variant/;

export class CosmWasmLeg implements Leg {
  private readonly id: string;
  private readonly leg: LegTerms;
  private readonly contract: string;
  private secret: string | undefined;

  /** `signer` is this party's account on the chain. It sends the transactions, whoever is paid. */
  constructor(
    private readonly chain: ChainClient,
    private readonly signer: string,
    private readonly terms: Terms,
    private readonly payer: Role,
  ) {
    const { sender, asset, lock_contract } = (this.leg = terms[payer]);
    this.contract = lock_contract!;
    this.id = sha256Hex(
      `${sender} ${"token" in asset ? "token" : "native_token"} ${assetName(asset)} ${terms.hash}`,
    );
  }

  async inspect(): Promise<LockView> {
    const { sender, lock_before, deadline } = this.leg;
    const answer = await this.chain
      .queryContractSmart(this.contract, { lock: { id: this.id } })
      .catch((error) => {
        if (!NO_LOCK_CONTRACT.test(reasonOf(error))) throw error;
        const fault = `the node or home that is named for ${this.leg.chain_id} has no lock contract at ${this.contract}`;
        throw new WrongChainError(fault, { cause: error });
      });
    const { lock, time: digits } = answer as { lock: LockAnswer | null; time: string };
    const time = BigInt(digits);
    const view = { time, newestBlock: time, isFinal: true, isPastDeadline: time >= BigInt(deadline) };
    if (!lock) return { ...view, state: time >= BigInt(lock_before) ? "missed" : "absent" };
    const fault = firstDifference({ sender, asset: assetJson(this.asset()), ...this.fields() }, lock);
    if (fault) return { ...view, state: "wrong", fault };
    this.secret ??= lock.secret ?? undefined;
    return { ...view, state: lock.state };
  }

  async findSecret(): Promise<string | undefined> {
    return this.secret;
  }

  /** Safe to repeat: the contract takes an id once, and none after `lock_before`. */
  lock(): Promise<string> {
    const { lock_before, deadline } = this.leg;
    return this.send(
      payWith(this.contract, this.asset(), { lock: { ...this.fields(), lock_before } }),
      `locked ${paymentText(this.leg)} until ${timeText(deadline)}`,
    );
  }

  redeem(secret: string): Promise<string> {
    const msg = { redeem: { id: this.id, secret } };
    return this.send({ contractAddress: this.contract, msg }, `redeemed the ${this.payer}'s lock`);
  }

  refund(): Promise<string> {
    const msg = { refund: { id: this.id } };
    return this.send({ contractAddress: this.contract, msg }, `took back ${paymentText(this.leg)}`);
  }

  private asset(): Asset {
    return withAmount(this.leg.asset, BigInt(this.leg.amount));
  }

  private fields(): Record<string, string> {
    const { recipient, deadline } = this.leg;
    return { recipient, hash: this.terms.hash, deadline, reference: referenceOf(this.terms) };
  }

  private async send(instruction: ExecuteInstruction, news: string): Promise<string> {
    try {
      await this.chain.executeMultiple(this.signer, [instruction], "auto");
      return news;
    } catch (error) {
      const reason = reasonOf(error);
      if (isUnconfirmed(error)) return `transaction ${error.transactionHash} is not in a block yet`;
      if (FAILED_IN_PUBLIC.test(String((error as Error | null)?.message))) return FAILED_NEWS + reason;
      if (!reason.endsWith("insufficient funds")) throw error;
      throw new Error(`${this.signer} needs more funds on ${this.leg.chain_id}: ${reason}`, { cause: error });
    }
  }
}
