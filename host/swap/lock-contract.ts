// Calls to the lock contract, for one leg of a swap.
import { readFileSync } from "node:fs";
import { type Asset, type AssetJson, assetJson, assetName, payWith, withAmount } from "../client/asset";
import type { ChainReader, ExecuteInstruction } from "../client/chain-client";
import { sha256Hex } from "../client/sha256";
import { wasmFiles } from "../client/wasm-files";
import type { Account } from "../board/board-contract";
import { firstDifference, type Leg, referenceOf, type Role, type Terms } from "./terms";

interface LockAnswer {
  readonly asset: AssetJson;
  readonly state: "open" | "redeemed" | "refunded";
  readonly secret: string | null;
}

/** A lock and its chain's time, from one query. */
export interface LockReading {
  /** `missed`: it is absent, and can no longer be made. `wrong`: it is not the lock that was agreed on. */
  readonly state: "absent" | "missed" | "wrong" | LockAnswer["state"];
  readonly time: bigint;
  readonly isPastDeadline: boolean;
  readonly secret?: string;
  readonly fault?: string;
}

export const shippedChecksum = (): string => sha256Hex(readFileSync(wasmFiles.swapLock));

/** Fails unless the contract has trusted code, always had it, and cannot be given other code. Gives the chain's time. */
export async function vetLockContract(
  chain: ChainReader,
  address: string,
  checksums: readonly string[],
): Promise<bigint> {
  const distrust = (cause: string): Error =>
    new Error(`the lock contract ${address} cannot be trusted: ${cause}`);
  // In this order: with no admin now, the code that is read next is final.
  const { admin, codeId } = await chain.getContract(address);
  if (admin) throw distrust(`its admin ${admin} can change its code`);
  const { checksum } = await chain.getCodeDetails(codeId);
  if (!checksums.includes(checksum.toLowerCase()))
    throw distrust(`its code has the unknown checksum ${checksum}`);
  const status = (await chain.queryContractSmart(address, { status: {} })) as {
    migrated: boolean;
    time: string;
  };
  if (status.migrated) throw distrust("it was migrated, so other code may have written its state");
  return BigInt(status.time);
}

export class LegLock {
  readonly id: string;
  readonly leg: Leg;

  /** `account` is this party's on the leg's chain. It sends the transactions, whoever is paid. */
  constructor(
    private readonly account: Account,
    private readonly terms: Terms,
    payer: Role,
  ) {
    const { sender, asset } = (this.leg = terms[payer]);
    this.id = sha256Hex(
      `${sender} ${"token" in asset ? "token" : "native_token"} ${assetName(asset)} ${terms.hash}`,
    );
  }

  async read(): Promise<LockReading> {
    const { lock_contract, sender, lock_before, deadline } = this.leg;
    const answer = await this.account.chain.queryContractSmart(lock_contract!, { lock: { id: this.id } });
    const { lock, time: timeText } = answer as { lock: LockAnswer | null; time: string };
    const time = BigInt(timeText);
    const when = { time, isPastDeadline: time >= BigInt(deadline) };
    if (!lock) return { ...when, state: time >= BigInt(lock_before) ? "missed" : "absent" };
    const fault = firstDifference({ sender, asset: assetJson(this.asset()), ...this.fields() }, lock);
    return fault
      ? { ...when, state: "wrong", fault }
      : { ...when, state: lock.state, secret: lock.secret ?? undefined };
  }

  /** Safe to repeat: the contract takes an id once, and none after `lock_before`. */
  lock(): Promise<void> {
    const { lock_contract, lock_before } = this.leg;
    return this.send(payWith(lock_contract!, this.asset(), { lock: { ...this.fields(), lock_before } }));
  }

  redeem(secret: string): Promise<void> {
    return this.send({ contractAddress: this.leg.lock_contract!, msg: { redeem: { id: this.id, secret } } });
  }

  refund(): Promise<void> {
    return this.send({ contractAddress: this.leg.lock_contract!, msg: { refund: { id: this.id } } });
  }

  private asset(): Asset {
    return withAmount(this.leg.asset, BigInt(this.leg.amount));
  }

  private fields(): Record<string, string> {
    const { recipient, deadline } = this.leg;
    return { recipient, hash: this.terms.hash, deadline, reference: referenceOf(this.terms) };
  }

  private async send(instruction: ExecuteInstruction): Promise<void> {
    await this.account.chain.executeMultiple(this.account.address, [instruction], "auto");
  }
}
