// Random contracts that use every kind of control flow, memory access and trap.
import fc from "fast-check";
import { contractWat } from "./wat";

const TYPES = ["i32", "i64", "f32", "f64"] as const;
type Type = (typeof TYPES)[number];

const CONSTANTS = {
  i32: ["0", "1", "2", "7", "-1", "65532", "65536", "0x80000000"],
  i64: ["0", "1", "-1", "0x8000000000000000", "12345678901"],
  f32: ["0", "-0", "1.5", "-3", "inf", "nan", "-nan:0x1234"],
  f64: ["0", "-0", "2.5", "-7", "1e300", "nan", "-nan:0x1234"],
};
const INTEGER_OPS = ["add", "sub", "mul", "xor", "shl", "rotr", "add", "or", "div_s", "rem_u"];
const FLOAT_OPS = ["add", "sub", "mul", "div", "min", "max"];
const CONVERSIONS: Record<Type, [string, Type][]> = {
  i32: [
    ["wrap_i64", "i64"],
    ["trunc_sat_f64_s", "f64"],
    ["reinterpret_f32", "f32"],
    ["extend8_s", "i32"],
    ["eqz", "i32"],
  ],
  i64: [
    ["extend_i32_s", "i32"],
    ["reinterpret_f64", "f64"],
    ["trunc_sat_f32_u", "f32"],
    ["popcnt", "i64"],
  ],
  f32: [
    ["convert_i32_s", "i32"],
    ["demote_f64", "f64"],
    ["sqrt", "f32"],
    ["nearest", "f32"],
  ],
  f64: [
    ["convert_i64_u", "i64"],
    ["promote_f32", "f32"],
    ["sqrt", "f64"],
    ["floor", "f64"],
  ],
};
const NARROW = { i32: ["", "8", "16"], i64: ["", "8", "16", "32"], f32: [""], f64: [""] };

/** Metering puts these in the place of their calls. */
const TINY_FUNCTIONS = `(func $less (param i32 i32) (result i32) (i32.sub (local.get 0) (local.get 1)))
  (func $swap (param i32 i32)
    (i32.store offset=4 (local.get 0) (i32.load offset=40 (local.get 0)))
    (i32.store (local.tee 0 (i32.add (local.get 0) (i32.const 40))) (local.get 1)))`;

class Program {
  private position = 0;
  constructor(private readonly choices: number[]) {}

  private pick<T>(options: readonly T[]): T {
    return options[(this.choices[this.position++] ?? 0) % options.length];
  }

  /** Mostly inside the 256 bytes that the program stores at its end; sometimes around a page's edge. */
  private address(depth: number): string {
    // Metering leaves out checks and marks for what lies near an address in a local.
    if (this.pick([0, 1])) {
      const pointer = this.pick([
        "(local.get $at)",
        "(local.get $at)",
        "(i32.const 8192)",
        "(i32.const 65500)",
      ]);
      const moved = this.pick([
        pointer,
        pointer,
        `(i32.add ${pointer} (i32.const ${this.pick([4, 24, -8])}))`,
      ]);
      return `offset=${this.pick([0, 0, 4, 8, 16, 32, 100, 250, 300])} ${moved}`;
    }
    const base = this.pick([8_192, 8_192, 8_192, 8_192, 8_192, 8_192, 8_192, 8_192, 65_480, 131_000]);
    return `offset=${base} (i32.and (i32.const 127) ${this.value("i32", depth)})`;
  }

  private value(type: Type, depth: number): string {
    const inner = (of: Type = type) => this.value(of, depth - 1);
    const leaves = [
      () => `(${type}.const ${this.pick(CONSTANTS[type])})`,
      () => `(local.get $${type})`,
      () => `(global.get $${type})`,
    ];
    if (depth <= 0) return this.pick(leaves)();
    return this.pick([
      ...leaves,
      () => `(${type}.${this.pick(type[0] === "i" ? INTEGER_OPS : FLOAT_OPS)} ${inner()} ${inner()})`,
      () => ((op, from) => `(${type}.${op} ${inner(from)})`)(...this.pick(CONVERSIONS[type])),
      () => `(${type}.load${this.pick(NARROW[type]).replace(/.+/, "$&_s")} ${this.address(depth - 1)})`,
      () => (type === "i32" ? `(call $less ${inner()} ${inner()})` : inner()),
      () => `(select ${inner()} ${inner()} ${inner("i32")})`,
      () => `(if (result ${type}) ${inner("i32")} (then ${inner()}) (else ${inner()}))`,
      () => `(block (result ${type}) (drop (br_if 0 ${inner()} ${inner("i32")})) ${inner()})`,
      () =>
        type === "i32"
          ? this.pick(["(memory.size)", `(memory.grow (i32.const ${this.pick([0, 1, 1, 600, -1])}))`])
          : inner(),
    ])();
  }

