// The rounding rules over every small amount. It checks the promises of docs/matching.md, and knows no model.
import { Chain } from "../../../host/chain";
import { BareContract } from "../../support/bare-contract";
import { builtWasm } from "../../support/wasm";

const [MAKER, TAKER] = ["maker", "taker"].map((name) => new Chain().address(name));
const PRICES = ["0.1", "0.25", "0.4", "0.5", "0.7", "1", "1.3", "1.5", "2", "2.5", "3.75"];
const COPIES = 3;

const upTo = (count) => Array.from({ length: count }, (_, i) => BigInt(i + 1));
const info = (denom) => ({ native_token: { denom } });
const asset = (amount, denom) => ({ info: info(denom), amount: String(amount) });
const units = (text = "0") => BigInt(text.match(/^\d+/)[0]);
const sum = (amounts) => amounts.reduce((a, b) => a + b, 0n);
const min = (a, b) => (a < b ? a : b);
const attributesOf = ({ attributes }) => Object.fromEntries(attributes.map(({ key, value }) => [key, value]));

/** Every order up to a size that gives `gives` for `gets`. At its limit it gives `per[0]` for `per[1]`. */
function* ordersOf(gives, gets, largest) {
  for (const offer of upTo(largest))
    for (const ask of upTo(largest)) {
      const body = { offer_asset: asset(offer, gives), ask_asset: asset(ask, gets) };
      yield { name: "submit_order", body, gives, funds: offer, per: [offer, ask] };
    }
  for (const quantity of upTo(largest))
    for (const price of PRICES) {
      const cents = BigInt(Math.round(Number(price) * 100));
      const order = { name: "place_order", gives, quantity };
      const terms = (side, base, quote) => ({
        side,
        base: info(base),
        quote: info(quote),
        quantity: String(quantity),
        price,
      });
      yield { ...order, side: "sell", body: terms("sell", gives, gets), funds: quantity, per: [100n, cents] };
      yield {
        ...order,
        side: "buy",
        body: terms("buy", gets, gives),
        funds: 4n * quantity + 5n,
        per: [cents, 100n],
      };
    }
}

const swapsOf = (gives, gets) =>
  upTo(24).map((funds) => {
    const body = { offer_asset: asset(funds, gives), ask_asset_info: info(gets), min_receive: "0" };
    return { name: "swap", body, gives, funds };
  });

const contract = new BareContract(builtWasm("limit_order"));
contract.instantiate(MAKER, {});
const EMPTY = contract.storage;

function send(sender, { name, body, gives, funds }, execution) {
  const message = { [name]: name === "swap" ? body : { ...body, execution } };
  const { ok, error } = contract.execute(
    sender,
    gives ? [{ denom: gives, amount: String(funds) }] : [],
    message,
  );
  if (!ok) return { error };
  const events = (type) => ok.events.filter((event) => event.type === type).map(attributesOf);
  const fills = events("fill").map((fill) => ({ ...fill, sold: units(fill.sold), paid: units(fill.paid) }));
  const sent = ok.messages.map(({ msg }) => ({ to: msg.bank.send.to_address, ...msg.bank.send.amount[0] }));
  const paidTo = (to, denom) =>
    sum(sent.filter((item) => item.to === to && item.denom === denom).map(({ amount }) => BigInt(amount)));
  return {
    said: attributesOf(ok),
    fills,
    refunded: sum(events("refund").map(({ refund }) => units(refund))),
    paidTo,
  };
}

/** Books of three equal orders, whole or with the same part of each filled by id. */
function* books() {
  for (const maker of ordersOf("uatom", "uusd", 6)) {
    for (const payment of [0n, ...(maker.side ? [] : upTo(Number(maker.per[1]) - 1))]) {
      contract.storage = EMPTY;
      for (let order_id = 1; order_id <= COPIES; order_id++) {
        send(MAKER, maker, "rest");
        const body = { order_id, execute_asset: asset(payment, "uusd") };
        if (payment > 0n) send(TAKER, { name: "execute_order", body, gives: "uusd", funds: payment });
      }
      yield { maker, storage: contract.storage };
    }
  }
}

