import { JSON } from "json-as";
import { Address } from "./address";
import { amountText, integerText } from "./amount";
import { Asset } from "./asset";
import { encodeBase64 } from "./base64";
import { asciiBytes, ByteWriter, utf8Bytes } from "./byte-writer";
import { refused, takeRefusal } from "./refusal";
import { Region } from "./region";

function nextItem(list: ByteWriter): ByteWriter {
  return list.isEmpty ? list : list.byte(0x2c);
}

/** The result of a call that was refused. */
export function refusalResult(): Region {
  return new ByteWriter().ascii('{"error":').quoted(takeRefusal()!).ascii("}").finish();
}

/** The result of a query: the answer, a `@json` class, unless the query was refused. */
export function queryResult<Answer>(answer: Answer): Region {
  if (refused()) return refusalResult();
  const encoded = encodeBase64(utf8Bytes(JSON.stringify<Answer>(answer)));
  return new ByteWriter(encoded.length + 9).ascii('{"ok":"').bytes(encoded).ascii('"}').finish();
}

export class Attributes {
  readonly json: ByteWriter = new ByteWriter(512);

  /** The key is a literal of ours; the value may be any text. */
  add(key: string, value: string): Attributes {
    nextItem(this.json).ascii('{"key":"').ascii(key).ascii('","value":').quoted(value).ascii("}");
    return this;
  }

  /** Left out unless it is set. */
  addFlag(key: string, isSet: bool): Attributes {
    return isSet ? this.add(key, "true") : this;
  }

  addInteger(key: string, value: u64): Attributes {
    return this.add(key, integerText(value));
  }

  // Addresses and denoms were validated, so these two need not look for escapes.

  addAddress(key: string, address: Address): Attributes {
    this.open(key).ascii(address.text).ascii('"}');
    return this;
  }

  addAsset(key: string, asset: Asset): Attributes {
    this.open(key).ascii(amountText(asset.amount)).ascii(asset.info.label).ascii('"}');
    return this;
  }

  private open(key: string): ByteWriter {
    return nextItem(this.json).ascii('{"key":"').ascii(key).ascii('","value":"');
  }
}

/** The result of any entry point but `query`. Each byte costs gas, so it is written with no detour. */
export class Response {
  readonly attributes: Attributes = new Attributes();
  /** For a calling contract. It must be ASCII. */
  data: string | null = null;
  // Room costs nothing, and growing means copying.
  private readonly messages: ByteWriter = new ByteWriter(8192);
  private readonly events: ByteWriter = new ByteWriter(8192);

  emit(type: string, attributes: Attributes): void {
    nextItem(this.events).ascii('{"type":"').ascii(type).ascii('","attributes":[');
    this.events.bytes(attributes.json.finish()).ascii("]}");
  }

  /** If this payout fails, the call fails. */
  send(recipient: Address, asset: Asset): void {
    this.transfer(recipient, asset).ascii(',"id":0,"reply_on":"never"}');
  }

  /** If this payout fails or uses more than `gasLimit`, `reply` gets the payload and the call goes on. */
  sendGuarded(recipient: Address, asset: Asset, gasLimit: u64, payload: Region): void {
    const out = this.transfer(recipient, asset);
    out.ascii(',"id":1,"reply_on":"error","gas_limit":');
    out.ascii(integerText(gasLimit)).ascii(',"payload":"').bytes(encodeBase64(payload)).ascii('"}');
  }

  finish(): Region {
    if (refused()) return refusalResult();
    const messages = this.messages.finish();
    const attributes = this.attributes.json.finish();
    const events = this.events.finish();
    const data = this.data;
    const dataBytes = data ? 2 * data.length : 0;
    const out = new ByteWriter(messages.length + attributes.length + events.length + dataBytes + 80);
    out.ascii('{"ok":{"messages":[').bytes(messages).ascii('],"attributes":[').bytes(attributes);
    out.ascii('],"events":[').bytes(events);
    if (!data) return out.ascii("]}}").finish();
    return out
      .ascii('],"data":"')
      .bytes(encodeBase64(asciiBytes(data)))
      .ascii('"}}')
      .finish();
  }

  /** Opens a submessage. Denoms and addresses were validated, so they need no escapes. */
  private transfer(recipient: Address, asset: Asset): ByteWriter {
    const out = nextItem(this.messages);
    const amount = amountText(asset.amount);
    if (!asset.info.token) {
      out
        .ascii('{"msg":{"bank":{"send":{"to_address":"')
        .ascii(recipient.text)
        .ascii('","amount":[{"denom":"');
      return out.ascii(asset.info.name).ascii('","amount":"').ascii(amount).ascii('"}]}}}');
    }
    const call = new ByteWriter(160).ascii('{"transfer":{"recipient":"').ascii(recipient.text);
    call.ascii('","amount":"').ascii(amount).ascii('"}}');
    out.ascii('{"msg":{"wasm":{"execute":{"contract_addr":"').ascii(asset.info.name).ascii('","msg":"');
    return out.bytes(encodeBase64(call.finish())).ascii('","funds":[]}}}');
  }
}
