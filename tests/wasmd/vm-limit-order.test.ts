import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toBase64 } from "../../host/vm/bytes";
import { VM_GAS_PER_GAS } from "../../host/vm/costs";
import { base64 } from "../host/probe";
import { addresses } from "../host/vm/lone-contract";
import { damaged, runs } from "../support/random";
import { withUnknownHook } from "../support/traces";
import { builtWasm, ROOT } from "../support/wasm";
import { RealVm } from "./real-vm";

let vm: RealVm;
let newContract;
beforeAll(async () => {
  vm = new RealVm();
  newContract = await vm.upload(builtWasm("limit_order"));
});
afterAll(() => vm.stop());

async function newBook() {
  const book = newContract();
  await book("instantiate", {});
  return book;
}

test.each(["mirror-release", "edge-cases"])("the trace %s runs alike on both VMs", async (name) => {
  const book = await newBook();
  const lines = readFileSync(join(ROOT, `tests/fixtures/traces/${name}.jsonl`), "utf8")
    .trim()
    .split("\n");
  for (const step of lines.map((line) => JSON.parse(withUnknownHook(line)))) {
    const message = step.query ?? step.execute;
    const outcome = await book(
      step.query ? "query" : "execute",
      typeof message === "string" ? Buffer.from(message) : message,
      step,
    );
    expect(outcome.vmError).toBeUndefined();
    expect(outcome.ok === undefined).toBe("refused" in step.expect);
  }
});

const token = addresses.ofInstance(2, 2);
const INFOS = [
  { native_token: { denom: "uatom" } },
  { native_token: { denom: "uusd" } },
  { token: { contract_addr: token } },
];
const PEOPLE = ["maker", "taker", "keeper"].map((name) => addresses.ofName(name));

const draws = fc.record({
  kind: fc.noBias(fc.nat(23)),
  sender: fc.constantFrom(...PEOPLE),
  pair: fc.shuffledSubarray(INFOS, { minLength: 2, maxLength: 2 }),
  amounts: fc.array(fc.bigInt(1n, 300n), { minLength: 2, maxLength: 2 }),
  scale: fc.constantFrom(1n, 1n, 1n, 10n ** 18n, 10n ** 35n),
  age: fc.nat(5),
  lifetime: fc.option(fc.integer({ min: 1, max: 20 }), { freq: 2 }),
  execution: fc.constantFrom("rest", "rest", "post_only", "match", "immediate_or_cancel", "fill_or_kill"),
  price: fc.constantFrom("0.37", "1", "1.005", "2.5"),
  extras: fc.record(
    {
      use_balance: fc.boolean(),
      self_trade: fc.constantFrom("trade", "cancel_resting", "refuse"),
      client_id: fc.stringMatching(/^[a-f]{2}$/),
    },
    { requiredKeys: [] },
  ),
  payoutFails: fc.boolean(),
});

/** One call of any kind, aimed at a recent order. */
function plan({ kind, pair, amounts, scale, lifetime, execution, price, extras }, order, height: number) {
  const [offer_asset, ask_asset] = pair.map((info, i) => ({ info, amount: String(amounts[i] * scale) }));
  const submit_order = {
    offer_asset,
    ask_asset,
    execution,
    expires: lifetime && { at_height: height + lifetime },
  };
  const [side, base, quote] = kind % 2 ? ["sell", ...pair] : ["buy", ...pair.toReversed()];
  const place_order = { side, base, quote, quantity: offer_asset.amount, price, execution, ...extras };
  const ample = { ...offer_asset, amount: String(3n * BigInt(offer_asset.amount)) };
  const order_id = order?.order_id ?? 1;
  const execute_asset = { ...offer_asset, info: order?.ask_asset.info ?? pair[0] };
  const owner = order?.bidder_addr;
  return (
    [
      { paid: execute_asset, msg: { execute_order: { execute_asset, order_id } } },
      { paid: offer_asset, msg: { swap: { offer_asset, ask_asset_info: pair[1], min_receive: "1" } } },
      { owner, msg: { update_order: { order_id, offer_amount: "1", ask_amount: ask_asset.amount } } },
      {
        owner,
        paid: offer_asset,
        msg: { batch: { operations: [{ cancel_order: { order_id } }, { submit_order }] } },
      },
      { owner, msg: { cancel_order: { order_id } } },
      { msg: { cancel_all: { limit: 2 } } },
      { msg: { match_orders: { asset_infos: pair } } },
      { msg: { refund_expired: { order_ids: [order_id] } } },
      { msg: { claim: { asset_info: pair[0] } } },
      { paid: offer_asset, msg: { deposit: {} } },
      { msg: { withdraw: { asset_info: pair[0], amount: "7" } } },
      {
        owner,
        msg: { update_order: { order_id, price, base: order?.side ? undefined : order?.offer_asset.info } },
      },
      {
        owner,
        msg: {
          batch: {
            operations: [
              { cancel_order: { client_id: "aa", optional: true } },
              { place_order: { ...place_order, use_balance: true, optional: true } },
            ],
            use_balance: true,
          },
        },
      },
    ][kind] ??
    (kind < 18 ? { paid: offer_asset, msg: { submit_order } } : { paid: ample, msg: { place_order } })
  );
}

