// One contract on the host's VM with storage of its own and no chain around it.
import { Addresses } from "../../../host/chain/bank/addresses";
import { newContext } from "../../../host/chain/tx/context";
import { ContractStorage } from "../../../host/chain/wasm/contract-storage";
import { GasMeter } from "../../../host/chain/tx/gas-meter";
import { MemoryStore } from "../../../host/chain/store/memory-store";
import { toHex } from "../../../host/vm/bytes";
import type { ContractCode, EntryPoint } from "../../../host/vm/contract-code";
import { VM_GAS_PER_GAS } from "../../../host/vm/costs";

export const addresses = new Addresses("wasm");

export class LoneContract {
  private readonly store = new MemoryStore();
  constructor(private readonly code: ContractCode) {}

  /** Keeps the call's writes if it gave an `ok` result. Every chain query gets the same answer, for 1,234 gas. */
  call(entry: EntryPoint, args: string[], gasLimit: number) {
    const gas = new GasMeter(gasLimit);
    const storage = new ContractStorage(newContext({ store: this.store } as never, gas), 1);
    const restore = this.store.savepoint();
    const writes: string[][] = [];
    const host = {
      addresses,
      gasUsed: () => gas.used,
      get: storage.get.bind(storage),
      scan: storage.scan.bind(storage),
      set(key, value) {
        storage.set(key, value);
        writes.push([toHex(key), toHex(value)]);
      },
      remove(key) {
        storage.remove(key);
        writes.push([toHex(key)]);
      },
      query() {
        gas.consume(1_234, "query");
        return `{"ok":{"ok":"${btoa('{"fixed":true}')}"}}`;
      },
      debug() {},
    };
    const outcome = this.code.call(entry, args, host, gasLimit * VM_GAS_PER_GAS);
    if (!outcome.result?.startsWith('{"ok"')) restore();
    return { ...outcome, gas: gas.used, writes };
  }
}
