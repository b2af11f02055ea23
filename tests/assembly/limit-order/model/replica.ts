// What an indexer can know: it sees the contract's events and nothing else, and follows docs/events.md.
// It shares no code with the model. Addresses come to it as names.

const asset = (text) => {
  const [, amount, name] = text.match(/^(\d+)(.+)$/);
  return { amount: BigInt(amount), name };
};

function fraction(decimal) {
  const [whole, rest = ""] = decimal.split(".");
  return [BigInt(whole + rest), 10n ** BigInt(rest.length)];
}

function expiry(text) {
  const [kind, moment] = text.split(" ");
  return kind === "height" ? { at_height: Number(moment) } : { at_time: moment };
}

export class Replica {
  orders = new Map();
  balances = {};
  /** Each account's side of each trade, as "gave for got". */
  trades = {};
  arrivals = 0;

  /** One transaction's events of the contract, each as `[type, attributes]`. */
  read(events) {
    for (const [type, attributes] of events) {
      const kind = type === "wasm" ? attributes.action : type.replace("wasm-", "");
      if (["place_order", "submit_order", "update_order"].includes(kind)) this.described(attributes);
      if (kind === "cancel_order" || kind === "refund") this.orders.delete(attributes.order_id);
      if (kind === "fill") this.filled(attributes);
      if (kind === "credit" || kind === "debit") this.changed(attributes, kind === "credit" ? 1n : -1n);
    }
  }

  described(said) {
    const id = said.order_id;
    if (said.closed) this.orders.delete(id);
    if (!said.bidder_addr) return;
    const before = this.orders.get(id);
    const [offer, ask] = [asset(said.offer_asset), asset(said.ask_asset)];
    const price = !said.side ? [ask.amount, offer.amount] : fraction(said.price);
    const terms = {
      offer,
      ask,
      sold: 0n,
      paid: 0n,
      askPerOffer: said.side === "buy" ? price.toReversed() : price,
    };
    const arrival = said.place_kept ? before.arrival : ++this.arrivals;
    this.orders.set(id, { ...(said.terms_kept ? before : terms), said, arrival });
  }

  filled({ order_id, maker, taker, sold, paid, closed, crossed_with }) {
    const order = this.orders.get(order_id);
    order.sold += asset(sold).amount;
    order.paid += asset(paid).amount;
    if (closed) this.orders.delete(order_id);
    (this.trades[maker] ??= []).push(`${sold} for ${paid}`);
    if (!crossed_with) (this.trades[taker] ??= []).push(`${paid} for ${sold}`);
  }

  changed({ owner, asset: text }, sign) {
    const { amount, name } = asset(text);
    const key = `${owner} ${name}`;
    this.balances[key] = (this.balances[key] ?? 0n) + sign * amount;
    if (this.balances[key] === 0n) delete this.balances[key];
  }

  /** The ids on one side of a pair, unfillable ones too. */
  queue(offered, asked) {
    const byPrice = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));
    return [...this.orders.values()]
      .filter(({ offer, ask }) => offer.name === offered && ask.name === asked)
      .sort((a, b) => byPrice(a.askPerOffer, b.askPerOffer) || a.arrival - b.arrival)
      .map(({ said }) => Number(said.order_id));
  }

  /** The open orders as the query gives them, but with names for addresses and "40uusd" for assets. */
  answers() {
    return [...this.orders.values()].map(({ said, offer, ask, sold, paid, askPerOffer: [units, per] }) => {
      const offerLeft = offer.amount - sold;
      const wholeAsk = said.side === "sell" ? paid + (offerLeft * units + per - 1n) / per : ask.amount;
      return {
        order_id: Number(said.order_id),
        bidder_addr: said.bidder_addr,
        offer_asset: `${offer.amount}${offer.name}`,
        ask_asset: `${wholeAsk}${ask.name}`,
        filled_offer_amount: String(sold),
        filled_ask_amount: String(paid),
        expires: said.expires && expiry(said.expires),
        side: said.side,
        price: said.price,
        quantity: said.quantity,
        quantity_left: said.side && String(said.side === "sell" ? offerLeft : ask.amount - paid),
        client_id: said.client_id,
        use_balance: said.use_balance && true,
      };
    });
  }
}
