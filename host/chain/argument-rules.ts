// The keys of the objects that `Chain` takes, which are CosmJS's. Their values are the chain's to judge.
import { all, anything, flag, isRecord, listOf, nullable, optional, record } from "./rules";
import { type Rule, rule, shape, text } from "./rules";

export { anything };

const keys = (...names: string[]): Record<string, Rule> =>
  Object.fromEntries(names.map((name) => [name, anything]));

export const coins = listOf(shape(keys("denom", "amount")));

export const optionalCoins = optional(coins);
export const optionalFlag = optional(flag);
export const height = nullable(
  rule("a bigint", (value) => typeof value === "bigint" || typeof value === "number"),
);
export const memo = nullable(text);

const stdFee = shape({ amount: coins, ...keys("gas", "granter", "payer") });
const estimatedFee = rule(
  '"auto", a number or { amount, gas }',
  (value) => value === "auto" || typeof value === "number",
);

export const fee = nullable((value, name) => (isRecord(value) ? stdFee : estimatedFee)(value, name));

export const chainOptions = optional(
  shape({
    ...keys("chainId", "prefix", "gasLimit", "queryGasLimit", "historyBlocks"),
    blockedAddresses: nullable(listOf(anything)),
  }),
);

export const instantiateOptions = optional(shape({ memo, funds: optionalCoins, admin: anything }));

export const instructions = listOf(shape({ ...keys("contractAddress", "msg"), funds: optionalCoins }));

const INSTANTIATE = { ...keys("sender", "admin", "codeId", "label", "msg"), funds: optionalCoins };

const MESSAGE_VALUES = new Map(
  Object.entries({
    MsgStoreCode: keys("sender", "wasmByteCode", "instantiatePermission"),
    MsgInstantiateContract: INSTANTIATE,
    MsgInstantiateContract2: { ...INSTANTIATE, ...keys("salt", "fixMsg") },
    MsgExecuteContract: { ...keys("sender", "contract", "msg"), funds: optionalCoins },
    MsgMigrateContract: keys("sender", "contract", "codeId", "msg"),
    MsgUpdateAdmin: keys("sender", "newAdmin", "contract"),
    MsgClearAdmin: keys("sender", "contract"),
    MsgSend: { ...keys("fromAddress", "toAddress"), amount: optionalCoins },
  }).map(([type, fields]) => [type, shape(fields)]),
);

export const encodeObjects = listOf(
  all(shape({ typeUrl: text, value: record }), (message, name) => {
    const { typeUrl, value } = message as { typeUrl: string; value: unknown };
    MESSAGE_VALUES.get(typeUrl.slice(typeUrl.lastIndexOf(".") + 1))?.(value, `${name}.value`);
  }),
);

export const keysAndValues = listOf(shape(keys("key", "value")));

export const searchQuery: Rule = (value, name) =>
  typeof value === "string" ? undefined : keysAndValues(value, name);
