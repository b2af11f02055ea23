import { Address } from "../cosmwasm/address";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { readEntry, writeEntry } from "../cosmwasm/storage";
import { hexText } from "./hex";
import { lockKey, outcomeKey } from "./keys";
import { sha256 } from "./sha256";

/** Of ids, hashes and references, and of secrets: one that only one chain accepted would break a swap. */
export const DIGEST_BYTES = 32;

export class Lock {
  constructor(
    readonly sender: Address,
    readonly recipient: Address,
    readonly asset: Asset,
    readonly hash: Region,
    readonly deadlineNanos: u64,
    readonly reference: Region | null,
  ) {}

  static decode(value: Region): Lock {
    const reader = new ByteReader(value);
    const sender = new Address(reader.sized());
    const recipient = new Address(reader.sized());
    const info = AssetInfo.decode(reader);
    const asset = new Asset(info, reader.amount());
    const hash = reader.bytes(DIGEST_BYTES);
    const deadlineNanos = reader.integer();
    const reference = reader.hasMore ? reader.bytes(DIGEST_BYTES) : null;
    return new Lock(sender, recipient, asset, hash, deadlineNanos, reference);
  }

  /** No stranger can take it first. A contract that poses as a token can name any sender, but not any asset. */
  computeId(): Region {
    const text = new ByteWriter(256).ascii(this.sender.text);
    text.ascii(this.asset.info.token ? " token " : " native_token ").ascii(this.asset.info.name);
    return sha256(text.ascii(" ").ascii(hexText(this.hash)).finish());
  }

  save(id: Region): void {
    const writer = new ByteWriter(256).sized(this.sender.bytes).sized(this.recipient.bytes);
    this.asset.info.encode(writer).amount(this.asset.amount).bytes(this.hash).integer(this.deadlineNanos);
    const reference = this.reference;
    writeEntry(lockKey(id), (reference ? writer.bytes(reference) : writer).finish());
  }
}

export function findLock(id: Region): Lock | null {
  const value = readEntry(lockKey(id));
  return value ? Lock.decode(value) : null;
}

/** How a lock ended. */
export class Outcome {
  /** Null for a refund. */
  constructor(readonly secret: Region | null) {}

  /** Null while the lock is open. */
  static find(id: Region): Outcome | null {
    const value = readEntry(outcomeKey(id));
    return value ? new Outcome(value.length == DIGEST_BYTES ? value : null) : null;
  }

  get text(): string {
    return this.secret ? "redeemed" : "refunded";
  }

  save(id: Region): void {
    const secret = this.secret;
    writeEntry(outcomeKey(id), secret ? secret : new ByteWriter().byte(0).finish());
  }
}
