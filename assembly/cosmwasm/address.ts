import { addr_canonicalize, addr_humanize, addr_validate } from "./env";
import { Json } from "./json-value";
import { Region } from "./region";

const MAX_CANONICAL_BYTES = 64;
/** Longer input would be fatal inside the VM, where it cannot be refused with a cause. */
const MAX_TEXT_BYTES = 256;

/** An account. Records hold its canonical bytes, which are half as long as its text. */
export class Address {
  constructor(
    readonly bytes: Region,
    private knownText: string | null = null,
  ) {}

  /** Whether the chain finds it valid and in normal form. */
  static isValid(text: Region): bool {
    return text.length <= MAX_TEXT_BYTES && !addr_validate(text);
  }

  /** An address that a user wrote. */
  static read(json: Json): Address {
    return Address.isValid(json.bytes()) ? Address.readTrusted(json) : Address.rejected(json);
  }

  /** Equal to no account. */
  static nobody(): Address {
    return new Address(Region.reserve(0), "");
  }

  /** An address that the chain wrote. */
  static readTrusted(json: Json): Address {
    const bytes = Region.reserve(MAX_CANONICAL_BYTES);
    return addr_canonicalize(json.bytes(), bytes) ? Address.rejected(json) : new Address(bytes, json.text());
  }

  private static rejected(json: Json): Address {
    json.rejectValue("a valid address");
    return Address.nobody();
  }

  get text(): string {
    if (this.knownText === null) {
      const text = Region.reserve(MAX_TEXT_BYTES);
      assert(!addr_humanize(this.bytes, text), "a stored address is not valid");
      this.knownText = text.toText();
    }
    return this.knownText!;
  }

  equals(other: Address): bool {
    return this.bytes.equals(other.bytes);
  }
}
