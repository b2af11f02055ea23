import { type Bytes, toText } from "../../vm/bytes";
import type { EntryPoint } from "../../vm/contract-code";
import { createAccount, keyBytes, readAccount } from "../bank/accounts";
import { send } from "../bank/bank";
import { type Context, emit, nextNumber } from "../tx/context";
import {
  callContract,
  type Callee,
  chargeSetup,
  DISCOUNTED_SETUP_GAS,
  type EntryArguments,
  findCallee,
} from "./contract-call";
import { handleResponse } from "./dispatch";
import { fail, Panic, within } from "../errors";
import { eventGas } from "./events";
import { addToHistory } from "./listings";
import { allows } from "./permission";
import { readPlainResponse } from "./plain-response";
import { KEY } from "../store/keys";
import type { MessageOf } from "../tx/messages";
import { bytesField } from "../tx/protobuf";
import {
  codeOf,
  type CodeRecord,
  type ContractRecord,
  historyEntryBytes,
  readCode,
  readContract,
  writeContract,
} from "./registry";
import { readResponse, type Response } from "./response";
import { type Frame, newFrame, traced } from "../trace";
import type { Coin, Event } from "../types";
import { nextId } from "./upload";

// The steps, and so the order of gas charges, events and errors, are those of wasmd. Each function returns
// its message's protobuf response.

const CODE_INDEX_KEY_BYTES = 57;
const HISTORY_KEY_BYTES = 41;

function info(sender: string, funds: readonly Coin[]): Bytes {
  if (funds.length === 0) return `{"sender":"${sender}","funds":[]}`;
  const coins = funds.map(({ denom, amount }) => `{"denom":"${denom}","amount":"${amount}"}`);
  return `{"sender":"${sender}","funds":[${coins.join()}]}`;
}

function run(
  context: Context,
  frame: Frame,
  callee: Callee,
  entry: EntryPoint,
  args: EntryArguments,
): Response {
  const response = callContract(context, frame, callee, entry, args, readResponse, readPlainResponse);
  if (!response) throw new Panic(`the result of ${entry} has neither "ok" nor "error": panic`);
  return response;
}

const ibcPortOf = (context: Context, code: CodeRecord, address: string): string | undefined =>
  codeOf(context, code).hasIbcEntryPoints ? `wasm.${address}` : undefined;

export function instantiate(context: Context, frame: Frame, message: MessageOf<"instantiate">): Bytes {
  const { gas, store, addresses, height } = context;
  const { codeId, msg, funds, salt, fixMsg } = message;
  const creator = frame.sender;
  const code = readCode(context, codeId);
  if (!code) throw fail.noCode(codeId);
  chargeSetup(context, code, "instantiate");
  if (!allows(code.permission, creator)) throw fail.unauthorized("can not instantiate");
  const address = (frame.target =
    salt === undefined
      ? addresses.ofInstance(codeId, nextId(context, "instance"))
      : addresses.ofSalt(
          Buffer.from(code.checksum, "hex").toString("latin1"),
          creator,
          salt,
          fixMsg ? msg : "",
        ));
  gas.has();
  if (store.get(KEY.contract(address)) !== undefined) {
    throw fail.duplicate(
      "contract address already exists, try a different combination of creator, checksum and salt",
    );
  }
  const account = readAccount(context, address);
  if (!account) createAccount(context, address);
  else if (account.sequence > 0) throw fail.accountExists("address is claimed by external account");
  if (funds.length > 0) send(context, creator, address, funds);

  const contract: ContractRecord = {
    address,
    codeId,
    creator,
    admin: message.admin.toLowerCase(),
    label: message.label,
    createdHeight: height,
    storageId: nextNumber(store, "storage"),
    historyBytes: historyEntryBytes(codeId, height, msg),
    ibcPortId: ibcPortOf(context, code, address),
  };
  const response = run(context, frame, { contract, code }, "instantiate", [info(creator, funds), msg]);
  gas.write(CODE_INDEX_KEY_BYTES, 0);
  gas.write(49 + keyBytes(context, creator), 0);
  gas.step(0, 0);
  gas.write(HISTORY_KEY_BYTES, contract.historyBytes);
  addToHistory(context, contract, { operation: "Init", codeId, height, msg });
  writeContract(context, contract);
  emit(context, "instantiate", { _contract_address: address, code_id: String(codeId) });
  return (
    bytesField(1, address) +
    bytesField(2, within("dispatch", () => handleResponse(context, frame, response)) ?? "")
  );
}

