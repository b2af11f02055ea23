import { integerText } from "./amount";
import { ByteReader } from "./byte-reader";
import { ByteWriter } from "./byte-writer";
import { Environment } from "./environment";
import { Json } from "./json-value";

/** Stored in records: keep the numbers. */
export enum ExpiryKind {
  Never = 0,
  AtHeight = 1,
  AtTime = 2,
}

/** CW20's expiration. It has passed from the named height or time on. */
export class Expiry {
  constructor(
    readonly kind: ExpiryKind,
    /** A block height, or nanoseconds since 1970. */
    readonly moment: u64,
  ) {}

  static read(json: Json): Expiry {
    const variant = json.variant();
    if (variant.isNamed("at_height")) return new Expiry(ExpiryKind.AtHeight, variant.integer());
    if (variant.isNamed("at_time")) return new Expiry(ExpiryKind.AtTime, variant.quotedInteger());
    if (variant.isNamed("never")) variant.refuseUnread();
    else variant.rejectVariant("at_height, at_time or never");
    return NEVER;
  }

  static decode(reader: ByteReader): Expiry {
    const kind = i32(reader.byte());
    return kind == ExpiryKind.Never ? NEVER : new Expiry(kind, reader.integer());
  }

  encode(writer: ByteWriter): ByteWriter {
    writer.byte(this.kind);
    return this.isNever ? writer : writer.integer(this.moment);
  }

  get isNever(): bool {
    return this.kind == ExpiryKind.Never;
  }

  hasPassed(now: Environment): bool {
    return !this.isNever && (this.kind == ExpiryKind.AtHeight ? now.height : now.timeNanos) >= this.moment;
  }

  equals(other: Expiry): bool {
    return this.kind == other.kind && this.moment == other.moment;
  }

  /** As in events and errors: `never`, `height 12` or `time 1700000000000000000`. */
  get text(): string {
    if (this.isNever) return "never";
    return (this.kind == ExpiryKind.AtHeight ? "height " : "time ") + integerText(this.moment);
  }
}

export const NEVER = new Expiry(ExpiryKind.Never, 0);
