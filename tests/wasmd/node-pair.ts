// Our node and wasmd side by side, with the same people, the same coins and the same least gas price.
import { join } from "node:path";
import { Chain } from "../../host/chain";
import { person, rpc, until } from "../host/node/transactions";
import { startNode } from "./node";

/** A contract's record holds its height, which takes a second byte, and so more gas, from here on. */
const TWO_BYTE_HEIGHT = 128;

export async function startPair(accounts: number) {
  const people = await Promise.all(Array.from({ length: accounts }, () => person()));
  const options = { mnemonics: people.map(({ mnemonic }) => mnemonic), hasRest: true };
  const start = async (kind, config) => {
    const node = await startNode({ ...options, kind, config });
    await node.pause();
    await node.resume("--minimum-gas-prices", "0.025uusd");
    return { ...node, kind, rpc: node.url };
  };
  const [real, ours] = await Promise.all([
    start("wasmd", { timeout_commit: '"50ms"' }),
    start("limitbook", {}),
  ]);

  /** Does the same on both, expects the same of both, and gives it. */
  async function onBoth(act) {
    const [expected, actual] = await Promise.all(
      [real, ours].map((node) =>
        act(node).catch((cause) => Promise.reject(new Error(`on ${node.kind}: ${cause.message}`, { cause }))),
      ),
    );
    expect(actual).toEqual(expected);
    return actual;
  }

  async function alignHeights() {
    const chain = await Chain.open(join(ours.home, "chain"));
    while ((await chain.getHeight()) < TWO_BYTE_HEIGHT) await chain.advanceTime(0);
    await chain.close();
    await until(async () => (await rpc(real, "status")).sync_info.latest_block_height >= TWO_BYTE_HEIGHT);
  }

  return { real, ours, people, onBoth, alignHeights, stop: () => Promise.all([real.stop(), ours.stop()]) };
}

/** Puts "…" for the values of these fields, in which two chains must differ. The fields themselves are still compared. */
export function masked(value, ...names) {
  const mask = function (key, item) {
    const isSecret = names.includes(key) || (key === "value" && names.includes(this.key));
    return isSecret && item !== null
      ? "…"
      : typeof item === "bigint"
        ? `${item}n`
        : item instanceof Uint8Array
          ? [...item].join()
          : item;
  };
  return JSON.parse(JSON.stringify(value, mask));
}

/** Only the names and the types. A list is known by its first item. */
export function formOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(formOf);
  if (typeof value !== "object" || value === null) return value === null ? null : typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, formOf(item)]));
}

/** Account numbers differ, and so do signatures and hashes. */
export const OF_SIGNING = [
  "signature",
  "signatures",
  "hash",
  "txhash",
  "transactionHash",
  "height",
  "timestamp",
  "account_number",
  "accountNumber",
];

/** wasmd names its source line in some errors. */
export const plainLog = (log: string) =>
  log
    .replace(/ \[[\w/@!.-]+\.go:\d+]/g, "")
    // It writes these addresses as raw bytes.
    .replace(/^[^]*(does not (exist|allow to pay fees)\b)[^]*(: [^:]+)$/, "$1$3")
    .replace(/account number \(\d+\)/, "account number")
    .replace(/block (height|time): [^,]+/, "block $1");
