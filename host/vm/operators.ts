import { invalidModule } from "./errors";
import type { WasmReader } from "./wasm-binary";

export const TYPE = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, funcref: 0x70, none: 0x40 } as const;

export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  firstLoad: 0x28,
  i32Load: 0x28,
  i64Load: 0x29,
  i64Load32U: 0x35,
  firstStore: 0x36,
  i32Store: 0x36,
  i64Store: 0x37,
  i32Store8: 0x3a,
  lastStore: 0x3e,
  memorySize: 0x3f,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32GtU: 0x4b,
  i64LtS: 0x53,
  i64GtU: 0x56,
  f32Eq: 0x5b,
  f64Eq: 0x61,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32Shl: 0x74,
  i32ShrU: 0x76,
  i64Add: 0x7c,
  i64Sub: 0x7d,
  i64ExtendI32U: 0xad,
  lastNumeric: 0xc4,
  refNull: 0xd0,
  refFunc: 0xd2,
  extended: 0xfc,
} as const;

/** The operators at which the VM settles gas. */
export const isAccounting = (op: number): boolean =>
  (op >= OP.loop && op <= OP.else) || (op >= OP.end && op <= OP.callIndirect);

/** `unreachable`, and the integer divisions and conversions from floats that can trap. */
const TRAPPING = new Set([
  0x00, 0x6d, 0x6e, 0x6f, 0x70, 0x7f, 0x80, 0x81, 0x82, 0xa8, 0xa9, 0xaa, 0xab, 0xae, 0xaf, 0xb0, 0xb1,
]);

/** By a return, a call or a trap, other than that of a memory access. */
export const mayLeaveFunction = (op: number): boolean =>
  (op >= OP.return && op <= OP.callIndirect) || TRAPPING.has(op);

export const isMemoryAccess = (op: number): boolean => op >= OP.firstLoad && op <= OP.lastStore;

const ACCESS_BYTES = [4, 8, 4, 8, 1, 1, 2, 2, 1, 1, 2, 2, 4, 4, 4, 8, 4, 8, 1, 2, 1, 2, 4];
export const accessBytes = (op: number): number => ACCESS_BYTES[op - OP.firstLoad];

const { i32, i64, f32, f64 } = TYPE;
const STORED_TYPES = [i32, i64, f32, f64, i32, i32, i64, i64, i64];
export const storedType = (op: number): number => STORED_TYPES[op - OP.firstStore];

const UNARY_RANGES = [
  [0x45, 0x45],
  [0x50, 0x50],
  [0x67, 0x69],
  [0x79, 0x7b],
  [0x8b, 0x91],
  [0x99, 0x9f],
  [0xa7, OP.lastNumeric],
];

/** How many values a constant, `select` or a numeric operator takes to give one. Undefined for other operators. */
export function operandCount(op: number): number | undefined {
  if (op === OP.globalGet || (op >= OP.i32Const && op <= OP.f64Const)) return 0;
  if (op === OP.select) return 3;
  if (op < OP.i32Const || op > OP.lastNumeric) return undefined;
  return UNARY_RANGES.some(([first, last]) => op >= first && op <= last) ? 1 : 2;
}

/** The float type of an operator whose NaN bits depend on the processor. */
export function nanType(op: number): number | undefined {
  if (op >= 0x8d && op <= 0x97) return f32;
  return op >= 0x9b && op <= 0xa5 ? f64 : undefined;
}

export function checkValueType(type: number): number {
  if ((type >= f64 && type <= i32) || type === TYPE.funcref) return type;
  throw invalidModule(`the value type 0x${type.toString(16)} (SIMD or a reference) is not supported`);
}

function featureOf(op: number): string {
  if (op === 0xfd) return "SIMD";
  if (op === 0xfe) return "threads";
  if (op === 0x12 || op === 0x13) return "tail call";
  if ((op >= 0x06 && op <= 0x0a) || op === 0x18 || op === 0x19 || op === 0x1f) return "exception";
  return "reference type";
}

function skipBlockType(reader: WasmReader): void {
  const first = reader.byte();
  if (first > 127) reader.skipInteger();
  else if (first > TYPE.none) checkValueType(first);
}

/** Moves past the operator's immediates, and refuses an operator that chains do not run. */
export function skipImmediates(reader: WasmReader, op: number): void {
  if (op > OP.f64Const && op <= OP.lastNumeric) return;
  if ((op >= OP.localGet && op <= OP.globalSet) || (op >= OP.memorySize && op <= OP.i64Const)) {
    return reader.skipInteger();
  }
  if (isMemoryAccess(op) || op === OP.callIndirect) {
    reader.skipInteger();
    return reader.skipInteger();
  }
  if (op >= OP.block && op <= OP.if) return skipBlockType(reader);
  if (op === OP.br || op === OP.brIf || op === OP.call) return reader.skipInteger();
  if (op < OP.block || op === OP.else || op === OP.end || op === OP.return) return;
  if (op === OP.drop || op === OP.select) return;
  if (op === OP.brTable) for (let count = reader.unsigned(); count >= 0; count--) reader.skipInteger();
  else if (op === OP.f32Const) reader.take(4);
  else if (op === OP.f64Const) reader.take(8);
  else if (op !== OP.extended) {
    throw invalidModule(`the ${featureOf(op)} operator 0x${op.toString(16)} is not supported`);
  } else if (reader.unsigned() > 7) {
    throw invalidModule("bulk memory and table operators, such as memory.copy, are not supported");
  }
}
