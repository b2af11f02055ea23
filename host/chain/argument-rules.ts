// The keys of the objects that `Chain` takes, which are CosmJS's. Their values are the chain's to judge.
import { all, anything, flag, isRecord, listOf, nullable, optional, record } from "./rules";
import { callChecker, oneOf, type Rule, rule, shape, text } from "./rules";

const keys = (...names: string[]): Record<string, Rule> =>
  Object.fromEntries(names.map((name) => [name, anything]));

const coin = shape(keys("denom", "amount"));
const coins = listOf(coin);

const optionalCoins = optional(coins);
const optionalFlag = optional(flag);
const height = nullable(
  all(
    rule("a bigint", (value) => typeof value === "bigint" || typeof value === "number"),
    rule("a whole number below 2^53", (value) => Number.isSafeInteger(Number(value)) && Number(value) >= 0),
  ),
);
const memo = nullable(text);

export const bytes = rule("a Uint8Array", ArrayBuffer.isView);
const texts = listOf(text);
const optionalText = optional(text);
const optionalBytes = nullable(bytes);
const whole = rule("a whole number", (value) => Number.isSafeInteger(value) && (value as number) >= 0);
const method = optional(rule("a function", (value) => typeof value === "function"));

const stdFee = shape({ amount: coins, ...keys("gas"), granter: nullable(text), payer: nullable(text) });
const estimatedFee = rule(
  '"auto", a number or { amount, gas }',
  (value) => value === "auto" || typeof value === "number",
);

export const fee = nullable((value, name) => (isRecord(value) ? stdFee : estimatedFee)(value, name));

/** With CosmJS a smaller multiplier gives less gas than the transaction needs. */
const chainFee = all(
  fee,
  rule(
    "a multiplier of at least 1",
    (value) => typeof value !== "number" || (value >= 1 && value < Infinity),
  ),
);

/** It may be an instance of a class, and so have keys of its own. */
const otherModules: Rule = (value, name) => {
  const { execute, query } = Object(value);
  rule("an object with the function execute or query", () => Boolean(execute || query))(value, name);
  method(execute, `${name}.execute`);
  method(query, `${name}.query`);
};

const chainOptions = optional(
  shape({
    ...keys("chainId", "prefix", "gasLimit", "queryGasLimit", "historyBlocks"),
    blockedAddresses: nullable(listOf(anything)),
    ...keys("maxWasmBytes", "maxLocals"),
    gasPrice: optionalText,
    capabilities: optional(texts),
    acceptedQueries: optional(texts),
    otherModules: optional(otherModules),
  }),
);

export const moduleResult = shape({
  events: optional(listOf(shape({ type: text, attributes: listOf(shape({ key: text, value: text })) }))),
  data: optional(bytes),
  typeUrl: optionalText,
  signer: optionalText,
});

const metadata = shape({
  ...{ base: text, display: text, name: text, symbol: text },
  denomUnits: listOf(shape({ denom: text, exponent: whole, aliases: optional(texts) })),
  ...{ description: optionalText, uri: optionalText, uriHash: optionalText },
});

// Older versions of cosmjs-types always write an empty `address`.
const permission = nullable(
  shape({ permission: optional(whole), addresses: optional(texts), address: optional(oneOf("")) }),
);

const instantiateOptions = optional(shape({ memo, funds: optionalCoins, admin: anything }));

const instructions = listOf(shape({ ...keys("contractAddress", "msg"), funds: optionalCoins }));

const CALL = { ...keys("contract"), msg: optionalBytes };
const UPLOAD = { wasmByteCode: optionalBytes, instantiatePermission: permission };
const CREATE = { ...keys("admin", "label"), msg: optionalBytes, funds: optionalCoins };
const INSTANTIATE = { ...keys("sender", "codeId"), ...CREATE };
const DELEGATION = { delegatorAddress: text, validatorAddress: text };
const holdings = optional(listOf(shape({ address: text, coins })));

