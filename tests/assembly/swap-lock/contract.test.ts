import fc from "fast-check";
import { runs } from "../../support/random";
import { attribute, COINS, HASH, newLocks, SECOND, SECRET, sha256 } from "./locks";

let locks, start;
beforeAll(async () => {
  locks = await newLocks();
  start = await locks.chain.snapshot();
});
beforeEach(() => locks.chain.restore(start));

const idOf = async (sent) => attribute(await sent, "id");
/** The time of the transaction that comes after `skipped` others. */
const blockTime = async (skipped = 0) => (await locks.now()) + BigInt(skipped + 1) * SECOND;

describe.each([
  ["coins", "lock"],
  ["tokens", "lockTokens"],
])("a lock of %s", (kind, method) => {
  const holdings = () => Promise.all([locks.sender, locks.address, locks.recipient].map(locks[kind]));

  test("it shows its terms under the documented id", async () => {
    const { sender, recipient, token, deadline } = locks;
    const result = await locks[method]({ hash: HASH.toUpperCase(), reference: "ab".repeat(32) });
    const id = sha256(`${sender} ${kind === "coins" ? "native_token ubtc" : `token ${token}`} ${HASH}`);
    const info = kind === "coins" ? { native_token: { denom: "ubtc" } } : { token: { contract_addr: token } };
    const terms = { id, sender, recipient, hash: HASH, deadline: String(deadline) };
    expect(await locks.query({ lock: { id } })).toEqual({
      lock: {
        ...terms,
        asset: { info, amount: "700" },
        reference: "ab".repeat(32),
        state: "open",
        secret: null,
      },
      time: String(await locks.now()),
    });
    for (const [key, value] of Object.entries(terms)) expect(attribute(result, key)).toBe(value);
    expect(await holdings()).toEqual([300, 700, 0]);
  });

  test("anyone can redeem it, which pays the recipient and leaves the secret readable", async () => {
    const id = await idOf(locks[method]());
    expect(attribute(await locks.redeem(id), "secret")).toBe(SECRET);
    expect(await holdings()).toEqual([300, 0, 700]);
    expect(await locks.find(id)).toMatchObject({ state: "redeemed", secret: SECRET, reference: null });
  });

  test("anyone can refund it, which pays the sender", async () => {
    const id = await idOf(locks[method]());
    await locks.chain.advanceTime(100);
    await locks.refund(id);
    expect(await holdings()).toEqual([1000, 0, 0]);
    expect(await locks.find(id)).toMatchObject({ state: "refunded", secret: null });
  });
});

test.each(["redeem", "refund"])("after a %s a lock pays no more, and its id stays used", async (ending) => {
  await locks.lock({}, [{ ...COINS, amount: "1000" }], locks.stranger);
  const funds = [{ ...COINS, amount: "100" }];
  const id = await idOf(locks.lock({}, funds));
  await expect(locks.lock({ recipient: locks.stranger }, funds)).rejects.toThrow(`lock exists`);
  if (ending === "refund") await locks.chain.advanceTime(100);
  await locks[ending](id);
  const closed = `lock closed: ${id} was ${ending}ed`;
  await expect(locks.redeem(id)).rejects.toThrow(closed);
  await locks.chain.advanceTime(100);
  await expect(locks.refund(id)).rejects.toThrow(closed);
  await expect(locks.lock({ deadline: String(await blockTime(9)) }, funds)).rejects.toThrow("lock exists");
  expect(await locks.coins(locks.address)).toBe(1000);
});

test.each([
  [1n, "redeem", "refund", "too early to refund: deadline"],
  [0n, "refund", "redeem", "too late: deadline"],
])("%d ns before the deadline a %s passes and a %s does not", async (early, allowed, barred, cause) => {
  const id = await idOf(locks.lock({ deadline: String((await blockTime(1)) + early) }));
  const locked = await locks.chain.snapshot();
  await expect(locks[barred](id)).rejects.toThrow(cause);
  await locks.chain.restore(locked);
  await locks[allowed](id);
  expect(await locks.coins(locks.address)).toBe(0);
});

test.each(["deadline", "lock_before"])(
  "a lock's %s must lie ahead, if only by a nanosecond",
  async (field) => {
    await expect(locks.lock({ [field]: String(await blockTime()) })).rejects.toThrow(`too late: ${field} is`);
    await locks.lock({ [field]: String((await blockTime()) + 1n) });
    expect(await locks.coins(locks.address)).toBe(700);
  },
);

