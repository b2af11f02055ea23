// Modules on both sides of each upload rule. The tests on the real VM use the same list.
import { contractWat, withCustomSection } from "./wat";

const extra = (text: string) => () => contractWat({ extra: text });
const memory = (text: string) => () => contractWat({ memory: text });
const imports = (text: string) => () => contractWat({ imports: text });
const version = (text: string) => () => contractWat({ version: text });
const code = (text: string) => extra(`(func ${text})`);
const i32s = (count: number) => " i32".repeat(count);
const migrateVersion = (text: string) => async () =>
  withCustomSection(await contractWat(), "cw_migrate_version", text);
const debugImport = '(import "env" "debug" (func (param i32)))';
const zeros = "(i32.const 0) (i32.const 0) (i32.const 0)";
const hundredParams = `(func (param${i32s(100)}))`;
const hundredLocals = `(func (local${i32s(100)}))`;

type Case = [name: string, build: () => Promise<Uint8Array>];

export const ACCEPTED: Case[] = [
  ["the smallest contract", extra("")],
  ["no instantiate", () => contractWat({ entry: "" })],
  ["floats", code("(drop (f64.sqrt (f64.const 2)))")],
  ["sign extension", code("(drop (i32.extend8_s (i32.const 1)))")],
  ["saturating conversion", code("(drop (i32.trunc_sat_f32_s (f32.const 1)))")],
  ["a block with parameters", code("(i32.const 1) (block (param i32) drop)")],
  ["a start function", extra("(func $start) (start $start)")],
  ["a memory that is not exported", memory("(memory 1)")],
  ["512 pages of memory", memory('(memory (export "memory") 512)')],
  ["a table of 2,500", extra("(table 1 2500 funcref)")],
  ["an exported mutable global", extra('(global (export "gasLeft") (mut i64) (i64.const 0))')],
  ["a local that refers to a function", code("(local funcref)")],
  ["100 imports", imports(debugImport.repeat(100))],
  ["an import of the wrong type", imports('(import "env" "debug" (func))')],
  [
    "a BLS import",
    imports('(import "env" "bls12_381_hash_to_g1" (func (param i32 i32 i32 i32) (result i32)))'),
  ],
  ["a capability of wasmd", extra('(func (export "requires_cosmwasm_2_2"))')],
  ["an empty capability", extra('(func (export "requires_"))')],
  ["20,000 functions", extra("(func)".repeat(19_996))],
  ["10,000 parameters", extra(`${hundredParams.repeat(99)} (func (param${i32s(95)}))`)],
  ["10,000 locals", extra(hundredLocals.repeat(100))],
  ["a migrate version", migrateVersion("18446744073709551615")],
];

export const REFUSED: [...Case, cause: RegExp][] = [
  ["a file that is not Wasm", async () => Buffer.from("#!/bin/sh\n"), /does not begin as a Wasm module/],
  ["a cut file", async () => (await contractWat()).slice(0, -3), /past the end/],
  ["ill-typed code", code("(i32.add)"), /i32.add/],
  ["memory.copy", code(`(memory.copy ${zeros})`), /bulk memory/],
  ["memory.fill", code(`(memory.fill ${zeros})`), /bulk memory/],
  ["a passive data segment", extra('(data "x")'), /passive data/],
  ["a passive element segment", extra("(func $f) (elem func $f)"), /passive/],
  ["SIMD", code("(drop (v128.const i64x2 0 0))"), /SIMD/],
  ["a SIMD local", code("(local v128)"), /SIMD/],
  ["an external reference", code("(param externref)"), /reference/],
  ["an atomic operator", code("(drop (i32.atomic.load (i32.const 0)))"), /threads/],
  ["a tail call", code("(return_call 0)"), /tail call/],
  ["an exception", extra("(tag $e) (func (throw $e))"), /section 13/],
  ["a reference operator", code("(drop (ref.null func))"), /reference type/],
  ["a typed select", code(`(drop (select (result i32) ${zeros}))`), /reference type/],
  ["table.size", extra("(table 1 1 funcref) (func (drop (table.size 0)))"), /table operators/],
  [
    "a computed constant",
    extra("(global i32 (i32.add (i32.const 1) (i32.const 2)))"),
    /more than one constant/,
  ],
  ["two memories", memory('(memory (export "memory") 1) (memory 1)'), /2 memories/],
  ["a 64-bit memory", memory('(memory (export "memory") i64 1)'), /64-bit/],
  ["a memory with a maximum", memory('(memory (export "memory") 1 2)'), /must not declare a maximum/],
  ["513 pages of memory", memory('(memory (export "memory") 513)'), /513 pages/],
  [
    "an imported memory",
    () => contractWat({ imports: '(import "env" "m" (memory 1))', memory: "" }),
    /not a function/,
  ],
  ["a table without a maximum", extra("(table 1 funcref)"), /must declare a maximum/],
  ["a table of 2,501", extra("(table 1 2501 funcref)"), /2501 table entries/],
  ["two tables", extra("(table 1 1 funcref) (table 1 1 funcref)"), /2 tables/],
  ["no version marker", version(""), /interface_version_8/],
  ["version 7", version('(func (export "interface_version_7"))'), /interface_version_7/],
  ["two version markers", extra('(func (export "interface_version_9"))'), /interface_version_9/],
  ["no allocate", () => contractWat({ allocate: "" }), /function allocate/],
  ["no deallocate", () => contractWat({ deallocate: "" }), /function deallocate/],
  ["an unknown import", imports('(import "env" "seed" (func))'), /env.seed/],
  ["an import of another module", imports('(import "wasi" "debug" (func))'), /wasi.debug/],
  ["101 imports", imports(debugImport.repeat(101)), /101 imports/],
  ["a capability that wasmd lacks", extra('(func (export "requires_cosmwasm_3_0"))'), /cosmwasm_3_0/],
  ["20,001 functions", extra("(func)".repeat(19_997)), /20001 functions/],
  ["101 parameters in a function", code(`(param${i32s(101)})`), /101 parameters/],
  ["10,001 parameters", extra(`${hundredParams.repeat(99)} (func (param${i32s(96)}))`), /10001 parameters/],
  ["two results", code("(result i32 i32) unreachable"), /2 results/],
  ["101 locals in a function", code(`(local${i32s(101)})`), /101 locals/],
  ["10,001 locals", extra(`${hundredLocals.repeat(100)} (func (local i32))`), /10001 locals/],
  ["a migrate version past 64 bits", migrateVersion("18446744073709551616"), /cw_migrate_version/],
  [
    "an empty module name",
    async () => withCustomSection(await contractWat(), "name", "\0\x01\0"),
    /name is empty/,
  ],
  ["a migrate version in words", migrateVersion("one"), /cw_migrate_version/],
];