/** The names of the promises that one incoming order broke. */
function brokenBy(maker, taker, { said, fills, refunded, paidTo }) {
  const [spent, received] = [sum(fills.map(({ paid }) => paid)), sum(fills.map(({ sold }) => sold))];
  const [offer, ask] = maker.per;
  const rests = (key) => (said.order_id ? units(said[key]) : 0n);
  // On these scales a unit of the first asset counts as the second figure, and the other way round.
  const losses = fills.map(({ sold, paid }) => paid * offer - sold * ask);
  const pastLimit = (paid, sold) => paid * taker.per[1] - sold * taker.per[0];
  const unitOf = (ofPaid, ofSold) => ({ buy: ofPaid, sell: ofSold })[taker.side] ?? min(ofPaid, ofSold);
  const promises = {
    "the maker gets its price": losses.every((loss) => loss >= 0n),
    "a fill rounds by under one unit": losses.every(
      (loss) => loss < unitOf(offer, ask) + (maker.side && !taker.side ? 1n : 0n),
    ),
    "the limit holds to one unit":
      !taker.per || pastLimit(spent, received) <= unitOf(taker.per[1], taker.per[0]),
    "every unit is accounted for":
      paidTo(TAKER, "uusd") + spent + rests("offer_asset") === taker.funds &&
      [paidTo(MAKER, "uusd"), paidTo(TAKER, "uatom"), paidTo(MAKER, "uatom")].join() ===
        [spent, received, refunded].join(),
    "the oldest order trades first": fills.every(
      ({ order_id }, i) => i === 0 || order_id >= fills[i - 1].order_id,
    ),
  };
  if (taker.side) {
    const [traded, resting] =
      taker.side === "buy" ? [received, rests("ask_asset")] : [spent, rests("offer_asset")];
    promises["the quantity adds up"] = traded + resting + units(said.unfilled) === taker.quantity;
    promises["nothing is returned without a cause"] = Boolean(said.unfilled) === Boolean(said.stopped);
    promises["the rest keeps its price"] = !said.order_id || said.price === taker.body.price;
    if (maker.side && maker.side !== taker.side) {
      const crosses = offer * taker.per[0] >= ask * taker.per[1];
      const textbook = crosses ? min(taker.quantity, BigInt(COPIES) * maker.quantity) : 0n;
      const next = min(maker.quantity, taker.quantity - traded);
      const [paid, sold] =
        taker.side === "buy" ? [(next * ask + offer - 1n) / offer, next] : [next, (next * offer) / ask];
      const mustStop = pastLimit(spent + paid, received + sold) > unitOf(taker.per[1], taker.per[0]);
      promises["it trades as a textbook does"] = said.stopped
        ? traded < textbook && mustStop
        : traded === textbook;
    }
  }
  return Object.keys(promises).filter((name) => !promises[name]);
}

test("every small order and swap against every small book", () => {
  const takers = [...ordersOf("uusd", "uatom", 8), ...swapsOf("uusd", "uatom")];
  const seen = { cases: 0, stopped: 0 };
  for (const { maker, storage } of books()) {
    for (const taker of takers) {
      contract.storage = storage;
      const outcome = send(TAKER, taker, "match");
      const broken = outcome.error ? [outcome.error] : brokenBy(maker, taker, outcome);
      if (broken.length > 0) expect([maker.body, taker.body, broken]).toEqual([maker.body, taker.body, []]);
      seen.cases++;
      if (outcome.said.stopped === "rounding") seen.stopped++;
    }
  }
  expect(seen.cases).toBe(68_112);
  expect(seen.stopped).toBeGreaterThan(0);
});

test("match_orders gives both their price in every small crossed book", () => {
  const matching = { name: "match_orders", body: { asset_infos: [info("uatom"), info("uusd")] } };
  let crossings = 0;
  for (const { maker, storage } of books()) {
    for (const other of ordersOf("uusd", "uatom", 4)) {
      if (maker.per[0] * other.per[0] < maker.per[1] * other.per[1]) continue;
      contract.storage = storage;
      send(TAKER, other, "rest");
      const { error, fills = [], said } = send(TAKER, matching);
      const [first, second] = [MAKER, TAKER].map((owner) => fills.filter((fill) => fill.maker === owner));
      // Totals may draw on their own dust, so their price holds over their life: the model checks that.
      const getsItsPrice = ({ side, per }, own) =>
        !side || own.every(({ sold, paid }) => paid * per[0] >= sold * per[1]);
      const leftOver = (sellers, buyers) =>
        sum(sellers.map(({ sold }) => sold)) - sum(buyers.map(({ paid }) => paid));
      const isRight = error
        ? error.startsWith("nothing to match") && Boolean(maker.side ?? other.side)
        : getsItsPrice(maker, first) &&
          getsItsPrice(other, second) &&
          said.surplus === `${leftOver(first, second)}uatom,${leftOver(second, first)}uusd`;
      if (!isRight) expect([maker.body, other.body, error ?? fills]).toEqual([]);
      crossings += first.length;
    }
  }
  expect(crossings).toBeGreaterThan(10_000);
});
