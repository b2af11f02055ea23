import { disagreements, readSchema, refusalsOf, undeclaredNames, validator } from "../../support/schema";
import { attribute, COINS, HASH, newLocks } from "./locks";

const schema = {
  ...readSchema("swap-lock/swap-lock.json"),
  hook: readSchema("swap-lock/raw/cw20_hook.json"),
};

test.each(["instantiate", "execute", "hook", "query", "migrate"])(
  "the %s schema and the contract agree",
  async (entry) => {
    const { chain, sender, recipient, address, token, codeId, deadline, hook, locking } = await newLocks();
    const samples = {
      Addr: recipient,
      Bytes32: HASH,
      Timestamp: String(deadline * 2n),
      Binary: hook(locking()),
    };
    if (entry === "query") samples.Binary = "AA==";
    const send = {
      instantiate: (msg) => chain.instantiate(sender, codeId, msg, "locks"),
      execute: (msg) =>
        chain.execute(sender, address, msg, "auto", "", msg?.lock ? [{ ...COINS, amount: "1" }] : []),
      hook: (msg) =>
        chain.execute(sender, token, { send: { contract: address, amount: "1", msg: hook(msg) } }),
      query: (msg) => chain.queryContractSmart(address, msg),
      migrate: (msg) => chain.migrate(sender, address, codeId, msg),
    }[entry];
    expect(await disagreements(schema[entry], samples, refusalsOf(send))).toEqual([]);
  },
);

test("answers fit their schemas, and the contract reads no field that they leave out", async () => {
  const locks = await newLocks();
  const id = attribute(await locks.lock({ reference: HASH }), "id");
  await locks.lockTokens();
  await locks.redeem(id);
  for (const msg of [
    { status: {} },
    { lock: { id } },
    { lock: { id: HASH } },
    { locks: {} },
    { locks: { limit: 1 } },
  ]) {
    expect(validator(schema.responses[Object.keys(msg)[0]])(await locks.query(msg))).toEqual([]);
  }
  expect(undeclaredNames("assembly/swap-lock", schema)).toEqual([]);
});