/** Sends the message with its coins, or as the hook of its tokens. */
function execute(book, sender: string, { paid, msg }, options) {
  if (!paid?.info.token) {
    const funds = paid ? [{ denom: paid.info.native_token.denom, amount: paid.amount }] : [];
    return book("execute", msg, { ...options, sender, funds });
  }
  const [[name, fields]] = Object.entries<object>(msg);
  const hook = base64(
    JSON.stringify({ [name]: { ...fields, offer_asset: undefined, execute_asset: undefined } }),
  );
  return book(
    "execute",
    { receive: { sender, amount: paid.amount, msg: hook } },
    { ...options, sender: token },
  );
}

test("a random market with every message, reply and query runs alike, also short of gas", async () => {
  const book = await newBook();
  const succeeded = new Set<string>();
  for (const [index, draw] of fc.sample(draws, { ...runs(2_000), unbiased: true }).entries()) {
    const height = 100 + index;
    const query = async (msg: object) => JSON.parse((await book("query", msg, { height })).ok ?? "null");
    const step = plan(draw, (await query({ orders: {} })).orders[draw.age], height);
    const sender = step.owner ?? draw.sender;
    if (index % 5 === 0) await execute(book, sender, step, { height, gasLimit: (index * 37) % 9_000 });
    const { ok } = await execute(book, sender, step, { height });
    if (ok) succeeded.add(Object.keys(step.msg)[0]);
    for (const { replyOn, id, payload } of draw.payoutFails ? (ok?.messages ?? []) : []) {
      if (replyOn !== "error") continue;
      const reply = {
        gas_used: 0,
        id: Number(id),
        result: { error: "codespace: sdk, code: 4" },
        payload: toBase64(payload),
      };
      if ((await book("reply", reply, { height })).ok) succeeded.add("reply");
    }
    const side = { offer_asset_info: draw.pair[0], ask_asset_info: draw.pair[1] };
    const swap = { offer_asset: { info: draw.pair[0], amount: "500" }, ask_asset_info: draw.pair[1] };
    const questions = [
      { book: side },
      { depth: side },
      { simulate_swap: swap },
      { simulate_match: { asset_infos: draw.pair } },
      {
        simulate_order: {
          side: "buy",
          base: draw.pair[0],
          quote: draw.pair[1],
          quantity: "77",
          price: draw.price,
        },
      },
      { simulate_fill: { order_id: Math.max(1, (index >> 2) - draw.age) } },
      { claims: { address: sender } },
    ];
    await query(questions[index % questions.length]);
  }
  expect([...succeeded].sort().join(" ")).toBe(
    "batch cancel_all cancel_order claim deposit execute_order match_orders place_order refund_expired reply submit_order swap update_order withdraw",
  );
  expect((await book("migrate", {})).ok).toBeDefined();
});

test("damaged messages are refused alike, and a call runs out of gas alike under every limit", async () => {
  const book = await newBook();
  const [offer_asset, ask_asset] = INFOS.map((info) => ({ info, amount: "100" }));
  const msg = { submit_order: { offer_asset, ask_asset } };
  const funds = [{ denom: "uatom", amount: "100" }];
  for (const bytes of fc.sample(
    damaged(fc.constant(Buffer.from(JSON.stringify(msg))), [...Buffer.from('{}":,\\0')]),
    runs(500),
  )) {
    expect((await book("execute", bytes, { funds })).vmError).toBeUndefined();
  }
  const { gas, vmGas } = await book("execute", msg, { funds });
  const needed = gas + Math.ceil(vmGas / VM_GAS_PER_GAS);
  for (
    let gasLimit = 0;
    gasLimit < needed + 100;
    gasLimit += gasLimit < 200 || gasLimit > needed - 500 ? 1 : 31
  ) {
    await book("execute", msg, { funds, gasLimit });
  }
});
