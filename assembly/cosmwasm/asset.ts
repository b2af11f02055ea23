import { Address } from "./address";
import { Amount, amountText } from "./amount";
import { ByteReader } from "./byte-reader";
import { ByteWriter } from "./byte-writer";
import { Json } from "./json-value";
import { Region } from "./region";

const MAX_DENOM_BYTES = 128;

/** A bech32 address of 20 bytes with a prefix of one letter. */
const SHORTEST_ADDRESS = 40;

/** The bank's rule is [a-zA-Z][a-zA-Z0-9/:._-]{2,127}. Some chains allow two letters, so this does too. */
function isDenom(text: Region): bool {
  return (
    text.length >= 2 && text.length <= MAX_DENOM_BYTES && (text.at(0) | 0x20) - 0x61 < 26 && isName(text)
  );
}

/** Whether the text has only letters, digits and "-./:_", none of which needs an escape in JSON. */
export function isName(text: Region): bool {
  for (let i = 0; i < text.length; i++) {
    const byte = text.at(i);
    // 0x2d to 0x3a are "-", ".", "/", the digits and ":".
    if (i32((byte | 0x20) - 0x61 >= 26) & i32(byte - 0x2d > 0x0d) & i32(byte != 0x5f)) return false;
  }
  return true;
}

/** A native coin or a CW20 token. A coin and a token of the same name are different assets. */
export class AssetInfo {
  private knownName: string | null = null;
  private knownLabel: string | null = null;

  private constructor(
    /** A coin's denom, or a token's canonical address. */
    private readonly id: Region,
    readonly token: Address | null,
  ) {}

  static ofToken(address: Address): AssetInfo {
    return new AssetInfo(address.bytes, address);
  }

  /** A coin, from its denom. */
  static readDenom(json: Json): AssetInfo {
    if (!isDenom(json.bytes())) json.rejectValue("a valid denom");
    return new AssetInfo(json.bytes(), null);
  }

  /** `{"native_token":{"denom"}}` or `{"token":{"contract_addr"}}`. */
  static read(json: Json): AssetInfo {
    const variant = json.variant();
    if (variant.isNamed("token")) {
      // Mirror's description spells it both ways.
      const short = variant.optional("contract_addr");
      const long = variant.optional("contract_address");
      if (short && long) variant.reject('has both "contract_addr" and "contract_address"');
      return AssetInfo.ofToken(Address.read(long ? long : variant.field("contract_addr")));
    }
    if (!variant.isNamed("native_token")) variant.rejectVariant("native_token or token");
    return AssetInfo.readDenom(variant.field("denom"));
  }

  static decode(reader: ByteReader): AssetInfo {
    const header = i32(reader.byte());
    if (header <= MAX_DENOM_BYTES) return new AssetInfo(reader.bytes(header), null);
    return AssetInfo.ofToken(new Address(reader.bytes(header - MAX_DENOM_BYTES)));
  }

  /** One byte for both kind and length, then the id. */
  encode(writer: ByteWriter): ByteWriter {
    return writer.byte(this.header).bytes(this.id);
  }

  private get header(): i32 {
    return this.id.length + (this.token ? MAX_DENOM_BYTES : 0);
  }

  /** The denom, or the token's address. */
  get name(): string {
    if (this.knownName === null) this.knownName = this.token ? this.token!.text : this.id.toText();
    return this.knownName!;
  }

  /** The name as events give it. Anyone can ask for a coin that is named like a token, so that one is marked. */
  get label(): string {
    if (this.knownLabel === null) {
      const posesAsToken = !this.token && this.id.length >= SHORTEST_ADDRESS && Address.isValid(this.id);
      this.knownLabel = posesAsToken ? this.name + " (coin)" : this.name;
    }
    return this.knownLabel!;
  }

  equals(other: AssetInfo): bool {
    return this == other || this.compare(other) == 0;
  }

  /** The order of the encoded forms. */
  compare(other: AssetInfo): i32 {
    return this.header != other.header ? this.header - other.header : this.id.compare(other.id);
  }
}

export class Asset {
  constructor(
    readonly info: AssetInfo,
    readonly amount: Amount,
  ) {}

  /** `{"info","amount"}`. */
  static read(json: Json): Asset {
    return new Asset(AssetInfo.read(json.field("info")), json.field("amount").amount());
  }

  /** `{"denom","amount"}`. */
  static readCoin(json: Json): Asset {
    return new Asset(AssetInfo.readDenom(json.field("denom")), json.field("amount").amount());
  }

  /** As in events and errors: `40uusd`. */
  get text(): string {
    return amountText(this.amount) + this.info.label;
  }
}