test("neither a stranger nor a contract that poses as a token can take a sender's id first", async () => {
  const { chain, stranger, sender, address, hook, locking } = locks;
  const posed = { receive: { sender, amount: "700", msg: hook(locking()) } };
  const ids = [
    await idOf(locks.lock({}, [COINS], stranger)),
    await idOf(chain.execute(stranger, address, posed)),
    await idOf(locks.lock()),
    await idOf(locks.lockTokens()),
  ];
  expect(new Set(ids).size).toBe(4);
  expect((await locks.find(ids[1])).asset.info).toEqual({ token: { contract_addr: stranger } });
});

test("a wrong secret is refused, also if its hash differs only in the last bit", async () => {
  const hash = HASH.slice(0, 63) + (parseInt(HASH[63], 16) ^ 1).toString(16);
  await expect(locks.redeem(await idOf(locks.lock({ hash })))).rejects.toThrow(
    `wrong secret: its hash is ${HASH}, the lock's is ${hash}`,
  );
});

test.each([0, 31, 33, 64])("a secret of %d bytes is refused even if its hash is right", async (length) => {
  const secret = Buffer.alloc(length, 7);
  const id = await idOf(locks.lock({ hash: sha256(secret) }));
  await expect(locks.redeem(id, secret.toString("hex"))).rejects.toThrow(
    "secret must be 32 bytes as 64 hex digits",
  );
});

test.each([..."/:@G`g é"])("%j is not a hex digit", async (character) => {
  for (const hash of [character + HASH.slice(1), HASH.slice(1) + character]) {
    await expect(locks.lock({ hash })).rejects.toThrow("hash must be 32 bytes");
  }
});

test("any 32 bytes work as a secret", async () => {
  const secrets = fc.uint8Array({ minLength: 32, maxLength: 32 }).map((bytes) => Buffer.from(bytes));
  const property = fc.asyncProperty(secrets, async (secret) => {
    await locks.chain.restore(start);
    const id = await idOf(locks.lock({ hash: sha256(secret) }));
    await locks.redeem(id, secret.toString("hex"));
    expect(await locks.find(id)).toMatchObject({ state: "redeemed", secret: secret.toString("hex") });
  });
  await fc.assert(property, { ...runs(50), examples: [[Buffer.alloc(32)], [Buffer.alloc(32, 255)]] });
});

test("a lock takes exactly one asset, and nothing else takes any", async () => {
  const { chain, sender, codeId } = locks;
  await expect(locks.lock({}, [])).rejects.toThrow(
    "one asset needed: a lock holds one coin or token, 0 sent",
  );
  await expect(locks.lock({}, [COINS, { denom: "uusd", amount: "1" }])).rejects.toThrow("2 sent");
  await expect(chain.instantiate(sender, codeId, {}, "x", "auto", { funds: [COINS] })).rejects.toThrow(
    "unexpected funds",
  );
  const id = await idOf(locks.lock());
  await expect(locks.redeem(id, SECRET, [COINS])).rejects.toThrow("unexpected funds");
  await expect(locks.refund(id, [COINS])).rejects.toThrow("unexpected funds");
});

test("tokens cannot come with any hook but lock", async () => {
  const { chain, sender, token, address, hook } = locks;
  const send = { contract: address, amount: "1", msg: hook({ refund: locks.locking().lock }) };
  await expect(chain.execute(sender, token, { send })).rejects.toThrow("expected a hook: lock");
});

test("the contract itself cannot be the recipient", async () => {
  await expect(locks.lock({ recipient: locks.address })).rejects.toThrow("is this contract");
});

test("an unknown id is null to a query and an error to a call", async () => {
  expect(await locks.find(HASH)).toBeNull();
  await expect(locks.redeem(HASH)).rejects.toThrow("lock not found");
  await expect(locks.refund(HASH)).rejects.toThrow("lock not found");
});

test("a lock whose recipient cannot be paid stays open, and is refunded later", async () => {
  const id = await idOf(locks.lock());
  await locks.chain.setBlocked(locks.recipient);
  await expect(locks.redeem(id)).rejects.toThrow("unauthorized");
  await locks.chain.advanceTime(100);
  await locks.refund(id);
  expect(await locks.coins(locks.sender)).toBe(1000);
});

test("pages list every lock once, open or closed", async () => {
  const ids = [];
  for (const hash of [HASH, sha256("a"), sha256("b"), sha256("c")]) {
    ids.push(await idOf(locks.lock({ hash }, [{ ...COINS, amount: "1" }])));
  }
  await locks.redeem(ids[0]);
  const first = await locks.query({ locks: { limit: 2 } });
  const second = await locks.query({ locks: { limit: 2, start_after: first.next } });
  expect(second.next).toBeNull();
  expect([...first.locks, ...second.locks]).toEqual(await Promise.all(ids.sort().map(locks.find)));
});
