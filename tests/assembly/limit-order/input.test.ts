// What the contract makes of the bytes that it is given.
import fc from "fast-check";
import { Chain } from "../../../host/chain";
import { BARE_ADDRESS, BARE_ENV, BareContract } from "../../support/bare-contract";
import { damaged, runs } from "../../support/random";
import { builtWasm } from "../../support/wasm";
import { base64 } from "./market";

const [maker, token] = ["maker", "token"].map((name) => new Chain().address(name));
const coin = (amount, denom) => ({ info: { native_token: { denom } }, amount });
const funds = [{ denom: "uusd", amount: "100" }];
const terms = { offer_asset: coin("100", "uusd"), ask_asset: coin("5", "uatom") };
const valid = JSON.stringify({ submit_order: terms });
const asking = (ask_asset) => ({ submit_order: { ...terms, ask_asset } });
const askingToken = (fields) => asking({ info: { token: fields }, amount: "5" });
const receive = (fields) => ({ receive: { sender: maker, amount: "5", msg: "", ...fields } });

const contract = new BareContract(builtWasm("limit_order"));
beforeEach(() => contract.storage.clear());

describe("accepted", () => {
  const plain = new BareContract(builtWasm("limit_order")).execute(maker, funds, valid);

  test.each([
    ["white space", JSON.stringify(JSON.parse(valid), null, "\t").replaceAll("\n", " \r\n")],
    [
      "another key order",
      {
        submit_order: {
          ask_asset: terms.ask_asset,
          offer_asset: { amount: "100", info: terms.offer_asset.info },
        },
      },
    ],
    [
      "escapes",
      valid
        .replace("submit", "\\u0073ubmit")
        .replace("uatom", "u\\u0061to\\u006D")
        .replace('"5"', '"\\u0035"'),
    ],
    ["null for each option", { submit_order: { ...terms, execution: null, expires: null, max_fills: null } }],
    ["leading zeros", valid.replace('"5"', '"005"')],
  ])("a message spelt with %s", (_, message) => {
    expect(plain.ok).toBeDefined();
    expect(contract.execute(maker, funds, message)).toEqual(plain);
  });

  test("new fields in what the chain sends", () => {
    const extra = { later: { list: [1.5, null, "é"], height: 1 } };
    const env = { ...extra, ...BARE_ENV, block: { ...extra, ...BARE_ENV.block } };
    const info = { ...extra, sender: maker, funds: [{ ...extra, ...funds[0] }] };
    expect(contract.call("execute", env, info, valid)).toEqual(plain);
  });

  test("a reply with new fields, in any order", () => {
    contract.execute(maker, funds, valid);
    const [{ payload }] = contract.execute(maker, [], { cancel_order: { order_id: 1 } }).ok.messages;
    contract.call("reply", BARE_ENV, { id: 1, payload, later: [1], result: { error: '"payload":"AAAA"}' } });
    expect(contract.query({ claims: { address: maker } }).ok.claims).toEqual([terms.offer_asset]);
  });

  test.each(["a/b", "ibc/AB12", "A-_.:z9", "x".repeat(128)])("the denom %s", (denom) => {
    contract.execute(maker, funds, asking(coin("5", denom)));
    expect(contract.query({ order: { order_id: 1 } }).ok.ask_asset).toEqual(coin("5", denom));
  });
});

