// SHA-256, as FIPS 180-4 defines it. The VM offers no hash function.
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

const BLOCK_BYTES = 64;

/** The first 32 fraction bits of the square roots of the first 8 primes. */
const INITIAL_STATE = memory.data<u32>([
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
]);

/** The first 32 fraction bits of the cube roots of the first 64 primes. */
const ROUND_CONSTANTS = memory.data<u32>([
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
  0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
  0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
  0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
  0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
  0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
  0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
  0xc67178f2,
]);

const STATE = memory.data(8 * 4, 4);
const SCHEDULE = memory.data(64 * 4, 4);

function word(table: usize, index: i32): u32 {
  return load<u32>(table + 4 * index);
}

function addToState(index: i32, value: u32): void {
  store<u32>(STATE + 4 * index, word(STATE, index) + value);
}

function fillSchedule(block: usize): void {
  for (let i = 0; i < 16; i++) store<u32>(SCHEDULE + 4 * i, bswap(word(block, i)));
  for (let i = 16; i < 64; i++) {
    const far = word(SCHEDULE, i - 15);
    const near = word(SCHEDULE, i - 2);
    const mixed =
      (rotr(far, 7) ^ rotr(far, 18) ^ (far >> 3)) + (rotr(near, 17) ^ rotr(near, 19) ^ (near >> 10));
    store<u32>(SCHEDULE + 4 * i, word(SCHEDULE, i - 16) + word(SCHEDULE, i - 7) + mixed);
  }
}

function compress(block: usize): void {
  fillSchedule(block);
  let a = word(STATE, 0),
    b = word(STATE, 1),
    c = word(STATE, 2),
    d = word(STATE, 3);
  let e = word(STATE, 4),
    f = word(STATE, 5),
    g = word(STATE, 6),
    h = word(STATE, 7);
  for (let i = 0; i < 64; i++) {
    const choice = (e & f) ^ (~e & g);
    const majority = (a & b) ^ (a & c) ^ (b & c);
    const sum =
      h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + choice + word(ROUND_CONSTANTS, i) + word(SCHEDULE, i);
    h = g;
    g = f;
    f = e;
    e = d + sum;
    d = c;
    c = b;
    b = a;
    a = sum + (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + majority;
  }
  addToState(0, a);
  addToState(1, b);
  addToState(2, c);
  addToState(3, d);
  addToState(4, e);
  addToState(5, f);
  addToState(6, g);
  addToState(7, h);
}

/** The message, a 1 bit, zeros, and its length in bits: a whole number of blocks. */
function padded(message: Region): Region {
  const out = new ByteWriter(message.length + BLOCK_BYTES + 8).bytes(message).byte(0x80);
  for (let zeros = (BLOCK_BYTES - 9 - message.length) & (BLOCK_BYTES - 1); zeros > 0; zeros--) out.byte(0);
  store<u64>(out.extend(8), bswap(u64(message.length) * 8));
  return out.finish();
}

export function sha256(message: Region): Region {
  const blocks = padded(message);
  for (let i = 0; i < 8; i++) store<u32>(STATE + 4 * i, word(INITIAL_STATE, i));
  for (let start = 0; start < blocks.length; start += BLOCK_BYTES) compress(blocks.offset + start);
  const digest = new ByteWriter(32);
  for (let i = 0; i < 8; i++) store<u32>(digest.extend(4), bswap(word(STATE, i)));
  return digest.finish();
}
