// The limit order contract on the embedded chain, beside a real cw20-base and a token that misbehaves.
// Tests name accounts by role and write assets as "40uusd", "5cw20" or "5misbehaving".
import { MsgExecuteContractResponse } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { Chain } from "../../../host/chain";
import { builtWasm, cw20BaseWasm } from "../../support/wasm";

const ROLES = ["maker", "taker", "keeper"];
const TOKENS = ["cw20", "misbehaving"];
const WEALTH = 2n ** 126n;

const parse = (text) => text.match(/^(\d+)(.+)$/).slice(1);
export const base64 = (message) => Buffer.from(JSON.stringify(message)).toString("base64");
const attributesOf = (event) => Object.fromEntries(event.attributes.map(({ key, value }) => [key, value]));

export class Market {
  chain = new Chain({ historyBlocks: 1 });
  addresses = {};

  static async open() {
    const market = new Market();
    const { chain } = market;
    const coins = ["uatom", "uusd"].map((denom) => ({ denom, amount: String(2n ** 132n) }));
    for (const role of ROLES) await chain.mint(market.address(role), coins);
    const initial_balances = ROLES.map((role) => ({ address: market.address(role), amount: String(WEALTH) }));
    const token = { name: "Token", symbol: "TOKEN", decimals: 6, initial_balances };
    await market.deploy("cw20", cw20BaseWasm(), token);
    await market.deploy("misbehaving", builtWasm("test/misbehaving_token"), token);
    market.codeId = await market.deploy("book", builtWasm("limit_order"), {});
    return market;
  }

  /** One market for a test file, put back to its start before each test. */
  static forEachTest() {
    const market = new Market();
    let start;
    beforeAll(async () => {
      Object.assign(market, await Market.open());
      start = { snapshot: await market.chain.snapshot(), addresses: market.addresses };
    });
    beforeEach(async () => {
      await market.chain.restore(start.snapshot);
      market.addresses = { ...start.addresses };
    });
    return market;
  }

  async deploy(name, wasm, message) {
    const { codeId } = await this.chain.upload(this.address("admin"), wasm);
    await this.instantiate(message, name, codeId);
    return codeId;
  }

  /** By default, a new order book that takes the old one's name. */
  async instantiate(message, name = "book", codeId = this.codeId) {
    const admin = this.address("admin");
    const { contractAddress } = await this.chain.instantiate(admin, codeId, message, name, "auto", { admin });
    this.addresses[name] = contractAddress;
  }

  address(name) {
    return (this.addresses[name] ??= this.chain.address(name));
  }

  /** Puts names in place of addresses. */
  named(text) {
    const nameOf = (address) => Object.keys(this.addresses).find((name) => this.addresses[name] === address);
    return text.replace(/wasm1\w+/g, (address) => nameOf(address) ?? address);
  }

  info(name) {
    return TOKENS.includes(name) || name === "stranger"
      ? { token: { contract_addr: this.address(name) } }
      : { native_token: { denom: name } };
  }

  asset(text) {
    const [amount, name] = parse(text);
    return { info: this.info(name), amount };
  }

  /** Sends a message with coins attached, or as the hook of a token's send. Errors are in the contract's words. */
  async send(sender, message, ...funds) {
    const coins = funds.map(parse).map(([amount, denom]) => ({ denom, amount }));
    const token = coins.find(({ denom }) => TOKENS.includes(denom));
    const [from, book] = [this.address(sender), this.address("book")];
    const hook = token && { send: { contract: book, amount: token.amount, msg: base64(message) } };
    coins.sort((a, b) => (a.denom < b.denom ? -1 : 1));
    const sending = token
      ? this.chain.execute(from, this.address(token.denom), hook)
      : this.chain.execute(from, book, message, "auto", "", coins);
    return this.outcome(await this.inOwnWords(sending));
  }

  /** A plain account poses as a token and says that `victim` sent it. */
  async forge(victim, amount, message) {
    const receive = { sender: this.address(victim), amount: String(amount), msg: base64(message) };
    const sending = this.chain.execute(this.address("stranger"), this.address("book"), { receive });
    return this.outcome(await this.inOwnWords(sending));
  }

  /** For the messages that name what they bring, unless it comes by a hook. */
  bring(sender, action, field, asset, fields) {
    const named = TOKENS.includes(parse(asset)[1]) ? {} : { [field]: this.asset(asset) };
    return this.send(sender, { [action]: { ...named, ...fields } }, asset);
  }

  submit(sender, offer, ask, fields = {}) {
    return this.bring(sender, "submit_order", "offer_asset", offer, {
      ask_asset: this.asset(ask),
      ...fields,
    });
  }

  /** A `place_order` from words such as "buy 4uatom at 10.25uusd". */
  priced(words, fields = {}) {
    const [, side, quantity, base, price, quote] = words.match(/^(\w+) (\d+)(\w+) at ([\d.]+) ?(\w+)$/);
    return {
      place_order: { side, base: this.info(base), quote: this.info(quote), quantity, price, ...fields },
    };
  }

  /** By default it sends what the order needs and 50 units more, or nothing if it uses the balance. */
  place(sender, words, { funds, ...fields } = {}) {
    const [, side, quantity, base, whole, fraction = "", quote] = words.match(
      /^(\w+) (\d+)(\w+) at (\d+)\.?(\d*) ?(\w+)$/,
    );
    const total = (BigInt(quantity) * BigInt(whole + fraction)) / 10n ** BigInt(fraction.length);
    funds ??= fields.use_balance ? [] : [side === "sell" ? quantity + base : `${total + 50n}${quote}`];
    return this.send(sender, this.priced(words, fields), ...funds);
  }