export function execute(context: Context, frame: Frame, { msg, funds }: MessageOf<"execute">): Bytes {
  const { sender, target } = frame;
  const callee = findCallee(context, target);
  chargeSetup(context, callee.code, "execute");
  if (funds.length > 0) send(context, sender, target, funds);
  const response = run(context, frame, callee, "execute", [info(sender, funds), msg]);
  context.events.push({ type: "execute", attributes: [{ key: "_contract_address", value: target }] });
  return bytesField(1, handleResponse(context, frame, response) ?? "");
}

export function sudo(context: Context, frame: Frame, { msg }: MessageOf<"sudo">): Bytes {
  const callee = findCallee(context, frame.target);
  chargeSetup(context, callee.code, "sudo");
  const response = run(context, frame, callee, "sudo", [msg]);
  emit(context, "sudo", { _contract_address: frame.target });
  return bytesField(1, within("dispatch", () => handleResponse(context, frame, response)) ?? "");
}

function readAsAdmin(context: Context, { sender, target }: Frame, refusal: string): ContractRecord {
  const contract = readContract(context, target);
  if (!contract) throw fail.invalidRequest("unknown contract");
  if (contract.admin !== sender) throw fail.unauthorized(refusal);
  return contract;
}

export function migrate(context: Context, frame: Frame, { codeId, msg }: MessageOf<"migrate">): Bytes {
  const { gas } = context;
  const contract = readAsAdmin(context, frame, "can not migrate");
  const code = readCode(context, codeId);
  if (!code) throw fail.invalidRequest("unknown code");
  if (!allows(code.permission, frame.sender)) throw fail.unauthorized("to use new code");
  const ibcPortId = ibcPortOf(context, code, contract.address);
  if (contract.ibcPortId && !ibcPortId) throw fail.migrate("requires ibc callbacks");
  const oldVersion = codeOf(context, readCode(context, contract.codeId)!).migrateVersion;
  let response: Response | undefined;
  if (oldVersion === undefined || oldVersion !== codeOf(context, code).migrateVersion) {
    chargeSetup(context, code, "migrate");
    const migrateInfo = `{"sender":"${frame.sender}","old_migrate_version":${oldVersion ?? null}}`;
    response = callContract(context, frame, { contract, code }, "migrate", [msg, migrateInfo], readResponse);
  }
  const historyBytes = historyEntryBytes(codeId, context.height, msg);
  gas.step(HISTORY_KEY_BYTES, contract.historyBytes);
  gas.delete();
  gas.step(HISTORY_KEY_BYTES, contract.historyBytes);
  gas.write(HISTORY_KEY_BYTES, historyBytes);
  gas.write(CODE_INDEX_KEY_BYTES, 0);
  addToHistory(context, contract, { operation: "Migrate", codeId, height: context.height, msg });
  writeContract(context, { ...contract, codeId, historyBytes, ibcPortId });
  emit(context, "migrate", { code_id: String(codeId), _contract_address: contract.address });
  return bytesField(
    1,
    (response && within("dispatch", () => handleResponse(context, frame, response))) ?? "",
  );
}

export function setAdmin(context: Context, frame: Frame, message: MessageOf<"admin">): Bytes {
  const contract = readAsAdmin(context, frame, "can not modify contract");
  const admin = message.admin?.toLowerCase() ?? "";
  writeContract(context, { ...contract, admin });
  emit(context, "update_contract_admin", { _contract_address: contract.address, new_admin_address: admin });
  return "";
}

export function setLabel(context: Context, frame: Frame, { label }: MessageOf<"label">): Bytes {
  const contract = readAsAdmin(context, frame, "can not modify contract");
  writeContract(context, { ...contract, label });
  emit(context, "update_contract_label", { _contract_address: contract.address, new_label: label });
  return "";
}

/** Returns the data that the reply set, if any. */
export function reply(
  outer: Context,
  address: string,
  json: Bytes,
  events: readonly Event[],
): Bytes | undefined {
  const frame = newFrame("reply", "", address, toText(json));
  return traced(outer, frame, (context) => {
    const callee = findCallee(context, address);
    context.gas.consume(DISCOUNTED_SETUP_GAS + eventGas([], events, 0), "Loading CosmWasm module: reply");
    const response = run(context, frame, callee, "reply", [json]);
    emit(context, "reply", { _contract_address: address });
    return within("dispatch", () => handleResponse(context, frame, response));
  });
}
