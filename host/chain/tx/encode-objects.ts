// Reads messages in the form that CosmJS takes, which is also what cosmjs-types decodes.
import { type Bytes, fromArray, fromText, toBase64 } from "../../vm/bytes";
import { checkCoins } from "../bank/coins";
import { fail } from "../errors";
import type { EncodeObject, JsonObject } from "../types";
import { toPermission } from "../wasm/permission";
import { bytesField } from "./protobuf";
import { BANK, encodeCoins, type Holding, type Message, type MessageOf, WASM } from "./messages";

export interface Signed {
  /** As the message spells it, unchecked. */
  readonly signer: string;
  readonly message: Message;
}

/* eslint-disable @typescript-eslint/no-require-imports -- few chains need cosmjs-types, and it slows the start */
export const loadDecoder = (): typeof import("./decode") => require("./decode");
export const loadSigners = (): typeof import("./signers") => require("./signers");
/* eslint-enable @typescript-eslint/no-require-imports */

const bytes = (array: Uint8Array | undefined): Bytes => (array ? fromArray(array) : "");

const holdings = (list: Partial<Holding>[] = []): Holding[] =>
  list.map(({ address = "", coins = [] }) => ({ address, coins }));

const upload = ({ wasmByteCode, instantiatePermission }: JsonObject): MessageOf<"upload"> => ({
  kind: "upload",
  wasm: bytes(wasmByteCode),
  permission: toPermission(instantiatePermission),
});

const instantiate = (value: JsonObject): MessageOf<"instantiate"> => ({
  kind: "instantiate",
  codeId: Number(value.codeId ?? 0),
  msg: bytes(value.msg),
  label: value.label ?? "",
  funds: value.funds ?? [],
  admin: value.admin ?? "",
  salt: undefined,
});

const migrate = ({ contract = "", codeId = 0, msg }: JsonObject): MessageOf<"migrate"> => ({
  kind: "migrate",
  contract,
  codeId: Number(codeId),
  msg: bytes(msg),
});

const WASM_READERS: Record<string, (value: JsonObject) => Message> = {
  MsgStoreCode: upload,
  MsgInstantiateContract: instantiate,
  MsgInstantiateContract2: (value) => ({
    ...instantiate(value),
    salt: bytes(value.salt),
    fixMsg: value.fixMsg ?? false,
  }),
  MsgExecuteContract: ({ contract = "", msg, funds = [] }) => ({
    kind: "execute",
    contract,
    msg: bytes(msg),
    funds,
  }),
  MsgMigrateContract: migrate,
  MsgSudoContract: ({ contract = "", msg }) => ({ kind: "sudo", contract, msg: bytes(msg) }),
  MsgUpdateAdmin: ({ contract = "", newAdmin }) => ({ kind: "admin", contract, admin: newAdmin ?? "" }),
  MsgClearAdmin: ({ contract = "" }) => ({ kind: "admin", contract, admin: undefined }),
  MsgUpdateContractLabel: ({ contract = "", newLabel = "" }) => ({
    kind: "label",
    contract,
    label: newLabel,
  }),
  MsgUpdateInstantiateConfig: ({ codeId = 0, newInstantiatePermission }) => ({
    kind: "permission",
    codeId: Number(codeId),
    permission: toPermission(newInstantiatePermission),
  }),
  MsgStoreAndMigrateContract: (value) => ({ kind: "bundle", upload: upload(value), use: migrate(value) }),
  MsgStoreAndInstantiateContract(value) {
    if (value.unpinCode || value.source || value.builder || value.codeHash?.length) {
      throw fail.invalidRequest("this host does not support unpinCode, source, builder and codeHash");
    }
    return { kind: "bundle", upload: upload(value), use: instantiate(value) };
  },
};

function readMessage(typeUrl: string, value: JsonObject): Message | undefined {
  if (typeUrl === `${BANK}MsgSend`)
    return { kind: "send", recipient: value.toAddress ?? "", funds: value.amount ?? [] };
  if (typeUrl === `${BANK}MsgMultiSend`)
    return { kind: "multisend", inputs: holdings(value.inputs), outputs: holdings(value.outputs) };
  const name = typeUrl.slice(WASM.length);
  if (typeUrl.startsWith(WASM) && Object.hasOwn(WASM_READERS, name)) return WASM_READERS[name](value);
  const type = loadDecoder().MESSAGE_TYPES.get(typeUrl);
  return type && { kind: "governance", typeUrl, value: bytes(type.encode(type.fromPartial(value)).finish()) };
}

/** Gives undefined for a message that is neither the bank's nor wasm's. */
export function fromEncodeObject({ typeUrl, value }: EncodeObject): Signed | undefined {
  const message = readMessage(typeUrl, value);
  const signer = value.sender ?? value.fromAddress ?? value.authority ?? value.inputs?.[0]?.address ?? "";
  return message && { signer, message };
}

export const otherMessage = (typeUrl: string, value: Bytes): MessageOf<"other"> => ({
  kind: "other",
  typeUrl,
  value,
  json: { any: { type_url: typeUrl, value: toBase64(value) } },
});

/** Whether a type that the bank and wasm do not have could be another module's. */
export const isOtherType = (typeUrl: string): boolean =>
  /^\/\w+(\.\w+)+$/.test(typeUrl) && !/^\/(cosmos\.bank|cosmwasm\.wasm)\./.test(typeUrl);

/** Reads a transaction's message that is neither the bank's nor wasm's. */
export function fromOtherBytes(typeUrl: string, value: Bytes, sender: string): Signed {
  if (!isOtherType(typeUrl)) throw fail.txDecode(`unable to resolve type URL ${typeUrl}`);
  const signers = loadSigners().signersOf(typeUrl, value, sender.slice(0, sender.lastIndexOf("1")));
  const signer = signers?.find((each) => each.toLowerCase() !== sender) ?? sender;
  return { signer, message: otherMessage(typeUrl, value) };
}

export const STAKING_TYPES = {
  delegate: "/cosmos.staking.v1beta1.MsgDelegate",
  undelegate: "/cosmos.staking.v1beta1.MsgUndelegate",
  withdraw_delegator_reward: "/cosmos.distribution.v1beta1.MsgWithdrawDelegatorReward",
};

/** The three messages for which CosmJS has methods. `otherModules` gets them as a contract would write them. */
export function fromStakingObject({ typeUrl, value }: EncodeObject): Signed | undefined {
  const [variant] = Object.entries(STAKING_TYPES).find(([, url]) => url === typeUrl) ?? [];
  if (!variant) return undefined;
  const { delegatorAddress: signer, validatorAddress: validator, amount } = value;
  const coins = amount ? [amount] : [];
  checkCoins(coins);
  const encoded = bytesField(1, signer) + bytesField(2, fromText(validator)) + encodeCoins(3, coins);
  const json = { [typeUrl.split(".")[1]]: { [variant]: { validator, ...(amount && { amount }) } } };
  return { signer, message: { kind: "other", typeUrl, value: encoded, json } };
}
