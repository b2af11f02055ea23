// One contract on the VM alone, with no bank and no other contracts. It lets a test write every byte of a call.
import { Addresses } from "../../host/chain/bank/addresses";
import { ContractCode } from "../../host/vm";

export const BARE_ADDRESS = "wasm14hj2tavq8fpesdwxxcu44rty3hh90vhujrvcmstl4zr3txmfvw9s0phg4d";
export const BARE_ENV = {
  block: { height: 12345, time: "1800000000000000000", chain_id: "testing" },
  transaction: { index: 0 },
  contract: { address: BARE_ADDRESS },
};

/** A string or a Buffer goes as it is. */
const wire = (value) =>
  Buffer.from(typeof value === "string" || Buffer.isBuffer(value) ? value : JSON.stringify(value)).toString(
    "latin1",
  );

export class BareContract {
  storage = new Map();

  constructor(wasm) {
    this.code = new ContractCode(wasm);
  }

  /** Returns `{ ok }` or `{ error }` as the contract wrote it, and throws on a trap. An error undoes the writes. */
  call(entry, ...args) {
    const storage = new Map(this.storage);
    const host = {
      addresses: new Addresses("wasm"),
      gasUsed: () => 0,
      get: (key) => storage.get(key),
      set: (key, value) => storage.set(key, value),
      remove: (key) => storage.delete(key),
      scan(start, end, descending) {
        const keys = [...storage.keys()].filter((key) => key >= start && key < end).sort();
        const entries = keys.map((key) => ({ key, value: storage.get(key) }));
        return () => (descending ? entries.pop() : entries.shift());
      },
    };
    const { result, error } = this.code.call(entry, args.map(wire), host, 1e12);
    if (error) throw new Error(error);
    const answer = JSON.parse(
      new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(result, "latin1")),
    );
    if (answer.ok) this.storage = storage;
    return answer;
  }

  instantiate(sender, message) {
    return this.call("instantiate", BARE_ENV, { sender, funds: [] }, message);
  }

  execute(sender, funds, message) {
    return this.call("execute", BARE_ENV, { sender, funds }, message);
  }

  query(message) {
    const answer = this.call("query", BARE_ENV, message);
    return answer.ok ? { ok: JSON.parse(Buffer.from(answer.ok, "base64").toString()) } : answer;
  }
}