describe("refused", () => {
  const at = "invalid message: submit_order";
  test.each([
    [valid.slice(0, -1), `invalid JSON: unexpected end at byte ${valid.length - 1}`],
    [valid.padEnd(2_000_000), "message too large: 2000000 bytes, the limit is 65536"],
    ["[".repeat(60_000), "invalid JSON: nested deeper than 32 levels at byte 32"],
    ['"submit_order"', "invalid message: the top level must be an object with exactly one field"],
    [{}, "invalid message: the top level must be an object with exactly one field"],
    [
      { submit_order: terms, cancel_all: {} },
      "invalid message: the top level must be an object with exactly one field",
    ],
    [
      { 'with"draw\n': {} },
      expect.stringContaining('has the unknown variant "with"draw\n"; expected receive, '),
    ],
    [{ submit_order: [] }, `${at} must be an object, not an array`],
    [{ submit_order: { ...terms, expiry: 1 } }, `${at} has the unknown field "expiry"`],
    [
      { submit_order: { ...terms, ["é".repeat(500)]: 1 } },
      `${at} has the unknown field "${"é".repeat(140)}..."`,
    ],
    [valid.replace('"5"', '"5","amount":"5"'), `${at}.ask_asset repeats the field "amount"`],
    [valid.replace('"5"', '"5","\\u0061mount":"1"'), `${at}.ask_asset repeats the field "amount"`],
    [
      valid.replace('{"offer', '{"expires":null,"expires":{"at_height":99999},"offer'),
      `${at} repeats the field "expires"`,
    ],
    [{ submit_order: { offer_asset: terms.offer_asset } }, `${at} is missing the field "ask_asset"`],
    [
      asking(coin(5, "uatom")),
      `${at}.ask_asset.amount must be a string of digits below 2^128, not the number "5"`,
    ],
    ...["", "-5", "+5", "5.0", "5 ", "0x5", String(2n ** 128n)].map((amount) => [
      asking(coin(amount, "uatom")),
      `${at}.ask_asset.amount must be a string of digits below 2^128, not the string "${amount}"`,
    ]),
    ...["", "a", "1ab", "a b", "aé", "ab,", "ab;", "ab@", "ab[", "x".repeat(129)].map((denom) => [
      asking(coin("5", denom)),
      `${at}.ask_asset.info.native_token.denom must be a valid denom, not the string "${denom}"`,
    ]),
    ...["", "terra1...", token.toUpperCase(), token.replace("w", "ŷ"), "x".repeat(257)].map(
      (contract_addr) => [
        askingToken({ contract_addr }),
        expect.stringContaining(
          `${at}.ask_asset.info.token.contract_addr must be a valid address, not the string`,
        ),
      ],
    ),
    [
      askingToken({ contract_addr: token, contract_address: token }),
      `${at}.ask_asset.info.token has both "contract_addr" and "contract_address"`,
    ],
    [
      { submit_order: { ...terms, expires: { at_time: String(2n ** 64n) } } },
      `${at}.expires.at_time must be a string of digits below 2^64, not the string "18446744073709551616"`,
    ],
    [
      { batch: { operations: [{ submit_order: terms }, { swap: {} }] } },
      'invalid message: batch.operations[1] has the unknown variant "swap"; expected place_order, submit_order, update_order or cancel_order',
    ],
  ])("message %#", (message, error) => {
    expect(contract.execute(maker, funds, message)).toEqual({ error });
  });

  test.each(["18446744073709551617", "1.5", "1.0", "1e0", "-1"])(
    "the order id %s, which json-as would misread",
    (id) => {
      contract.execute(maker, funds, valid);
      expect(contract.execute(maker, [], `{"cancel_order":{"order_id":${id}}}`).error).toBe(
        `invalid message: cancel_order.order_id must be a whole number from 0 to 18446744073709551615, not the number "${id}"`,
      );
    },
  );

  const hook = base64({ submit_order: { ask_asset: terms.ask_asset } });
  test.each([
    [receive({}), "missing hook: a token send must say what the tokens are for"],
    [receive({ msg: null }), "invalid message: receive.msg must be a string, not null"],
    [receive({ msg: "e30!" }), "invalid message: receive.msg is not valid base64"],
    [receive({ msg: btoa("{") }), "invalid JSON: unexpected end at byte 1"],
    [
      receive({ msg: base64({ cancel_all: {} }) }),
      expect.stringContaining('"cancel_all"; expected a hook: '),
    ],
    [
      receive({ msg: base64(receive({ msg: hook })) }),
      expect.stringContaining('"receive"; expected a hook: '),
    ],
    [receive({ msg: base64({ submit_order: terms }) }), `${at} has the unknown field "offer_asset"`],
    [receive({ msg: hook, amount: "0" }), "zero amount: no tokens came with the hook"],
    [
      receive({ msg: hook, sender: "nobody" }),
      'invalid message: receive.sender must be a valid address, not the string "nobody"',
    ],
    [receive({ msg: hook, sender: BARE_ADDRESS }), `invalid recipient: ${BARE_ADDRESS} is this contract`],
  ])("hook %#", (message, error) => {
    expect(contract.execute(token, [], message)).toEqual({ error });
  });

  test("a message with thousands of faults, for its first", () => {
    const asset_info = { ["x".repeat(30_000)]: Array(4000).fill({ a: 0 }) };
    const { error } = contract.execute(maker, [], { claim: { asset_info } });
    expect(error).toMatch(
      /^invalid message: claim.asset_info has the unknown variant "x{140}\.\.\."; expected/,
    );
  });

  test("coins that come with a hook or with instantiation", () => {
    const error = "unexpected funds: this call takes none, 100uusd sent";
    expect(contract.execute(token, funds, receive({ msg: hook }))).toEqual({ error });
    expect(contract.call("instantiate", BARE_ENV, { sender: maker, funds }, {})).toEqual({ error });
  });

  test("a reply whose only payload is inside the token's error", () => {
    const reply = { id: 1, result: { error: '"payload":"AAAA"}' } };
    expect(contract.call("reply", BARE_ENV, reply)).toEqual({ error: "invalid reply: it has no payload" });
  });
});

