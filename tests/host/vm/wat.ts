import wabt from "wabt";

const FEATURES = { simd: true, threads: true, exceptions: true, tail_call: true, multi_memory: true };
let tools: Awaited<ReturnType<typeof wabt>>;

export async function wat(text: string): Promise<Uint8Array> {
  tools ??= await wabt();
  const module = tools.parseWat("test.wat", `(module ${text})`, {
    ...FEATURES,
    memory64: true,
    extended_const: true,
  });
  try {
    return module.toBinary({}).buffer;
  } finally {
    module.destroy();
  }
}

/** The parts of the smallest contract. A test replaces one, or adds `extra`. */
const PARTS = {
  imports: "",
  memory: '(memory (export "memory") 1)',
  version: '(func (export "interface_version_8"))',
  // Every region is the same 4,096 bytes; the result is at address 32.
  allocate: `(func (export "allocate") (param i32) (result i32) (i32.const 16))
    (data (i32.const 16) "\\00\\10\\00\\00\\00\\10\\00\\00")
    (data (i32.const 32) "\\30\\00\\00\\00\\09\\00\\00\\00\\09\\00\\00\\00") (data (i32.const 48) "{\\"ok\\":{}}")`,
  deallocate: '(func (export "deallocate") (param i32))',
  entry: '(func (export "instantiate") (param i32 i32 i32) (result i32) (i32.const 32))',
  extra: "",
};

export const contractWat = (parts: Partial<typeof PARTS> = {}) =>
  wat(Object.values({ ...PARTS, ...parts }).join("\n"));

export function withCustomSection(wasm: Uint8Array, name: string, text: string): Uint8Array {
  const content = Buffer.concat([Buffer.of(name.length), Buffer.from(name + text)]);
  return Buffer.concat([wasm, Buffer.of(0, content.length), content]);
}

/** It can be migrated to, and has the six entry points that get a contract a port. */
export const ibcContract = () =>
  contractWat({
    extra: [
      "channel_open",
      "channel_connect",
      "channel_close",
      "packet_receive",
      "packet_ack",
      "packet_timeout",
    ]
      .map((name) => `ibc_${name}`)
      .concat("migrate")
      .map((name) => `(func (export "${name}") (param i32 i32) (result i32) (i32.const 32))`)
      .join(""),
  });
