import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import {
  asAny,
  base64,
  broadcast,
  confirmed,
  hashOf,
  person,
  post,
  request,
  rest,
  rpc,
} from "../../host/node/transactions";
import { send, sign, usd } from "../../host/node/transactions";
import { masked, OF_SIGNING, plainLog } from "../node-pair";

const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const HOUR = 3_600n;
const nowSeconds = BigInt(Math.floor(Date.now() / 1000));

const append = (hex) => (bytes) => Buffer.concat([bytes, Buffer.from(hex, "hex")]);
const withSignatures = (change) => (raw) => ({ ...raw, signatures: change(raw.signatures) });
const mirrored = (signature) =>
  append((CURVE_ORDER - BigInt(`0x${signature.toString("hex", 32)}`)).toString(16).padStart(64, "0"))(
    signature.subarray(0, 32),
  );

/** The refusal, or what the block made of it. */
async function outcome(node, bytes) {
  const { code, codespace, log, hash } = await broadcast(node, bytes);
  expect(hash).toBe(hashOf(bytes));
  if (code !== 0) return { error: `${codespace}/${code}`, log: plainLog(log) };
  const { tx, tx_result: result } = await confirmed(node, hash);
  expect(tx).toBe(base64(bytes));
  return {
    error: result.code ? `${result.codespace}/${result.code} in a block` : "none",
    ...masked(result, ...OF_SIGNING),
  };
}

