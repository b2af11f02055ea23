import { type Guard, planAccesses } from "./access-plan";
import { COST } from "./costs";
import { INLINED_CALL, type Instruction, type InstructionReader } from "./instructions";
import { BLOCK_BITS, DIRTY_MAP, GAS_LEFT, MEMORY_BYTES } from "./memory-layout";
import { isMemoryAccess, mayLeaveFunction, nanType, OP, storedType, TYPE } from "./operators";
import { join, signed, unsigned, vector } from "./wasm-binary";
import type { FunctionBody } from "./wasm-module";

/** What metering a function needs to know of its module. */
export interface Surroundings {
  readonly instructions: InstructionReader;
  readonly initialBytes: number;
  /** The index of the function that stands in for `memory.grow`. */
  readonly grow: number;
}

/** The address of a counter, and the immediates of an access to it. */
const ZERO = [OP.i32Const, 0];
const AT_GAS_LEFT = [0, ...unsigned(GAS_LEFT)];
export const AT_MEMORY_BYTES = [0, ...unsigned(MEMORY_BYTES)];
export const MEMORY_PAGES = [...ZERO, OP.i32Load, ...AT_MEMORY_BYTES, OP.i32Const, 16, OP.i32ShrU];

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
  /** The gas left. It goes back to memory wherever control may leave the function. */
  private readonly gas: number[];
  /** Blocks of the original code that are open. */
  private depth = 0;

  constructor(
    private readonly body: FunctionBody,
    private readonly surroundings: Surroundings,
  ) {
    this.firstScratch = body.signature.params.length + body.localCount;
    this.address = unsigned(this.firstScratch + SCRATCH_TYPES.length);
    this.gas = unsigned(this.firstScratch + SCRATCH_TYPES.length + 1);
  }

  rewrite(): Uint8Array {
    const { out, body } = this;
    const firstInlined = this.firstScratch + SCRATCH_TYPES.length + 2;
    const { code, addedLocals } = this.surroundings.instructions.read(body, firstInlined);
    this.reloadGas();
    out.push(OP.block, TYPE.none, OP.block, TYPE.none, OP.block, body.signature.results[0] ?? TYPE.none);
    this.checkGas();
    this.rewriteOperators(code);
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
      [addedLocals, TYPE.i32],
    ];
    return join([vector(locals), out]);
  }

  private rewriteOperators(code: readonly Instruction[]): void {
    const { body, out } = this;
    const guards = planAccesses(code, this.surroundings.initialBytes).values();
    let cost = Math.max(0, body.localCount - COST.freeLocals) * COST.operator;
    if (cost > 0 && !code[0].settles) {
      this.charge(cost);
      cost = 0;
    }
    for (const instruction of code) {
      const { op, bytes, price, settles } = instruction;
      cost += price;
      if (settles) {
        this.charge(cost);
        cost = 0;
      }

      if (isMemoryAccess(op)) this.guardAccess(op, guards.next().value!);
      if (mayLeaveFunction(op)) this.storeGas();
      if (op === OP.memoryGrow) out.push(OP.call, ...unsigned(this.surroundings.grow));
      else if (op === OP.memorySize) out.push(...MEMORY_PAGES);
      else for (const byte of bytes) out.push(byte);

      if (op >= OP.block && op <= OP.if) this.depth++;
      else if (op === OP.end) this.depth--;
      else if (op === OP.call || op === OP.callIndirect) this.reloadGas();
      else this.canonicalizeNan(nanType(op));
      if (op === OP.loop || instruction === INLINED_CALL) this.checkGas();
    }
  }

  private scratch(type: number): number[] {
    return unsigned(this.firstScratch + SCRATCH_TYPES.indexOf(type));
  }

  private reloadGas(): void {
    this.out.push(...ZERO, OP.i64Load, ...AT_GAS_LEFT, OP.localSet, ...this.gas);
  }

  private storeGas(): void {
    this.out.push(...ZERO, OP.localGet, ...this.gas, OP.i64Store, ...AT_GAS_LEFT);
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

  private guardAccess(op: number, { end, mark }: Guard): void {
    if (end === undefined && mark === undefined) return;
    const { out, address } = this;
    const value = op >= OP.firstStore ? this.scratch(storedType(op)) : undefined;
    if (value) out.push(OP.localSet, ...value);
    out.push(OP.localTee, ...address);
    if (end !== undefined) {
      // In 64 bits, so that the sum cannot wrap around.
      out.push(OP.localGet, ...address, OP.i64ExtendI32U, OP.i64Const, ...signed(end), OP.i64Add);
      out.push(...ZERO, OP.i64Load32U, ...AT_MEMORY_BYTES, OP.i64GtU, OP.brIf, ...unsigned(this.depth + 1));
    }
    if (mark !== undefined) {
      out.push(OP.localGet, ...address, OP.i32Const, ...signed(mark), OP.i32Add);
      out.push(OP.i32Const, BLOCK_BITS, OP.i32ShrU, OP.i32Const, 1, OP.i32Store8, 0, ...unsigned(DIRTY_MAP));
    }
    if (value) out.push(OP.localGet, ...value);
  }

  private canonicalizeNan(type: number | undefined): void {
    if (type === undefined) return;
    const value = this.scratch(type);
    const [nan, equals] = type === TYPE.f32 ? [CANONICAL_NAN_32, OP.f32Eq] : [CANONICAL_NAN_64, OP.f64Eq];
    this.out.push(OP.localTee, ...value, ...nan);
    this.out.push(OP.localGet, ...value, OP.localGet, ...value, equals, OP.select);
  }
}

export function meterFunction(body: FunctionBody, surroundings: Surroundings): Uint8Array {
  return new FunctionMeter(body, surroundings).rewrite();
}
