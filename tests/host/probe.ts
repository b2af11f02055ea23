// Writes scripts for tests/contracts/probe.ts, and reads what it saw.
import { Chain } from "../../host/chain";
import { builtWasm } from "../support/wasm";

export type Step = [name: string, ...args: (string | number | Uint8Array)[]];

export const probeWasm = () => builtWasm("test/probe");

export function uint32s(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

export const script = (...steps: Step[]): string =>
  steps
    .flatMap((step) => [0, 1, 2, 3].map((index) => step[index] ?? ""))
    .map((item) => (typeof item === "number" ? uint32s(item) : Buffer.from(item)))
    .map((bytes) => Buffer.concat([uint32s(bytes.length), bytes]).toString("hex"))
    .join("");

/** One item for each step that gives something back: its bytes as latin1, or null for a null pointer. */
export const decodeSeen = (seen: string) =>
  seen
    .split(";")
    .slice(0, -1)
    .map((item) => (item === "-" ? null : Buffer.from(item, "base64").toString("latin1")));

/** What each call of a transaction saw, in the order of their events. */
export const seenIn = ({ events }) =>
  events
    .flatMap(({ attributes }) => attributes.filter(({ key }) => key === "seen"))
    .map(({ value }) => decodeSeen(value));

export const base64 = (text: string) => Buffer.from(text).toString("base64");
export const encoded = (...steps: Step[]) => base64(JSON.stringify(script(...steps)));

export const respond = (fields: object): Step => ["respond", JSON.stringify(fields).slice(1, -1)];
export const refuse = (error: string): Step => ["return", JSON.stringify({ error })];
export const onReply = (...steps: Step[]): Step => ["write", "reply", JSON.stringify(script(...steps))];
export const ask = (request: object): Step => ["query", JSON.stringify(request)];
export const askProbe = (contract_addr: string, ...steps: Step[]) =>
  ask({ wasm: { smart: { contract_addr, msg: encoded(...steps) } } });

export const submessage = (msg: object, reply_on = "never", more = {}) => ({ id: 1, msg, reply_on, ...more });
export const dispatch = (...messages: object[]) => respond({ messages });
export const call = (contract_addr: string, ...steps: Step[]) => ({
  wasm: { execute: { contract_addr, msg: encoded(...steps), funds: [] } },
});
export const pay = (to_address: string, ...amount: object[]) => ({ bank: { send: { to_address, amount } } });
export const coin = (amount: number | bigint | string, denom = "uusd") => ({ denom, amount: String(amount) });

/** A script inside a script doubles in size, so each level of a deep nest is stored under a key of its own. */
function nest(depth: number, descend: (step: Step) => Step): Step[] {
  const level = (index: number): Step => (index < depth ? descend(["run", `level ${index + 1}`]) : ["count"]);
  const stored = Array.from({ length: depth }, (_, i): Step => [
    "write",
    `level ${i + 1}`,
    JSON.stringify(script(level(i + 1))),
  ]);
  return [...stored, level(0)];
}

/** `count` calls, each made by the one before; the transaction's own call is the first. */
export const nestedCalls = (probe: string, count: number) =>
  nest(count - 1, (step) => dispatch(submessage(call(probe, step))));
export const nestedQueries = (probe: string, count: number) => nest(count, (step) => askProbe(probe, step));

/** Two probes of one code; the first holds 1,000 uusd and 1,000 uatom. */
export async function deployProbes(chain = new Chain()) {
  const owner = chain.address("owner");
  await chain.mint(owner, [coin(1_000_000, "uatom"), coin(1_000_000)]);
  const { codeId } = await chain.upload(owner, probeWasm());
  const create = async (funds) =>
    (await chain.instantiate(owner, codeId, "", "probe", "auto", { admin: owner, funds })).contractAddress;
  const probe = await create([coin(1_000, "uatom"), coin(1_000)]);
  const other = await create([]);
  const run = (...steps: Step[]) => chain.execute(owner, probe, script(...steps));
  const see = async (...steps: Step[]) => seenIn(await run(...steps))[0];
  return { chain, owner, codeId, probe, other, run, see };
}
