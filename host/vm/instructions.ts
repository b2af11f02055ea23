// A function's code as a list, with the real VM's prices, and with the calls of tiny functions replaced by their code.
// Contracts are optimised for size and make many such calls, each of which would move the gas to memory and back.
import { COST } from "./costs";
import { isAccounting, isMemoryAccess, OP, skipImmediates, TYPE } from "./operators";
import { type Chunk, unsigned, WasmReader } from "./wasm-binary";
import type { FunctionBody, WasmModule } from "./wasm-module";

export interface Instruction {
  readonly op: number;
  /** The index of a local or a function, the offset of an access, or an i32 constant without sign. */
  readonly immediate: number;
  readonly bytes: Chunk;
  readonly price: number;
  /** Whether the VM charges here for all that it has run since it last did. */
  readonly settles: boolean;
}

const MAX_INLINED_PARAMS = 4;
const MAX_INLINED_BYTES = 48;
/** A function may grow by this many times its size, which bounds the work of an upload. */
const MAX_GROWTH = 4;

const isAboutLocal = (op: number): boolean => op >= OP.localGet && op <= OP.localTee;

function decode(code: Uint8Array): Instruction[] {
  const instructions: Instruction[] = [];
  for (const reader = new WasmReader(code); !reader.done;) {
    const start = reader.position;
    const op = reader.byte();
    let immediate = 0;
    if (isMemoryAccess(op)) reader.skipInteger();
    if (isMemoryAccess(op) || isAboutLocal(op) || op === OP.call) immediate = reader.unsigned();
    else if (op === OP.i32Const) immediate = reader.address();
    else skipImmediates(reader, op);
    const bytes: number[] = [];
    for (let i = start; i < reader.position; i++) bytes.push(code[i]);
    const settles = isAccounting(op);
    instructions.push({ op, immediate, bytes, price: settles ? COST.branch : COST.operator, settles });
  }
  return instructions;
}

/** Stands for the call. As at the head of any function, the gas is checked after it. */
export const INLINED_CALL: Instruction = {
  op: OP.nop,
  immediate: 0,
  bytes: [],
  price: COST.branch,
  settles: true,
};
const INLINED_END: Instruction = { ...INLINED_CALL };

const onLocal = (op: number, local: number, price: number): Instruction => ({
  op,
  immediate: local,
  bytes: [op, ...unsigned(local)],
  price,
  settles: false,
});

/** The code of a function without branches, calls or locals of its own, if it is that and is short. */
function straightCode({ code, localCount, signature: { params } }: FunctionBody): Instruction[] | undefined {
  if (code.length > MAX_INLINED_BYTES || localCount > 0) return undefined;
  if (params.length > MAX_INLINED_PARAMS || params.some((type) => type !== TYPE.i32)) return undefined;
  const instructions = decode(code).slice(0, -1);
  return instructions.every(({ op }) => op > OP.callIndirect) ? instructions : undefined;
}

export class InstructionReader {
  private readonly inlinable: (Instruction[] | undefined)[];

  constructor(private readonly module: WasmModule) {
    this.inlinable = module.functions.map(straightCode);
  }

  /** The parameters of inlined functions go into new i32 locals, from `firstLocal` on. */
  read({ code }: FunctionBody, firstLocal: number): { code: Instruction[]; addedLocals: number } {
    const { functions, imports } = this.module;
    const instructions: Instruction[] = [];
    let addedLocals = 0;
    let bytesLeft = MAX_GROWTH * code.length;
    for (const instruction of decode(code)) {
      const callee = instruction.immediate - imports.length;
      const inlined = instruction.op === OP.call && callee >= 0 && this.inlinable[callee];
      if (!inlined || (bytesLeft -= functions[callee].code.length) < 0) {
        instructions.push(instruction);
        continue;
      }
      const paramCount = functions[callee].signature.params.length;
      addedLocals = Math.max(addedLocals, paramCount);
      instructions.push(INLINED_CALL);
      for (let i = paramCount - 1; i >= 0; i--) {
        instructions.push(onLocal(OP.localSet, firstLocal + i, 0));
      }
      for (const inner of inlined) {
        instructions.push(
          isAboutLocal(inner.op) ? onLocal(inner.op, firstLocal + inner.immediate, inner.price) : inner,
        );
      }
      instructions.push(INLINED_END);
    }
    return { code: instructions, addedLocals };
  }
}
