import { Address } from "./address";
import { parseJson } from "./json-parser";
import { Json } from "./json-value";
import { refuse } from "./refusal";
import { Region } from "./region";

/** Where and when a call runs. Fields that a later chain adds are ignored. */
export class Environment {
  private constructor(
    readonly height: u64,
    readonly timeNanos: u64,
    private readonly contract: Json,
  ) {}

  static read(text: Region): Environment {
    const json = parseJson(text);
    const block = json.field("block");
    return new Environment(
      block.field("height").integer(),
      block.field("time").quotedInteger(),
      json.field("contract").field("address"),
    );
  }

  /** An address that may be paid. What the contract paid to itself would belong to no one. */
  readRecipient(json: Json): Address {
    if (json.bytes().equals(this.contract.bytes()))
      refuse("invalid recipient: " + json.text() + " is this contract");
    return Address.read(json);
  }
}
