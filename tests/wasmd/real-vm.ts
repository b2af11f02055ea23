// Feeds each call to the real VM and to the host, and expects the same from both.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { readResponse } from "../../host/chain/wasm/response";
import * as wire from "../../host/chain/wasm/wire";
import { fromText, toBase64 } from "../../host/vm/bytes";
import { ContractCode, type EntryPoint } from "../../host/vm/contract-code";
import { VmError } from "../../host/vm/errors";
import { addresses, LoneContract } from "../host/vm/lone-contract";
import { ROOT } from "../support/wasm";

/** In these errors, only the cause's first words are the same: the rest names the real VM's own internals. */
const SAME_UP_TO =
  /(Error instantiating a Wasm module|Tried to access memory of region|Panic in FFI call).*/s;
const comparable = (error?: string) => error?.replace(SAME_UP_TO, "$1");

/** Go writes a result with other keys and spacing than the contract did, so both are read first. */
function readResult(entry: EntryPoint, json: string) {
  const { ok, error } = wire.parse(json);
  return error ? { error } : { ok: entry === "query" ? wire.base64(ok, "ok") : readResponse(ok) };
}

export interface CallOptions {
  sender?: string;
  funds?: readonly { denom: string; amount: string }[];
  height?: number;
  gasLimit?: number;
}

export class RealVm {
  readonly counts = { uploads: 0, refusedUploads: 0, calls: 0, outOfGas: 0, otherVmErrors: 0 };
  private readonly directory = mkdtempSync(join(tmpdir(), "limitbook-vm-"));
  private readonly driver = spawn(join(ROOT, "build/vmdriver"), [this.directory], { stdio: "pipe" });
  private readonly answers = createInterface(this.driver.stdout)[Symbol.asyncIterator]();
  private log = "";
  private stores = 0;

  constructor() {
    this.driver.stderr.on("data", (text) => (this.log = (this.log + text).slice(-2_000)));
  }

  /** Undefined if both refuse the module. */
  async upload(wasm: Uint8Array) {
    const real = await this.ask({ wasm: Buffer.from(wasm).toString("base64") });
    let code: ContractCode | undefined;
    let refusal: string | undefined;
    try {
      code = new ContractCode(wasm);
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
      refusal = error.message;
    }
    if (!refusal !== !real.error) throw new Error(`the host says ${refusal}; the real VM says ${real.error}`);
    this.counts.uploads++;
    if (!code) this.counts.refusedUploads++;
    return code && (() => this.newContract(code, real.checksum));
  }

  /** Gives a function that calls a new contract of this code. */
  async deploy(wasm: Uint8Array) {
    return (await this.upload(wasm))!();
  }

  async stop() {
    this.driver.stdin.end();
    await once(this.driver, "exit");
    rmSync(this.directory, { recursive: true });
    process.stderr.write(`compared with the real VM: ${JSON.stringify(this.counts)}\n`);
  }

  private newContract(code: ContractCode, checksum: string) {
    const store = String(this.stores++);
    const ours = new LoneContract(code);
    return async (entry: EntryPoint, message: unknown, options: CallOptions = {}) => {
      const {
        sender = addresses.ofName("sender"),
        funds = [],
        height = 12_345,
        gasLimit = 10_000_000,
      } = options;
      const msg = Buffer.isBuffer(message) ? message.toString("latin1") : fromText(JSON.stringify(message));
      const env = {
        block: { height, time: `${1_800_000_000 + height}000000000`, chain_id: "testing" },
        transaction: entry === "query" ? null : { index: 0, hash: toBase64("h".repeat(32)) },
        contract: { address: addresses.ofInstance(1, 1) },
      };
      const info = { sender, funds: funds.map(({ denom, amount }) => ({ denom, amount })) };
      const migrate = { sender, old_migrate_version: null };
      const real = await this.ask({
        checksum,
        store,
        entry,
        env,
        info,
        migrate,
        msg: toBase64(msg),
        gasLimit,
      });

      const args = { query: [msg], reply: [msg], migrate: [msg, wire.stringify(migrate)] }[entry];
      const own = ours.call(entry, [wire.stringify(env), ...(args ?? [wire.stringify(info), msg])], gasLimit);
      const result = own.result && readResult(entry, own.result);
      expect({
        result,
        error: comparable(own.error),
        vmGas: own.vmGas,
        gas: own.gas,
        writes: own.writes,
      }).toEqual({
        result: real.result && readResult(entry, fromText(JSON.stringify(real.result))),
        error:
          real.error === "Out of gas"
            ? "Error calling the VM: Ran out of gas during contract execution"
            : comparable(real.error),
        vmGas: real.vmGas,
        gas: real.gas,
        writes: real.writes,
      });
      this.counts.calls++;
      if (own.error)
        this.counts[/out of gas|insufficient gas/.test(own.error) ? "outOfGas" : "otherVmErrors"]++;
      return { ...own, ...result, vmError: own.error };
    };
  }

  private async ask(request: object) {
    this.driver.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await this.answers.next();
    if (done) throw new Error(`the VM driver ended: ${this.log}`);
    return JSON.parse(value);
  }
}
