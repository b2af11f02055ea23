import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Environment } from "../cosmwasm/environment";
import { Region } from "../cosmwasm/region";
import { readEntry, writeEntry } from "../cosmwasm/storage";
import { logKey, marketKey } from "./keys";

/** Fixed at instantiation, so every open order stands for the same deposit. */
export class Market {
  constructor(
    readonly tradePair: Region,
    readonly deposit: Asset,
    readonly deployedHeight: u64,
    readonly deployedTimeNanos: u64,
  ) {}

  static load(): Market {
    const reader = new ByteReader(readEntry(marketKey())!);
    const tradePair = reader.sized();
    const denom = AssetInfo.decode(reader);
    const deposit = new Asset(denom, reader.amount());
    const height = reader.integer();
    return new Market(tradePair, deposit, height, reader.integer());
  }

  save(): void {
    const writer = this.deposit.info.encode(new ByteWriter().sized(this.tradePair));
    writer.amount(this.deposit.amount).integer(this.deployedHeight).integer(this.deployedTimeNanos);
    writeEntry(marketKey(), writer.finish());
  }
}

/** Events are numbered from 1 without gaps, so a reader of the logs can tell whether it has them all. */
export class LastEvent {
  constructor(
    readonly sequence: u64,
    readonly height: u64,
  ) {}

  static load(): LastEvent {
    const stored = readEntry(logKey());
    if (!stored) return new LastEvent(0, 0);
    const reader = new ByteReader(stored);
    const sequence = reader.integer();
    return new LastEvent(sequence, reader.integer());
  }
}

export function nextSequence(now: Environment): u64 {
  const sequence = LastEvent.load().sequence + 1;
  writeEntry(logKey(), new ByteWriter().integer(sequence).integer(now.height).finish());
  return sequence;
}