const MESSAGE_VALUES = new Map(
  Object.entries<Record<string, Rule>>({
    MsgStoreCode: { ...keys("sender"), ...UPLOAD },
    MsgInstantiateContract: INSTANTIATE,
    MsgInstantiateContract2: { ...INSTANTIATE, salt: optionalBytes, fixMsg: optionalFlag },
    MsgExecuteContract: { ...keys("sender"), ...CALL, funds: optionalCoins },
    MsgMigrateContract: { ...keys("sender", "codeId"), ...CALL },
    MsgSudoContract: { ...keys("authority"), ...CALL },
    MsgUpdateAdmin: keys("sender", "newAdmin", "contract"),
    MsgClearAdmin: keys("sender", "contract"),
    MsgUpdateContractLabel: { ...keys("sender", "contract"), newLabel: optionalText },
    MsgUpdateInstantiateConfig: { ...keys("sender", "codeId"), newInstantiatePermission: permission },
    MsgStoreAndMigrateContract: { ...keys("authority"), ...UPLOAD, ...CALL },
    MsgStoreAndInstantiateContract: {
      ...keys("authority", "unpinCode", "source", "builder", "codeHash"),
      ...{ ...UPLOAD, ...CREATE },
    },
    MsgSend: { ...keys("fromAddress", "toAddress"), amount: optionalCoins },
    MsgMultiSend: { inputs: holdings, outputs: holdings },
    MsgDelegate: { ...DELEGATION, amount: coin },
    MsgUndelegate: { ...DELEGATION, amount: coin },
    MsgWithdrawDelegatorReward: DELEGATION,
  }).map(([type, fields]) => [type, shape(fields)]),
);

const encodeObjects = listOf(
  all(shape({ typeUrl: text, value: anything }), (message, name) => {
    const { typeUrl, value } = message as { typeUrl: string; value: object };
    if (ArrayBuffer.isView(value)) return;
    record(value, `${name}.value`);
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

const signerData = nullable(shape({ accountNumber: anything, sequence: whole, chainId: text }));

const PARAMETERS = {
  Chain: { options: chainOptions },
  open: { ...keys("directory"), options: chainOptions },
  upload: { ...keys("sender"), wasmCode: bytes, fee: chainFee, memo, instantiatePermission: permission },
  instantiate: { ...keys("sender", "codeId", "msg", "label"), fee: chainFee, options: instantiateOptions },
  instantiate2: {
    ...keys("sender", "codeId"),
    salt: anything,
    ...keys("msg", "label"),
    fee: chainFee,
    options: instantiateOptions,
  },
  execute: { ...keys("sender", "contractAddress", "msg"), fee: chainFee, memo, funds: optionalCoins },
  executeMultiple: { ...keys("sender"), instructions, fee: chainFee, memo },
  migrate: { ...keys("sender", "contractAddress", "codeId", "msg"), fee: chainFee, memo },
  updateAdmin: { ...keys("sender", "contractAddress", "newAdmin"), fee: chainFee, memo },
  clearAdmin: { ...keys("sender", "contractAddress"), fee: chainFee, memo },
  sendTokens: { ...keys("sender", "recipient"), amount: coins, fee: chainFee, memo },
  signAndBroadcast: {
    ...keys("sender"),
    messages: encodeObjects,
    fee: chainFee,
    memo,
    timeoutHeight: height,
  },
  signAndBroadcastSync: {
    ...keys("sender"),
    messages: encodeObjects,
    fee: chainFee,
    memo,
    timeoutHeight: height,
  },
  sign: { ...keys("sender"), messages: encodeObjects, fee: stdFee, memo, signerData, timeoutHeight: height },
  broadcastTx: { tx: bytes, ...keys("timeoutMs", "pollIntervalMs") },
  broadcastTxSync: { tx: bytes },
  delegateTokens: { ...DELEGATION, amount: coin, fee: chainFee, memo },
  undelegateTokens: { ...DELEGATION, amount: coin, fee: chainFee, memo },
  withdrawRewards: { ...DELEGATION, fee: chainFee, memo },
  sudo: keys("contractAddress", "msg"),
  setDenomMetadata: { metadata },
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
  getAccount: keys("address"),
  getSequence: keys("address"),
  getContracts: keys("codeId"),
  getContractsByCreator: keys("creator"),
  getContractCodeHistory: keys("address"),
  getDenomMetadata: keys("denom"),
  getSupply: keys("denom"),
  queryContractRaw: { ...keys("address"), key: bytes },
  queryContractSmart: keys("address", "msg"),
  queryWithGas: keys("address", "msg"),
  dumpStorage: keys("address"),
  "context.get": { key: text },
  "context.set": { key: text, value: anything },
  "context.getBalance": keys("address", "denom"),
  "context.useGas": { gas: whole },
  "context.mint": { ...keys("address"), coins },
  "context.burn": { ...keys("address"), coins },
  "context.send": { ...keys("from", "to"), coins },
  "context.setDenomMetadata": { metadata },
};

const CHECKERS = new Map(
  Object.entries(PARAMETERS).map(([method, parameters]) => [method, callChecker(method, parameters)]),
);

export const checkArguments = (method: keyof typeof PARAMETERS, given: ArrayLike<unknown>): void =>
  CHECKERS.get(method)!(given);
