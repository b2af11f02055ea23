// An instance's real memory has its full size from the start; pages that are never touched cost nothing. The
// contract's size is a number that metering checks on every access, so it can shrink again between calls.
// Behind the contract's part lies a map with one byte for each block, set to 1 when the block is written to.

export const PAGE_BYTES = 65_536;
export const MAX_MEMORY_PAGES = 512;
export const REAL_PAGES = MAX_MEMORY_PAGES + 1;
export const DIRTY_MAP = MAX_MEMORY_PAGES * PAGE_BYTES;
export const BLOCK_BITS = 11;
