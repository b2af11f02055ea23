// An instance's real memory has its full size from the start; pages that are never touched cost nothing. The
// contract's size is a number that metering checks on every access, so it can shrink again between calls.
// Behind the contract's part lies a map with one byte for each block, set to 1 when the block is written to.

export const PAGE_BYTES = 65_536;
export const MAX_MEMORY_PAGES = 512;
export const REAL_PAGES = MAX_MEMORY_PAGES + 1;
export const DIRTY_MAP = MAX_MEMORY_PAGES * PAGE_BYTES;
export const BLOCK_BITS = 11;
/** One mark stands for all stores that begin within this many bytes from the marked one. */
export const MARKED_SPAN = 256;

// Two counters lie behind the map. The host reads them here without a call into Wasm, which a global would take.

/** An i64: the VM gas left, negative once the contract's own code has run out. */
export const GAS_LEFT = DIRTY_MAP + PAGE_BYTES - 16;
/** An i32: the bytes of memory that the contract may use. */
export const MEMORY_BYTES = GAS_LEFT + 8;
