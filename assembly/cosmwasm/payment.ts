import { Address } from "./address";
import { Asset, AssetInfo } from "./asset";
import { Environment } from "./environment";
import { parseJson, parseMessage } from "./json-parser";
import { Json } from "./json-value";
import { refuse } from "./refusal";
import { Region } from "./region";

/** Mirror's words, spelling included: its clients match on them. */
const COIN_MISMATCH = "Native token balance missmatch between the argument and the transferred";

/** Who is calling and what came with the call: attached coins, or the tokens of a CW20 `send`. */
export class Payment {
  constructor(
    readonly sender: Address,
    readonly assets: Asset[],
    /** Set in a hook. Anyone can call `receive`, so `sender` is then only this token's word. */
    readonly witness: AssetInfo | null = null,
  ) {}

  /** From the `info` argument. Fields that a later chain adds are ignored. */
  static read(info: Region): Payment {
    const json = parseJson(info);
    const coins: Asset[] = [];
    const funds = json.field("funds").items(i32.MAX_VALUE);
    for (let i = 0; i < funds.length; i++) coins.push(Asset.readCoin(funds[i]));
    return new Payment(Address.readTrusted(json.field("sender")), coins);
  }

  /** Opens the body of a `receive` message. The caller is the token; nothing else shows which token came. */
  openHook(receive: Json, environment: Environment): Hook {
    this.requireNothing();
    const sender = environment.readRecipient(receive.field("sender"));
    const tokens = new Asset(AssetInfo.ofToken(this.sender), receive.field("amount").amount());
    const message = receive.field("msg").binary();
    receive.refuseUnread();
    if (tokens.amount.isZero()) refuse("zero amount: no tokens came with the hook");
    if (message.length == 0) refuse("missing hook: a token send must say what the tokens are for");
    return new Hook(new Payment(sender, [tokens], tokens.info), tokens, parseMessage(message));
  }

  /** Call it before touching anything that the sender owns: a token speaks for its own units alone. */
  requireAuthorityOver(asset: AssetInfo): void {
    const witness = this.witness;
    if (!witness || witness.equals(asset)) return;
    refuse("unauthorized: a hook of the token " + witness.name + " cannot act on the sender's " + asset.name);
  }

  requireNothing(): void {
    if (this.assets.length > 0) refuse("unexpected funds: this call takes none, " + this.text + " sent");
  }

  requireExactly(expected: Asset): void {
    const assets = this.assets;
    if (assets.length == 1 && assets[0].info.equals(expected.info) && assets[0].amount == expected.amount)
      return;
    const cause = expected.info.token ? "token amount mismatch" : COIN_MISMATCH;
    refuse(cause + ": " + expected.text + " needed, " + this.text + " sent");
  }

  private get text(): string {
    if (this.assets.length == 0) return "nothing";
    let text = this.assets[0].text;
    for (let i = 1; i < min(this.assets.length, 8); i++) text += "," + this.assets[i].text;
    return this.assets.length > 8 ? text + ",..." : text;
  }
}

/** A CW20 `send`, as a call by the tokens' sender. */
export class Hook {
  constructor(
    readonly payment: Payment,
    readonly tokens: Asset,
    readonly message: Json,
  ) {}
}