test("no damaged message traps, and one that is taken means what JSON.parse reads", () => {
  const [uusd, uatom] = [terms.offer_asset.info, terms.ask_asset.info];
  const side = { offer_asset_info: uusd, ask_asset_info: uatom, start_after: "bgrr", limit: 2 };
  const update = {
    update_order: { order_id: 1, offer_amount: "200", ask_amount: "9", expires: { never: {} } },
  };
  const priced = { side: "buy", base: uatom, quote: uusd, quantity: "3", price: "20.125" };
  const calls = [
    ...[
      { submit_order: { ...terms, execution: "match", expires: { at_height: 99999 }, max_fills: 3 } },
      { execute_order: { execute_asset: terms.offer_asset, order_id: 2, min_receive: "1" } },
      { swap: { offer_asset: terms.offer_asset, ask_asset_info: uatom, min_receive: "1", to: token } },
      update,
      { update_order: { client_id: "a", base: uatom, price: "19.50", quantity: "7", expected_left: "5" } },
      { place_order: { ...priced, client_id: "b", self_trade: "refuse", use_balance: true } },
      { deposit: {} },
      { batch: { operations: [update, { cancel_order: { order_id: 2 } }] } },
    ].map((message) => [message, (text) => contract.execute(maker, funds, text)]),
    ...[
      { match_orders: { asset_infos: [uusd, uatom], max_fills: 1 } },
      { cancel_all: { limit: 1, start_after: 1 } },
      { refund_expired: { order_ids: [1, 2] } },
      { claim: { asset_info: { token: { contract_addr: token } }, to: maker } },
    ].map((message) => [message, (text) => contract.execute(maker, [], text)]),
    [
      { submit_order: { ask_asset: terms.ask_asset } },
      (text) => contract.execute(token, [], receive({ msg: Buffer.from(text).toString("base64") })),
    ],
    [{ min_order_sizes: [terms.ask_asset] }, (text) => contract.instantiate(maker, text)],
    ...[
      { orders: { bidder_addr: maker, start_after: 2, limit: 5, order_by: "desc" } },
      { simulate_order: priced },
      { simulate_fill: { order_id: 2, amount: "40" } },
      { book: side },
      { depth: side },
      { claims: { address: maker, start_after: "AQID" } },
      { simulate_swap: { offer_asset: terms.offer_asset, ask_asset_info: uatom } },
    ].map((message) => [message, (text) => contract.query(text)]),
  ];
  contract.execute(maker, funds, { submit_order: { ...terms, client_id: "a" } });
  contract.execute(maker, [{ denom: "uatom", amount: "9" }], {
    submit_order: { offer_asset: coin("9", "uatom"), ask_asset: coin("150", "uusd") },
  });
  const start = contract.storage;
  const fromStart = (send, text) => {
    contract.storage = start;
    return send(text);
  };
  const cases = calls.map(([message, send]) =>
    fc.tuple(
      damaged(fc.constant(Buffer.from(JSON.stringify(message))), Buffer.from('{}[]",: 0019')),
      fc.constant(send),
    ),
  );
  let taken = 0;
  const check = ([bytes, send]) => {
    const answer = fromStart(send, bytes);
    if (!answer.ok) return expect(answer.error).toMatch(/^[^:]+: ./s);
    taken++;
    expect(answer).toEqual(fromStart(send, JSON.stringify(JSON.parse(bytes))));
  };
  fc.assert(fc.property(fc.oneof(...cases), check), runs(5000));
  expect(taken).toBeGreaterThan(0);
});
