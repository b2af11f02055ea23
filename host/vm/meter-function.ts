import { COST } from "./costs";
import { BLOCK_BITS, DIRTY_MAP } from "./memory-layout";
import {
  accessBytes,
  isAccounting,
  isMemoryAccess,
  mayLeaveFunction,
  nanType,
  OP,
  skipImmediates,
} from "./operators";
import { storedType, TYPE } from "./operators";
import { join, signed, unsigned, vector, WasmReader } from "./wasm-binary";
import type { FunctionBody } from "./wasm-module";

/** Encoded indexes of what metering adds to a module. */
export interface Additions {
  /** Global: VM gas left, negative once a check has failed. */
  readonly gas: number[];
  /** Global: bytes of memory that the contract may use. */
  readonly memoryBytes: number[];
  /** Function that stands in for `memory.grow`. */
  readonly grow: number[];
}

const SCRATCH_TYPES: number[] = [TYPE.i32, TYPE.i64, TYPE.f32, TYPE.f64];
const CANONICAL_NAN_32 = [OP.f32Const, 0, 0, 0xc0, 0x7f];
const CANONICAL_NAN_64 = [OP.f64Const, 0, 0, 0, 0, 0, 0, 0xf8, 0x7f];

/**
 * Rewrites one function. Its body goes inside three blocks: the innermost takes the place of the function's
 * own label, leaving the middle one traps on a bad address, and leaving the outer one traps for lack of gas.
 *
 * The real VM checks the gas at every branch. Here the gas is only subtracted there, in a local, and checked at
 * the head of each loop and function. That cannot be told apart: once negative it stays so, and the host looks
 * at it before it serves an import or reports a trap or a result.
 */
class FunctionMeter {
  private readonly out: number[] = [];
  private readonly firstScratch: number;
  private readonly address: number[];
  /** The gas left. It goes back to the global wherever control may leave the function. */
  private readonly gas: number[];
  /** Blocks of the original code that are open. */
  private depth = 0;

  constructor(
    private readonly body: FunctionBody,
    private readonly added: Additions,
  ) {
    this.firstScratch = body.signature.params.length + body.localCount;
    this.address = unsigned(this.firstScratch + SCRATCH_TYPES.length);
    this.gas = unsigned(this.firstScratch + SCRATCH_TYPES.length + 1);
  }

  rewrite(): Uint8Array {
    const { out, body } = this;
    this.reloadGas();
    out.push(OP.block, TYPE.none, OP.block, TYPE.none, OP.block, body.signature.results[0] ?? TYPE.none);
    this.checkGas();
    this.rewriteOperators();
    this.storeGas();
    out.push(OP.return, OP.end);
    this.storeGas();
    out.push(OP.i32Const, ...signed(-1), OP.firstLoad, 0, 0, OP.drop);
    out.push(OP.end);
    this.storeGas();
    out.push(OP.unreachable, OP.end);
    const locals = [
      ...body.localGroups.map(({ count, type }) => [...unsigned(count), type]),
      ...[...SCRATCH_TYPES, TYPE.i32, TYPE.i64].map((type) => [1, type]),
    ];
    return join([vector(locals), out]);
  }

  private rewriteOperators(): void {
    const { code, localCount } = this.body;
    const reader = new WasmReader(code);
    let cost = Math.max(0, localCount - COST.freeLocals) * COST.operator;
    if (cost > 0 && !isAccounting(code[0])) {
      this.charge(cost);
      cost = 0;
    }
    while (!reader.done) {
      const start = reader.position;
      const op = reader.byte();
      if (isAccounting(op)) {
        this.charge(cost + COST.branch);
        cost = 0;
      } else cost += COST.operator;

      if (isMemoryAccess(op)) {
        reader.skipInteger();
        this.guardAccess(op, reader.unsigned());
      } else skipImmediates(reader, op);

      if (mayLeaveFunction(op)) this.storeGas();
      if (op === OP.memoryGrow) this.out.push(OP.call, ...this.added.grow);
      else if (op === OP.memorySize) this.out.push(...memoryPages(this.added));
      else for (let i = start; i < reader.position; i++) this.out.push(code[i]);

      if (op >= OP.block && op <= OP.if) this.depth++;
      else if (op === OP.end) this.depth--;
      else if (op === OP.call || op === OP.callIndirect) this.reloadGas();
      else this.canonicalizeNan(nanType(op));
      if (op === OP.loop) this.checkGas();
    }
  }

  private scratch(type: number): number[] {
    return unsigned(this.firstScratch + SCRATCH_TYPES.indexOf(type));
  }

  private reloadGas(): void {
    this.out.push(OP.globalGet, ...this.added.gas, OP.localSet, ...this.gas);
  }

  private storeGas(): void {
    this.out.push(OP.localGet, ...this.gas, OP.globalSet, ...this.added.gas);
  }

  private charge(cost: number): void {
    this.out.push(
      OP.localGet,
      ...this.gas,
      OP.i64Const,
      ...signed(cost),
      OP.i64Sub,
      OP.localSet,
      ...this.gas,
    );
  }

  private checkGas(): void {
    this.out.push(OP.localGet, ...this.gas, OP.i64Const, 0, OP.i64LtS, OP.brIf, ...unsigned(this.depth + 2));
  }

  private guardAccess(op: number, offset: number): void {
    const { out, address, added } = this;
    const value = op >= OP.firstStore ? this.scratch(storedType(op)) : undefined;
    if (value) out.push(OP.localSet, ...value);
    // In 64 bits, so that the sum cannot wrap around.
    out.push(OP.localTee, ...address, OP.localGet, ...address, OP.i64ExtendI32U);
    out.push(OP.i64Const, ...signed(Math.min(offset, 2 ** 30) + accessBytes(op)), OP.i64Add);
    out.push(
      OP.globalGet,
      ...added.memoryBytes,
      OP.i64ExtendI32U,
      OP.i64GtU,
      OP.brIf,
      ...unsigned(this.depth + 1),
    );
    if (!value) return;
    out.push(
      OP.localGet,
      ...address,
      OP.i32Const,
      ...signed(offset),
      OP.i32Add,
      OP.i32Const,
      BLOCK_BITS,
      OP.i32ShrU,
    );
    out.push(OP.i32Const, 1, OP.i32Store8, 0, ...unsigned(DIRTY_MAP), OP.localGet, ...value);
  }

  private canonicalizeNan(type: number | undefined): void {
    if (type === undefined) return;
    const value = this.scratch(type);
    const [nan, equals] = type === TYPE.f32 ? [CANONICAL_NAN_32, OP.f32Eq] : [CANONICAL_NAN_64, OP.f64Eq];
    this.out.push(OP.localTee, ...value, ...nan);
    this.out.push(OP.localGet, ...value, OP.localGet, ...value, equals, OP.select);
  }
}

export function memoryPages(added: Additions): number[] {
  return [OP.globalGet, ...added.memoryBytes, OP.i32Const, 16, OP.i32ShrU];
}

export function meterFunction(body: FunctionBody, added: Additions): Uint8Array {
  return new FunctionMeter(body, added).rewrite();
}
