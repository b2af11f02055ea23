// The keys of the objects that `Chain` takes, which are CosmJS's. Their values are the chain's to judge.
import { all, anything, flag, isRecord, listOf, nullable, optional, record } from "./rules";
import { checkCall, type Rule, rule, shape, text } from "./rules";

const keys = (...names: string[]): Record<string, Rule> =>
  Object.fromEntries(names.map((name) => [name, anything]));

const coins = listOf(shape(keys("denom", "amount")));

const optionalCoins = optional(coins);
const optionalFlag = optional(flag);
const height = nullable(rule("a bigint", (value) => typeof value === "bigint" || typeof value === "number"));
const memo = nullable(text);

const stdFee = shape({ amount: coins, ...keys("gas", "granter", "payer") });
const estimatedFee = rule(
  '"auto", a number or { amount, gas }',
  (value) => value === "auto" || typeof value === "number",
);

export const fee = nullable((value, name) => (isRecord(value) ? stdFee : estimatedFee)(value, name));

const chainOptions = optional(
  shape({
    ...keys("chainId", "prefix", "gasLimit", "queryGasLimit", "historyBlocks"),
    blockedAddresses: nullable(listOf(anything)),
  }),
);

const instantiateOptions = optional(shape({ memo, funds: optionalCoins, admin: anything }));

const instructions = listOf(shape({ ...keys("contractAddress", "msg"), funds: optionalCoins }));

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

const encodeObjects = listOf(
  all(shape({ typeUrl: text, value: record }), (message, name) => {
    const { typeUrl, value } = message as { typeUrl: string; value: object };
    // To protobuf a field that is undefined is not there.
    const fields = Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined));
    MESSAGE_VALUES.get(typeUrl.slice(typeUrl.lastIndexOf(".") + 1))?.(fields, `${name}.value`);
  }),
);

const keysAndValues = listOf(shape(keys("key", "value")));

const searchQuery: Rule = (value, name) =>
  typeof value === "string" ? undefined : keysAndValues(value, name);

const names = optional(
  rule(
    "an object of addresses and their names",
    (value) => isRecord(value) && !Object.values(value).some(isRecord),
  ),
);

const PARAMETERS = {
  Chain: { options: chainOptions },
  open: { ...keys("directory"), options: chainOptions },
  upload: { ...keys("sender", "wasmCode"), fee, memo, ...keys("instantiatePermission") },
  instantiate: { ...keys("sender", "codeId", "msg", "label"), fee, options: instantiateOptions },
  instantiate2: { ...keys("sender", "codeId", "salt", "msg", "label"), fee, options: instantiateOptions },
  execute: { ...keys("sender", "contractAddress", "msg"), fee, memo, funds: optionalCoins },
  executeMultiple: { ...keys("sender"), instructions, fee, memo },
  migrate: { ...keys("sender", "contractAddress", "codeId", "msg"), fee, memo },
  updateAdmin: { ...keys("sender", "contractAddress", "newAdmin"), fee, memo },
  clearAdmin: { ...keys("sender", "contractAddress"), fee, memo },
  sendTokens: { ...keys("sender", "recipient"), amount: coins, fee, memo },
  signAndBroadcast: { ...keys("sender"), messages: encodeObjects, fee, memo, timeoutHeight: height },
  simulate: { ...keys("sender"), messages: encodeObjects, memo },
  mint: { ...keys("address"), coins },
  setBlocked: { ...keys("address"), blocked: optionalFlag },
  advanceBlocks: keys("count"),
  advanceTime: keys("seconds"),
  loadStorage: { ...keys("address"), storage: keysAndValues },
  address: keys("name"),
  getBlock: keys("height"),
  getTx: keys("hash"),
  getCodeDetails: keys("codeId"),
  getContract: keys("address"),
  formatTrace: { trace: listOf(record), names },
  searchTx: { query: searchQuery },
  getBalance: keys("address", "denom"),
  getAllBalances: keys("address"),
  queryContractRaw: keys("address", "key"),
  queryContractSmart: keys("address", "msg"),
  queryWithGas: keys("address", "msg"),
  dumpStorage: keys("address"),
};

export const checkArguments = (method: keyof typeof PARAMETERS, given: IArguments): void =>
  checkCall(method, given, PARAMETERS[method]);