export function describeTransactions(pair) {
  let a, b, c, many, stranger;
  beforeAll(async () => ([[a, b, c], many, stranger] = [pair.people, pair.people.slice(2), await person()]));
  const signed = (node, changes = {}) => sign(node, { messages: [send(a, b)], signers: [a], ...changes });
  const byAll = (signers) => ({
    messages: signers.map((signer) => send(signer, a)),
    signers,
    fee: { gasLimit: 900_000n, amount: [usd(22_500)] },
  });
  const longer = (message, hex) => ({ ...message, value: append(hex)(asAny(message).value) });

  describe("a transaction has wasmd's code, log, events and gas", () => {
    test.each([
      ["no key, on a new account", "sdk/8", () => ({ signers: [{ ...a, key: undefined }] })],
      ["an account's first", "none", () => ({})],
      ["its second, with a memo", "none", () => ({ body: { memo: "é<&>" } })],
      ["another's key", "sdk/8", () => ({ signers: [{ ...b, address: a.address }] })],
      ["another's signature", "sdk/4", () => ({ signers: [{ ...a, wallet: b.wallet }] })],
      ["a mirrored signature", "sdk/4", () => ({ after: withSignatures(([first]) => [mirrored(first)]) })],
      ["a short signature", "sdk/4", () => ({ after: withSignatures(([first]) => [first.subarray(1)]) })],
      ["an empty signature", "sdk/4", () => ({ after: withSignatures(() => [Buffer.alloc(0)]) })],
      ["no signature", "sdk/15", () => ({ after: withSignatures(() => []) })],
      ["a signature too many", "sdk/4", () => ({ after: withSignatures(([first]) => [first, first]) })],
      ["another chain's id", "sdk/4", () => ({ signers: [{ ...a, chainId: "other-1" }] })],
      ["another account number", "sdk/4", () => ({ signers: [{ ...a, accountNumber: 99n }] })],
      ["a direct signature called amino", "sdk/4", () => ({ signers: [{ ...a, mode: 127 }] })],
      ["a used sequence", "sdk/32", () => ({ signers: [{ ...a, ahead: -1 }], body: { memo: "again" } })],
      ["a sequence ahead", "sdk/32", () => ({ signers: [{ ...a, ahead: 1 }] })],
      [
        "an account that does not exist",
        "sdk/9",
        () => ({ messages: [send(stranger, a)], signers: [stranger] }),
      ],
      ["a fee one unit short", "sdk/13", () => ({ fee: { gasLimit: 400_001n } })],
      ["no fee", "sdk/13", () => ({ fee: { amount: [] } })],
      ["a fee in another coin", "sdk/13", () => ({ fee: { amount: [{ denom: "uatom", amount: "10000" }] } })],
      [
        "a fee in two coins",
        "none",
        () => ({ fee: { amount: [{ denom: "uatom", amount: "7" }, usd(10_000)] } }),
      ],
      [
        "a fee with a zero in it",
        "sdk/13",
        () => ({ fee: { amount: [{ denom: "uatom", amount: "0" }, usd(10_000)] } }),
      ],
      ["a negative fee", "sdk/13", () => ({ fee: { amount: [usd(-1)] } })],
      ["a fee past the balance", "sdk/5", () => ({ fee: { amount: [usd(10n ** 18n)] } })],
      ["no gas", "sdk/11", () => ({ fee: { gasLimit: 0n } })],
      ["gas that runs out in the checks", "sdk/11", () => ({ fee: { gasLimit: 30_000n } })],
      ["gas that runs out in a message", "sdk/11 in a block", () => ({ fee: { gasLimit: 68_000n } })],
      ["gas past 2^63", "sdk/18", () => ({ fee: { gasLimit: 2n ** 63n } })],
      ["a payer who signs", "none", () => ({ signers: [a, b], fee: { payer: b.address } })],
      ["a payer who does not", "sdk/4", () => ({ fee: { payer: b.address } })],
      ["a payer that is no address", "sdk/7", () => ({ fee: { payer: "nobody" } })],
      ["the sender as its own granter", "none", () => ({ fee: { granter: a.address } })],
      ["a granter who has granted nothing", "sdk/38", () => ({ fee: { granter: b.address } })],
      ["two senders", "none", () => ({ messages: [send(a, b), send(c, a), send(a, c)], signers: [a, c] })],
      [
        "two senders in the wrong order",
        "sdk/8",
        () => ({ messages: [send(a, b), send(c, a)], signers: [c, a] }),
      ],
      [
        "a multi-send",
        "none",
        () => ({
          messages: [
            {
              typeUrl: "/cosmos.bank.v1beta1.MsgMultiSend",
              value: {
                inputs: [{ address: a.address, coins: [usd(2)] }],
                outputs: [b, c].map(({ address }) => ({ address, coins: [usd(1)] })),
              },
            },
          ],
        }),
      ],
      ["seven signers", "none", () => byAll(many.slice(0, 7))],
      ["eight signers", "sdk/14", () => byAll(many)],
      ["a time-out height that has passed", "sdk/30", () => ({ body: { timeoutHeight: 1n } })],
      ["one that has not", "none", () => ({ body: { timeoutHeight: 2n ** 64n - 1n } })],
      [
        "a time-out that has passed",
        "sdk/42",
        () => ({ body: { timeoutTimestamp: { seconds: nowSeconds - HOUR, nanos: 5_000 } } }),
      ],
      [
        "a time-out that has not",
        "none",
        () => ({ body: { timeoutTimestamp: { seconds: nowSeconds + HOUR } } }),
      ],
      [
        "no order",
        "sdk/37",
        () => ({ body: { unordered: true, timeoutTimestamp: { seconds: nowSeconds + HOUR } } }),
      ],
      ["a memo of 257 bytes", "sdk/12", () => ({ body: { memo: "m".repeat(257) } })],
      ["no message", "sdk/18", () => ({ messages: [] })],
      [
        "a message that fails",
        "sdk/5 in a block",
        () => ({ messages: [send(a, b), send(a, b, 10n ** 18n)] }),
      ],
      [
        "a recipient that is no address",
        "sdk/7 in a block",
        () => ({ messages: [send(a, { address: "x" })] }),
      ],
      ["an unknown field that may be skipped", "none", () => ({ edit: append("804007") })],
      ["one inside a message", "none", () => ({ messages: [longer(send(a, b), "804007")] })],
    ])("%s: %s", async (_, error, changes) => {
      expect((await pair.onBoth(async (node) => outcome(node, await signed(node, changes())))).error).toBe(
        error,
      );
    });
  });

  describe("what cannot be read has wasmd's code", () => {
    const option = () => [asAny(send(a, b))];
    const raw = (change) => async (node) => change(await signed(node));
    const built = (changes) => (node) => signed(node, changes());
    const signatureFirst = (bytes) => Buffer.concat([bytes.subarray(-66), bytes.subarray(0, -66)]);
    test.each([
      ["no bytes", "sdk/18", raw(() => Buffer.alloc(0))],
      ["half of one", "sdk/2", raw((bytes) => bytes.subarray(0, 100))],
      ...["1.5", "1e3", " 1", "09", 2n ** 256n].map((amount) => [
        `the amount "${amount}"`,
        "sdk/2",
        built(() => ({ messages: [send(a, b, amount)] })),
      ]),
      ["fields out of order", "sdk/2", raw(signatureFirst)],
      [
        "a length in two bytes where one would do",
        "sdk/2",
        raw((bytes) => Buffer.concat([bytes.subarray(0, -65), Buffer.from([0xc0, 0]), bytes.subarray(-64)])),
      ],
      ["an unknown field around it", "sdk/2", raw(append("220100"))],
      ["an unknown field in the body", "sdk/2", built(() => ({ edit: append("4807") }))],
      ["an unknown field in a message", "sdk/2", built(() => ({ messages: [longer(send(a, b), "4807")] }))],
      ["a field of the wrong type", "sdk/2", built(() => ({ edit: append("1007") }))],
      [
        "an unknown field beside the fee",
        "sdk/2",
        built(() => ({ after: (tx) => ({ ...tx, authInfoBytes: append("804007")(tx.authInfoBytes) }) })),
      ],
      [
        "an unknown message",
        "sdk/2",
        built(() => ({ messages: [{ typeUrl: "/x.MsgY", value: Buffer.alloc(0) }] })),
      ],
      ["an extension option", "sdk/2", built(() => ({ body: { extensionOptions: option() } }))],
      [
        "one that is not critical",
        "sdk/2",
        built(() => ({ body: { nonCriticalExtensionOptions: option() } })),
      ],
      ["a fee that is no number", "sdk/2", built(() => ({ fee: { amount: [usd("1.5")] } }))],
      [
        "no key, though it is on record",
        "undefined/111222",
        built(() => ({ signers: [{ ...a, key: undefined }] })),
      ],
      ["no sign mode", "sdk/4", built(() => ({ signers: [{ ...a, mode: 0 }] }))],
      [
        "a sender that is no address",
        "undefined/1",
        built(() => ({ messages: [send({ address: "x" }, b)] })),
      ],
    ])("%s: %s", async (_, error, make) => {
      expect(await pair.onBoth(async (node) => (await outcome(node, await make(node))).error)).toBe(error);
    });
  });

  test("the same bytes again are in the cache, over RPC and REST", async () => {
    const [again] = await pair.onBoth(async (node) => {
      const bytes = await signed(node);
      await outcome(node, bytes);
      const { tx_response } = await rest(node, "/cosmos/tx/v1beta1/txs", {
        tx_bytes: base64(bytes),
        mode: "BROADCAST_MODE_SYNC",
      });
      return [await broadcast(node, bytes), tx_response.code, tx_response.codespace];
    });
    expect(again).toMatchObject({ code: -32603, data: "tx already exists in cache" });
  });

  test("broadcast_tx_commit gives both results", async () => {
    const { tx_result } = await pair.onBoth(async (node) =>
      masked(
        await rpc(node, "broadcast_tx_commit", { tx: base64(await signed(node)) }),
        ...OF_SIGNING,
        "gas_used",
      ),
    );
    expect(tx_result.events).not.toEqual([]);
  });

  test.each([
    [
      "as CosmJS asks",
      () => ({
        signers: [{ ...a, mode: 0 }],
        fee: { amount: [], gasLimit: 0n },
        after: withSignatures(() => [Buffer.alloc(0)]),
      }),
      200,
    ],
    [
      "as Keplr asks",
      () => ({
        signers: [{ ...a, mode: 127, key: undefined }],
        fee: { amount: [], gasLimit: 0n },
        after: withSignatures(() => [Buffer.alloc(64)]),
      }),
      200,
    ],
    [
      "for an account with no key yet",
      () => ({
        messages: [send(many[7], a)],
        signers: [{ ...many[7], key: undefined }],
        fee: { amount: [] },
        after: withSignatures(() => [Buffer.alloc(0)]),
      }),
      200,
    ],
    ["with a wrong sequence", () => ({ signers: [{ ...a, ahead: 2 }], fee: { amount: [] } }), 500],
    ["with a message that fails", () => ({ messages: [send(a, b, 10n ** 18n)], fee: { amount: [] } }), 500],
  ])("a simulation %s", async (_, changes, status) => {
    const answer = await pair.onBoth(async (node) => {
      const { message = "", ...others } = await rest(node, "/cosmos/tx/v1beta1/simulate", {
        tx_bytes: base64(await signed(node, changes())),
      });
      return { message: plainLog(message), ...others };
    });
    expect(answer.status).toBe(status);
  });

  test("with a timer, an account has several in flight, and they share a block at wasmd's gas", async () => {
    const restart = async (node, ...flags) => {
      await node.pause();
      await node.resume("--minimum-gas-prices", "0.025uusd", ...flags);
    };
    await restart(pair.ours, "--block-time", "200ms");
    const sendThree = async (node) => {
      const all = await Promise.all(
        [0, 1, 2, 4].map((ahead) => signed(node, { signers: [{ ...a, ahead }] })),
      );
      const answers = await (
        await post(
          node.rpc,
          all.map((bytes, id) => request("broadcast_tx_sync", { tx: base64(bytes) }, id)),
        )
      ).json();
      expect(answers.map(({ result }) => result.code)).toEqual([0, 0, 0, 32]);
      return Promise.all(all.slice(0, 3).map((bytes) => confirmed(node, hashOf(bytes))));
    };
    // A block may fall between two of them. Then both nodes go again, so that their accounts stay alike.
    let [real, ours] = [[], []];
    while (![real, ours].every((txs) => txs[2]?.index === 2))
      [real, ours] = await Promise.all([sendThree(pair.real), sendThree(pair.ours)]);
    expect(masked(ours, ...OF_SIGNING, "tx")).toEqual(masked(real, ...OF_SIGNING, "tx"));
    const { block } = await rpc(pair.ours, "block", { height: ours[0].height });
    expect(block.data.txs.map((tx) => TxRaw.decode(Buffer.from(tx, "base64")).signatures.length)).toEqual([
      1, 1, 1,
    ]);
    await restart(pair.ours);
  });
}
