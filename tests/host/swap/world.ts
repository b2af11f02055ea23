// Two chains in memory, a board with one order, and both parties' setups. The maker's LUX are coins with
// 6 decimals; the taker's BTC are a token with 8.
import { BoardContract } from "../../../host/board/board-contract";
import { byPayer } from "../../../host/swap/config";
import { cosmWasmPurse } from "../../../host/swap/cosmwasm/purse";
import { releasedChecksums } from "../../../host/swap/cosmwasm/trust";
import { Maker } from "../../../host/swap/maker";
import { proverOf } from "../../../host/swap/proof";
import { Taker } from "../../../host/swap/taker";
import { DEFAULT_TIMING } from "../../../host/swap/rules/timing";
import { randomHex32 } from "../../../host/swap/wire";
import { Chain } from "../../../host/chain";
import { balanceOf } from "../../../host/client/asset";
import { keyOf } from "../../../host/network/keys";
import { newBoard } from "../../assembly/order-board/board";
import { builtWasm, cw20BaseWasm } from "../../support/wasm";

/** BIP-39's first test phrase. */
export const MNEMONIC = `${"abandon ".repeat(11)}about`;
export const hdPath = (index) => `m/44'/118'/0'/0/${index}`;
export const proverAt = async (prefix, path = undefined, keyType = "cosmos") =>
  proverOf(await keyOf(MNEMONIC, { prefix, hdPath: path, keyType }));

const [LUX, BTC] = [50_000_000n, 900_000_000n];
export const UNTOUCHED = { maker: [LUX, BTC], taker: [LUX, BTC] };
export const TRADED = {
  maker: [LUX - 2_000_000n, BTC + 100_000_000n],
  taker: [LUX + 2_000_000n, BTC - 100_000_000n],
};

export async function deployLock(chain, { wasm = builtWasm("swap_lock"), admin = undefined } = {}) {
  const { codeId } = await chain.upload(chain.address("payer"), wasm);
  const made = await chain.instantiate(chain.address("payer"), codeId, {}, "lock", "auto", { admin });
  return made.contractAddress;
}

function memoryStore() {
  let text;
  return {
    path: "record",
    load: () => text && JSON.parse(text),
    save: (record) => void (text = JSON.stringify(record)),
  };
}