  update(sender, fields, ...funds) {
    return this.send(sender, { update_order: fields }, ...funds);
  }

  /** An account's balances in the contract, such as "40uusd". */
  async held(name) {
    const { claims } = await this.query({ claims: { address: this.address(name) } });
    return claims.map(
      ({ info, amount }) => amount + (info.native_token?.denom ?? this.named(info.token.contract_addr)),
    );
  }

  fill(sender, order_id, payment, fields = {}) {
    return this.bring(sender, "execute_order", "execute_asset", payment, { order_id, ...fields });
  }

  swap(sender, offer, wanted, fields = {}) {
    const ask = { ask_asset_info: this.info(wanted), min_receive: "0" };
    return this.bring(sender, "swap", "offer_asset", offer, { ...ask, ...fields });
  }

  cancel(sender, order_id) {
    return this.send(sender, { cancel_order: { order_id } });
  }

  match(sender, first, second, fields = {}) {
    return this.send(sender, {
      match_orders: { asset_infos: [this.info(first), this.info(second)], ...fields },
    });
  }

  /** A `submit_order` with both assets named, as in a batch. */
  order(offer, ask, fields = {}) {
    return { submit_order: { offer_asset: this.asset(offer), ask_asset: this.asset(ask), ...fields } };
  }

  async submitMany(sender, count, offer, ask, fields = {}) {
    const [amount, name] = parse(offer);
    for (let left = count; left > 0; left -= 100) {
      const operations = Array(Math.min(left, 100)).fill(this.order(offer, ask, fields));
      await this.send(
        sender,
        { batch: { operations } },
        `${BigInt(amount) * BigInt(operations.length)}${name}`,
      );
    }
  }

  /** How the misbehaving token treats transfers to an account. */
  treat(name, treatment) {
    const treat = { recipient: this.address(name), treatment };
    return this.chain.execute(this.address("admin"), this.address("misbehaving"), { treat });
  }

  query(message) {
    return this.inOwnWords(this.chain.queryContractSmart(this.address("book"), message));
  }

  side(query, offer, ask, fields = {}) {
    return this.query({
      [query]: { offer_asset_info: this.info(offer), ask_asset_info: this.info(ask), ...fields },
    });
  }

  /** The ids on one side of a pair, best first. */
  async queue(offer, ask) {
    return (await this.side("book", offer, ask, { limit: 100 })).orders.map((order) => order.order_id);
  }

  async balance(name, asset) {
    const address = this.address(name);
    if (!TOKENS.includes(asset)) return BigInt((await this.chain.getBalance(address, asset)).amount);
    return BigInt(
      (await this.chain.queryContractSmart(this.address(asset), { balance: { address } })).balance,
    );
  }

  storage() {
    return this.chain.dumpStorage(this.address("book"));
  }

  /** Keeps the chain's wording on a trap, so that no test takes one for a refusal. */
  async inOwnWords(pending) {
    try {
      return await pending;
    } catch (error) {
      const wrapping = /^failed to execute message; message index: 0: |: \w+ wasm contract failed$/g;
      throw new Error(this.named(error.message.replace(wrapping, "")), { cause: error });
    }
  }

  outcome(result) {
    const book = this.address("book");
    const call = result.trace[0].target === book ? result.trace[0] : result.trace[0].calls[0];
    const own = result.events.flatMap((event) => {
      const { _contract_address, msg_index, ...rest } = attributesOf(event);
      return _contract_address === book && msg_index ? [[event.type, rest]] : [];
    });
    const log = JSON.parse(this.named(JSON.stringify(own)));
    const events = (wanted) => log.flatMap(([type, attributes]) => (type === wanted ? [attributes] : []));
    const payouts = call.calls
      .filter(({ kind, error }) => kind !== "reply" && !error)
      .map((payout) => {
        if (payout.kind === "send")
          return `${payout.target} ${payout.funds[0].amount}${payout.funds[0].denom}`;
        const { recipient, amount } = JSON.parse(payout.message).transfer;
        return `${recipient} ${amount}${payout.target}`;
      });
    return {
      /** The contract's events in their order, each as `[type, attributes]`. */
      log,
      events,
      gas: call.contractGas.total,
      gasUsed: result.gasUsed,
      /** Each transfer that arrived, such as "maker 40uusd", sorted. */
      payouts: payouts.map((payout) => this.named(payout)).sort(),
      get attributes() {
        return events("wasm")[0];
      },
      /** Ask before the next transaction: the chain keeps one block. */
      data: async () => {
        const { msgResponses } = await this.chain.getTx(result.transactionHash);
        const { data } = MsgExecuteContractResponse.decode(msgResponses[0].value);
        return data.length > 0 ? JSON.parse(Buffer.from(data).toString()) : undefined;
      },
      get fills() {
        return events("wasm-fill").map(({ order_id, sold, paid }) => `${order_id}: ${sold} for ${paid}`);
      },
    };
  }
}

/** The codes of a contract's own error result from instantiate, execute, query and migrate. A trap is 29. */
const REFUSED = [4, 5, 9, 11];

/** Expects an error result, not a trap, with exactly this text or with text that matches. */
export async function expectRefusal(pending, cause) {
  const error = await pending.then(
    () => new Error("not refused"),
    (thrown) => thrown,
  );
  expect(error.message).toEqual(typeof cause === "string" ? cause : expect.stringMatching(cause));
  expect(REFUSED.map((code) => `wasm/${code}`)).toContain(`${error.cause.codespace}/${error.cause.code}`);
}
