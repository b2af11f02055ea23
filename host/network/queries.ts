// Queries whose messages differ between chains, so that CosmJS cannot read them.
import { fromBase64, fromUtf8, toHex } from "@cosmjs/encoding";
import { BinaryReader, BinaryWriter } from "cosmjs-types/binary";
import { BaseAccount } from "cosmjs-types/cosmos/auth/v1beta1/auth";
import { QueryAccountResponse } from "cosmjs-types/cosmos/auth/v1beta1/query";
import type { Rpc } from "./transport";

const FIRST_FIELD_TAG = 10;

/** A message whose only field is this text. */
export const textRequest = (text: string): Uint8Array =>
  BinaryWriter.create().uint32(FIRST_FIELD_TAG).string(text).finish();

/** Every value of a field that holds text, bytes or a message. */
export function fieldsOf(message: Uint8Array, fieldNumber: number): Uint8Array[] {
  const values: Uint8Array[] = [];
  for (const reader = new BinaryReader(message); reader.pos < reader.len;) {
    const tag = reader.uint32();
    if (tag === fieldNumber * 8 + 2) values.push(reader.bytes());
    else reader.skipType(tag & 7);
  }
  return values;
}

/** Goes down through nested messages by their field numbers. An absent field is empty, as protobuf has it. */
export const fieldAt = (message: Uint8Array, ...fieldNumbers: number[]): Uint8Array =>
  fieldNumbers.reduce((outer, number) => fieldsOf(outer, number)[0] ?? new Uint8Array(), message);

export const textAt = (message: Uint8Array, ...fieldNumbers: number[]): string =>
  fromUtf8(fieldAt(message, ...fieldNumbers));

/** A refusal is thrown in CosmJS's words. */
export async function query(
  rpc: Rpc,
  path: string,
  request: Uint8Array = new Uint8Array(),
): Promise<{ value: Uint8Array; height: number }> {
  const { response } = await rpc.read("abci_query", { path, data: toHex(request), prove: false });
  if (response.code) throw new Error(`Query failed with (${response.code}): ${response.log}`);
  return { value: fromBase64(response.value ?? ""), height: Number(response.height) };
}

/** How deep each kind of account keeps its BaseAccount. It is always the first field. */
const ACCOUNT_DEPTHS: readonly [RegExp, number][] = [
  [/\.BaseAccount$/, 0],
  [/\.(Eth|Module|BaseVesting|Interchain)Account$/, 1],
  [/(Vesting|\.PermanentLocked)Account$/, 2],
];

export type AccountState = BaseAccount & { readonly height: number };

/** Undefined if the address has never been sent anything. */
export async function readAccount(rpc: Rpc, address: string): Promise<AccountState | undefined> {
  const answer = await query(rpc, "/cosmos.auth.v1beta1.Query/Account", textRequest(address)).catch(
    (error: Error) => (/code = NotFound/.test(error.message) ? undefined : Promise.reject(error)),
  );
  if (!answer) return undefined;
  const { typeUrl = "", value = new Uint8Array() } = QueryAccountResponse.decode(answer.value).account ?? {};
  const depth = ACCOUNT_DEPTHS.find(([form]) => form.test(typeUrl))?.[1];
  if (depth === undefined) throw new Error(`the account ${address} is of the unknown type ${typeUrl}`);
  return { ...BaseAccount.decode(fieldAt(value, ...Array<number>(depth).fill(1))), height: answer.height };
}

export async function requireAccount(rpc: Rpc, address: string): Promise<AccountState> {
  const account = await readAccount(rpc, address);
  if (account) return account;
  throw new Error(
    `the account ${address} does not exist on chain: send it some coins first, or check the mnemonic and --hd-path if your wallet shows another address`,
  );
}

/** The type URLs of the public keys that the chain knows. */
export async function readKeyTypes(rpc: Rpc): Promise<string[]> {
  const path = "/cosmos.base.reflection.v1beta1.ReflectionService/ListImplementations";
  const { value } = await query(rpc, path, textRequest("cosmos.crypto.PubKey"));
  return fieldsOf(value, 1).map((name) => fromUtf8(name));
}