export async function newWorld(order_type = "sell") {
  const lux = new Chain({ chainId: "lux-1" });
  const btc = new Chain({ chainId: "btc-1", prefix: "btc" });
  const keysOf = async (index) => ({
    lux: await proverAt("wasm", hdPath(index)),
    btc: await proverAt("btc", hdPath(index)),
  });
  const keys = { maker: await keysOf(0), taker: await keysOf(1), rival: await keysOf(2) };
  const ownerKey = (await keysOf(3)).lux;

  const board = await newBoard(lux);
  const order = { trade_pair: "LUX/BTC", owner: ownerKey.address, order_type, quantity: "2.0", price: "0.5" };
  const listing = {
    order_type,
    quantity: "2",
    price: "0.5",
    refund_address: order.owner,
    contact: "tcp://127.0.0.1:1",
  };
  await board.place("", listing);
  const { codeId } = await btc.upload(btc.address("payer"), cw20BaseWasm());
  const initial_balances = Object.values(keys).map((key) => ({
    address: key.btc.address,
    amount: String(BTC),
  }));
  const tokenInfo = { name: "Bitcoin", symbol: "BTC", decimals: 8, initial_balances };
  const token = (await btc.instantiate(btc.address("payer"), codeId, tokenInfo, "BTC")).contractAddress;
  for (const key of Object.values(keys)) {
    await lux.mint(key.lux.address, [{ denom: "ulux", amount: String(LUX) }]);
    await lux.mint(key.lux.address, [{ denom: "uusd", amount: String(LUX) }]);
  }
  const lockContracts = { lux: await deployLock(lux), btc: await deployLock(btc) };
  const start = [await lux.snapshot(), await btc.snapshot()];

  const paysOn = (name) => ((name === "maker") === (order_type === "sell") ? "lux" : "btc");
  let stores;
  const world = {
    ...{ lux, btc, board, order, listing, token, keys, ownerKey, lockContracts },
    logs: [],
    async reset() {
      await lux.restore(start[0]);
      await btc.restore(start[1]);
      stores = { maker: memoryStore(), taker: memoryStore(), rival: memoryStore() };
      [world.logs, world.wallClock] = [[], 0n];
    },
    record: (name) => stores[name].load(),
    /** The machine's clock. It is behind the chains' unless a test sets it. */
    wallClock: 0n,
    /** `wrap` may put something between the party and each chain. `base` and `quote` change its accounts there. */
    setup(name, wrap = (chain) => chain, { base, quote, ...changes } = {}) {
      const purse = (side, asset, decimals, more) =>
        cosmWasmPurse({
          ...{ chain: wrap(world[side]), chainId: `${side}-1`, address: keys[name][side].address },
          ...{ asset, decimals, trustedChecksums: releasedChecksums(), ...more },
        });
      const say = (text) => world.logs.push(`${name}: ${text}`);
      return {
        board: new BoardContract(wrap(lux), board.address),
        boardChainId: "lux-1",
        order,
        purses: byPayer(
          order_type,
          [purse("lux", { denom: "ulux" }, 6, base)],
          [purse("btc", { token }, 8, quote)],
        ),
        lockContract: lockContracts[paysOn(name)],
        prover: name === "maker" ? ownerKey : keys[name][paysOn(name)],
        timing: DEFAULT_TIMING,
        store: stores[name],
        voice: { log: say, alert: (text) => say(`ALERT ${text}`) },
        wallClock: () => world.wallClock,
        ...changes,
      };
    },
    maker: (changes = {}, wrap = (chain) => chain) =>
      new Maker(world.setup("maker", wrap, changes), { chain: wrap(lux), address: order.owner }),
    taker: (changes = {}, wrap = undefined, name = "taker") => new Taker(world.setup(name, wrap, changes)),
    /** A party's lock as it would be under `terms`, for a test to make or spend by hand. */
    lockOf: (role, terms) => world.setup(role).purses[role][0].legOf(terms, role),
    async advance(seconds) {
      await lux.advanceTime(seconds);
      await btc.advanceTime(seconds);
    },
    /** Moves both chains to this many seconds before a time. */
    async advanceTo(nanos, secondsBefore = 0) {
      for (const chain of [lux, btc]) {
        const now = Date.parse((await chain.getBlock()).header.time) / 1000;
        await chain.advanceTime(Number(BigInt(nanos) / 1_000_000_000n) - secondsBefore - now);
      }
    },
    async holdings() {
      const of = async (key) => [
        await balanceOf(lux, key.lux.address, { denom: "ulux" }),
        await balanceOf(btc, key.btc.address, { token }),
      ];
      return { maker: await of(keys.maker), taker: await of(keys.taker) };
    },
    locksOn: async (name) => (await world[name].queryContractSmart(lockContracts[name], { locks: {} })).locks,
  };
  await world.reset();
  return world;
}

/** The conversation with no socket between. */
export const directly = (maker) => async (_contact, makeRequest) => {
  const challenge = randomHex32();
  return maker.consider(await makeRequest(challenge), challenge);
};

/** Steps the parties in turn, often enough for all that can happen with no time passing. Gives their last progress. */
export async function settle(...parties) {
  const progress = [];
  for (let round = 0; round < 10; round++) {
    for (const [index, party] of parties.entries()) progress[index] = await party.step();
  }
  return progress;
}

/** A chain with some methods replaced. */
export const intercept = (chain, methods) =>
  new Proxy(chain, { get: (target, name) => methods[name] ?? target[name].bind(target) });
