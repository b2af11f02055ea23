// Two keys, terms between them, and the legs of the taker's lock.
import { randomBytes } from "node:crypto";
import { openBitcoinPurse } from "../../../../host/swap/bitcoin";
import { scriptOf } from "../../../../host/swap/bitcoin/address";
import { bitcoinKeyOf } from "../../../../host/swap/bitcoin/key";
import { lockOf, redeemItems, refundItems } from "../../../../host/swap/bitcoin/lock-script";
import { signed } from "../../../../host/swap/bitcoin/transaction";
import { hashOfSecret } from "../../../../host/swap/terms";
import { MNEMONIC, txidOf } from "./miner";

export const AMOUNT = 10_000_000n;
export const FUNDS = 30_000_000n;
/** Early, so that tests can date blocks hours ahead. Not earlier: btcd keeps its mempool only if its chain is of today. */
export const START = Math.floor(Date.now() / 1000) - 12 * 3_600;

export function notebookWith(notes) {
  let text = JSON.stringify(notes);
  return { read: () => JSON.parse(text), write: (written) => void (text = JSON.stringify(written)) };
}

export function termsOf(network, sender, recipient, hash, deadline, amount = AMOUNT) {
  const times = { lock_before: `${deadline - 600}000000000`, deadline: `${deadline}000000000` };
  const taker = {
    chain_id: network.chainId,
    asset: { denom: network.denom },
    amount: String(amount),
    sender,
    recipient,
    ...times,
  };
  const maker = { ...taker, chain_id: "lux-1", asset: { denom: "ulux" }, lock_contract: "wasm1lock" };
  return {
    order: { chain_id: "lux-1", board: "wasm1board", owner: "wasm1owner", sequence: 1 },
    hash,
    taker,
    maker,
  };
}

/** The fee that a leg's line of news names. */
export const feeIn = (news) => BigInt(/fee of (\d+)/.exec(news)[1]);

let keysMade = 0;

/** `settings` are added for both. The payer gets one coin of each of `funds`. */
export async function newSwap(
  miner,
  { settings = {}, funds = [FUNDS], secret = randomBytes(32).toString("hex") } = {},
) {
  async function newParty() {
    const own = { ...miner.settings, hd_path: `m/84'/1'/0'/0/${keysMade++}`, ...settings };
    const key = await bitcoinKeyOf(MNEMONIC, own.bitcoin, own.hd_path);
    const open = (changes = {}, holder = { mnemonic: MNEMONIC }) =>
      openBitcoinPurse({ ...own, ...changes }, holder);
    return {
      key,
      address: key.address,
      script: scriptOf(key.address, miner.network),
      open,
      purse: await open(),
    };
  }
  const [payer, payee] = [await newParty(), await newParty()];
  const coins = [];
  for (const amount of funds) coins.push(await miner.pay(payer.address, amount));
  await miner.mineEmpty(settings.confirmations ?? 1);
  const deadline = miner.time + 3_600;
  const terms = termsOf(miner.network, payer.address, payee.address, hashOfSecret(secret), deadline);
  const lock = lockOf(terms, "taker", miner.network);
  for (const party of [payer, payee]) {
    party.notebook = notebookWith(await party.purse.firstNotes());
    party.leg = party.purse.legOf(terms, "taker", party.notebook);
    /** A leg as after a restart, with nothing but the notebook. */
    party.restarted = async (changes = {}) =>
      (await party.open(changes)).legOf(terms, "taker", party.notebook);
  }
  const spend = (party, coin, fee, fields) =>
    signed({ coins: [coin], rest: party.script, ...fields }, fee, party.key);
  return {
    ...{ payer, payee, coins, terms, lock, secret, deadline },
    states: async () => [(await payer.leg.inspect()).state, (await payee.leg.inspect()).state],
    /** Locks, and gives the lock's coin once it is in a block. */
    async locked() {
      await payer.leg.lock(0);
      const [funding] = await miner.waiting();
      await miner.mine();
      return { outpoint: `${txidOf(funding)}:0`, amount: AMOUNT };
    },
    // Spends that no leg made, in hex.
    redeemOf: (coin, fee, shown = secret, key = payee) =>
      spend(key, coin, fee, { items: redeemItems(lock, shown) }),
    refundOf: (coin, fee, lockTime = deadline, key = payer) =>
      spend(key, coin, fee, { items: refundItems(lock), lockTime }),
    plainSpendOf: (coin, fee) => spend(payer, coin, fee, { rest: miner.script }),
  };
}