  /** `labels` counts the enclosing blocks and the function's own label; `callees` are the earlier functions. */
  private statements(depth: number, labels: number, callees: number): string {
    const type = () => this.pick(TYPES);
    const body = () => this.statements(depth - 1, labels + 1, callees);
    const label = () => this.pick([...Array(labels).keys()]);
    const test = () => this.value("i32", 2);
    const callee = () => this.pick([...Array(callees).keys()]);
    const simple = [
      () => "nop",
      () => `(local.set $at (i32.const ${this.pick([8_192, 8_200, 8_180, 8_000, 8_192, 65_200, 65_500])}))`,
      () => `(local.set $at (i32.add (local.get $at) (i32.const ${this.pick([8, -8, 2_048, 30_000])})))`,
      () => `(call $swap (local.get $at) ${this.value("i32", 1)})`,
      () => ((t) => `(${this.pick(["local", "global"])}.set $${t} ${this.value(t, 3)})`)(type()),
      () => ((t) => `(${t}.store${this.pick(NARROW[t])} ${this.address(1)} ${this.value(t, 3)})`)(type()),
      () => ((t) => `(${t}.store ${this.address(1)} ${this.value(t, 2)})`)(type()),
      () => `(br_if ${label()} ${test()})`,
      () => (callees ? `(call $f${callee()})` : "nop"),
      () => (callees ? `(call_indirect (i32.const ${callee()}))` : "nop"),
    ];
    const countDown = "(local.tee $turns (i32.add (local.get $turns) (i32.const 1)))";
    const nested = [
      () => `(block ${body()} ${this.pick(["", "(br 0)", "return", `(br_table 0 ${label()} ${test()})`])})`,
      () => `(if ${test()} (then ${body()}) ${this.pick([0, 1]) ? `(else ${body()})` : ""})`,
      () => `(loop ${body()} (br_if 0 (i32.lt_u ${countDown} (i32.const 5))))`,
    ];
    const kinds = depth > 0 ? [...simple, ...nested] : simple;
    return Array.from({ length: this.pick([1, 2, 3, 5]) }, () => this.pick(kinds)()).join("\n");
  }

  build(): Promise<Uint8Array> {
    const locals = TYPES.map((type) => `(local $${type} ${type})`).join(" ");
    const functions = [0, 1, 2].map((index) => {
      const padding = "(local i64)".repeat(this.pick([0, 24, 25, 60]));
      return `(func $f${index} ${locals} (local $turns i32) (local $at i32) ${padding}
        (local.set $at (i32.const 8192)) ${this.statements(3, 1, index)})`;
    });
    return contractWat({
      imports: '(import "env" "db_write" (func $write (param i32 i32)))',
      entry: `(func (export "execute") (param i32 i32 i32) (result i32)
        (call $f2) (call $f1) (call $f0) (call $write (i32.const 32) (i32.const 64)) (i32.const 32))`,
      extra: `${functions.join("\n")} ${TINY_FUNCTIONS} (table 3 3 funcref) (elem (i32.const 0) $f0 $f1 $f2)
        ${TYPES.map((type) => `(global $${type} (mut ${type}) (${type}.const 3))`).join(" ")}
        (data (i32.const 64) "\\00\\20\\00\\00\\00\\01\\00\\00\\00\\01\\00\\00") (data (i32.const 8200) "first")`,
    });
  }
}

export const programChoices = fc.array(fc.noBias(fc.nat(999)), { minLength: 1_500, maxLength: 1_500 });
export const buildProgram = (choices: number[]) => new Program(choices).build();
