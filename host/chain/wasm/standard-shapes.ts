// The staking, distribution, governance and IBC messages and queries, as wasmvm reads them.
import { Panic } from "../errors";
import * as wire from "./wire";

/** Throws `MalformedJson` for a value of the wrong type. As in Go, a missing field and an unknown one pass. */
type Shape = (value: unknown, name: string) => unknown;
type Variants = Readonly<Record<string, Shape>>;

const { base64: bytes, coins, string: text, uint64 } = wire;

const struct =
  (shapes: Variants): Shape =>
  (value, name) => {
    const fields = wire.object(value, name);
    if (fields) for (const key in shapes) shapes[key](fields[key], key);
  };

const listOf =
  (item: Shape): Shape =>
  (value, name) => {
    if (Array.isArray(value)) value.forEach((each) => item(each, name));
    else wire.list(value, name, () => {});
  };

const textThat =
  (holds: (given: string) => boolean, refusal: (given: string, name: string) => string): Shape =>
  (value, name) => {
    if (value === undefined || value === null || holds(text(value, name))) return;
    throw new wire.MalformedJson(refusal((value as string).slice(0, 60), name));
  };

const nanoseconds = textThat(
  (given) => /^\d{1,20}$/.test(given) && BigInt(given) < 2n ** 64n,
  (given, name) => `json: ${name} must be a 64-bit number in a string, not ${JSON.stringify(given)}`,
);

const voteOption = textThat(
  (given) => ["yes", "no", "abstain", "no_with_veto"].includes(given),
  (given) => `invalid vote option '${given}'`,
);

/** CosmWasm 1 calls the option `vote`. */
const vote: Shape = (value, name) => {
  struct({ proposal_id: uint64, option: voteOption, vote: voteOption })(value, name);
  const fields = wire.object(value, name);
  if (fields?.option && fields.vote)
    throw new wire.MalformedJson("invalid VoteMsg: both 'option' and 'vote' fields are set");
  if (fields && !fields.option && !fields.vote) throw new Panic("a vote has no option: panic");
};

const coin = struct({ denom: text, amount: text });
const delegation = struct({ validator: text, amount: coin });
const timeout = struct({ block: struct({ revision: uint64, height: uint64 }), timestamp: nanoseconds });
const acknowledgement = { ack: struct({ data: bytes }), packet_sequence: uint64 };
const packetFee = {
  channel_id: text,
  port_id: text,
  fee: struct({ ack_fee: coins, receive_fee: coins, timeout_fee: coins }),
  relayers: listOf(text),
};
const payload = struct({
  source_port: text,
  destination_port: text,
  version: text,
  encoding: text,
  value: bytes,
});
const delegator = struct({ delegator_address: text });

const MESSAGES: Readonly<Record<string, Variants>> = {
  staking: {
    delegate: delegation,
    redelegate: struct({ src_validator: text, dst_validator: text, amount: coin }),
    undelegate: delegation,
  },
  distribution: {
    set_withdraw_address: struct({ address: text }),
    withdraw_delegator_reward: struct({ validator: text }),
    fund_community_pool: struct({ amount: coins }),
  },
  gov: {
    vote,
    vote_weighted: struct({
      proposal_id: uint64,
      options: listOf(struct({ option: voteOption, weight: text })),
    }),
  },
  ibc: {
    close_channel: struct({ channel_id: text }),
    transfer: struct({ channel_id: text, to_address: text, amount: coin, timeout, memo: text }),
    send_packet: struct({ channel_id: text, data: bytes, timeout }),
    write_acknowledgement: struct({ channel_id: text, ...acknowledgement }),
    pay_packet_fee: struct(packetFee),
    pay_packet_fee_async: struct({ ...packetFee, sequence: uint64 }),
  },
  ibc2: {
    send_packet: struct({ source_client: text, payloads: listOf(payload), timeout: nanoseconds }),
    write_acknowledgement: struct({ source_client: text, destination_client: text, ...acknowledgement }),
  },
};

const QUERIES: Readonly<Record<string, Variants>> = {
  staking: {
    bonded_denom: struct({}),
    all_validators: struct({}),
    validator: struct({ address: text }),
    all_delegations: struct({ delegator: text }),
    delegation: struct({ delegator: text, validator: text }),
  },
  distribution: {
    delegator_withdraw_address: delegator,
    delegation_rewards: struct({ delegator_address: text, validator_address: text }),
    delegation_total_rewards: delegator,
    delegator_validators: delegator,
  },
  ibc: {
    port_id: struct({}),
    list_channels: struct({ port_id: text }),
    channel: struct({ port_id: text, channel_id: text }),
  },
};

function checkShapes(modules: typeof MESSAGES, json: wire.Fields): void {
  for (const module in modules) struct(modules[module])(json[module], module);
}

export const checkMessageShape = (message: wire.Fields): void => checkShapes(MESSAGES, message);
export const checkQueryShape = (query: wire.Fields): void => checkShapes(QUERIES, query);

export interface Variant {
  /** Such as `staking.delegate`. */
  readonly name: string;
  readonly fields: wire.Fields;
}

function variantIn(modules: typeof MESSAGES, json: wire.Fields): Variant | undefined {
  const module = Object.keys(modules).find((name) => json[name]);
  if (!module) return undefined;
  const variants = json[module] as Record<string, wire.Fields>;
  const variant = Object.keys(modules[module]).find((name) => variants[name]);
  return variant === undefined ? undefined : { name: `${module}.${variant}`, fields: variants[variant] };
}

/** These two take JSON of the right shape, and give undefined if it is nothing that CosmWasm defines. */
export const standardMessage = (message: wire.Fields): Variant | undefined => variantIn(MESSAGES, message);
export const standardQuery = (query: wire.Fields): Variant | undefined => variantIn(QUERIES, query);
