// What wasmd does with another module's message before that module sees it.
import type { Bytes } from "../../vm/bytes";
import { normalizeCoins } from "../bank/coins";
import { fail, Failure } from "../errors";
import type { JsonObject } from "../types";
import { findContract } from "../wasm/registry";
import { standardMessage } from "../wasm/standard-shapes";
import { coins } from "../wasm/wire";
import type { Context } from "./context";
import { isOtherType, loadSigners, STAKING_TYPES } from "./encode-objects";
import { type MessageOf, WASM } from "./messages";

/** The protobuf message that each becomes. */
const STANDARD_TYPES: Readonly<Record<string, string>> = {
  "staking.delegate": STAKING_TYPES.delegate,
  "staking.undelegate": STAKING_TYPES.undelegate,
  "staking.redelegate": "/cosmos.staking.v1beta1.MsgBeginRedelegate",
  "distribution.withdraw_delegator_reward": STAKING_TYPES.withdraw_delegator_reward,
  "distribution.set_withdraw_address": "/cosmos.distribution.v1beta1.MsgSetWithdrawAddress",
  "distribution.fund_community_pool": "/cosmos.distribution.v1beta1.MsgFundCommunityPool",
  "gov.vote": "/cosmos.gov.v1.MsgVote",
  "gov.vote_weighted": "/cosmos.gov.v1.MsgVoteWeighted",
  "ibc.transfer": "/ibc.applications.transfer.v1.MsgTransfer",
  "ibc.close_channel": "/ibc.core.channel.v1.MsgChannelCloseInit",
  "ibc.send_packet": `${WASM}MsgIBCSend`,
  "ibc.write_acknowledgement": `${WASM}MsgIBCWriteAcknowledgement`,
  "ibc.pay_packet_fee": "/ibc.applications.fee.v1.MsgPayPacketFee",
  "ibc.pay_packet_fee_async": "/ibc.applications.fee.v1.MsgPayPacketFeeAsync",
  "ibc2.send_packet": "/ibc.core.channel.v2.MsgSendPacket",
  "ibc2.write_acknowledgement": `${WASM}MsgIBCWriteAcknowledgement`,
};

export interface Admitted {
  readonly json: JsonObject;
  /** Empty for a custom message. */
  readonly typeUrl: string;
  /** Set for protobuf of an unknown type, in which only the module can find the signer. */
  readonly needsSigner?: boolean;
}

export function checkSigner(context: Context, sender: string, signer: string): void {
  if (context.addresses.normalize(signer) === sender) return;
  if (findContract(context, sender)) throw fail.unauthorized("contract doesn't have permission");
  throw fail.unauthorized(`the message is from ${signer}, but the transaction is from ${sender}`);
}

/** Gives whether the type is one whose signer is known. */
function checkProtobuf(context: Context, sender: string, typeUrl: string, value: Bytes): boolean {
  const unreadable = (): Failure =>
    fail.invalidMessage(`Cannot unpack proto message with type URL: ${typeUrl}`);
  if (!isOtherType(typeUrl)) throw unreadable();
  let signers: string[] | undefined;
  try {
    signers = loadSigners().signersOf(typeUrl, value, context.addresses.prefix);
  } catch (error) {
    throw error instanceof Failure ? unreadable() : error;
  }
  for (const signer of signers ?? []) checkSigner(context, sender, signer);
  return signers !== undefined;
}

function checkValues(name: string, fields: JsonObject): void {
  if (name.startsWith("staking.") || name === "ibc.transfer") {
    const isZero = normalizeCoins(coins([fields.amount], "amount")).length === 0;
    if (isZero && name.startsWith("staking."))
      throw fail.invalidRequest(`invalid ${name === "staking.delegate" ? "delegation" : "shares"} amount`);
  }
  if (name === "distribution.fund_community_pool") normalizeCoins(coins(fields.amount, "amount"));
  if ((name === "ibc.send_packet" || name === "ibc.write_acknowledgement") && !fields.channel_id)
    throw fail.empty("ibc channel");
  if (name === "ibc2.write_acknowledgement" && !fields.destination_client)
    throw fail.empty("ibc2 destination client");
  if (name !== "gov.vote_weighted") return;
  for (const [index, choice] of (fields.options ?? []).entries()) {
    if (!/^-?\d+(\.\d{1,18})?$/.test(choice?.weight))
      throw fail.unregistered(`weight for vote ${index + 1}: invalid decimal string`);
    if (!choice.option) throw fail.invalid("vote option");
  }
}

/** Gives undefined for a kind that no node hands on, which a hook that agrees to everything must not see. */
export function admitOther(
  context: Context,
  sender: string,
  message: MessageOf<"other">,
): Admitted | undefined {
  const { json, typeUrl, value } = message;
  if (typeUrl !== "" || json.any) {
    const needsSigner = !checkProtobuf(context, sender, typeUrl, value);
    return { json, typeUrl, needsSigner };
  }
  if ((json.custom ?? null) !== null) return { json, typeUrl };
  const { name, fields } = standardMessage(json) ?? {};
  if (!name || !fields) return undefined;
  checkValues(name, fields);
  const { vote, ...rest } = fields;
  const isOldVote = name === "gov.vote" && vote;
  return {
    json: isOldVote ? { gov: { vote: { ...rest, option: vote } } } : json,
    typeUrl: STANDARD_TYPES[name],
  };
}
