import { KEY } from "../store/keys";
import type { Store } from "../store/store";
import { BLOCK_MS } from "./history";

const GENESIS_MS = Date.UTC(2030, 0, 1);
/** Contracts get the time as 64 bits of nanoseconds, which wasmd reads as signed. */
const MAX_TIME_MS = Date.UTC(2262, 0, 1);

export interface Head {
  readonly height: number;
  readonly timeMs: number;
  /** How far ahead of the wall clock a chain on disk has been moved. */
  readonly travelledMs: number;
}

/** The height and time of a chain's latest block, and of the next. */
export class Timeline {
  /** Saves reading back what was just written. */
  private lastSaved: { head: Head; stored: string } | undefined;

  /** The clock counts milliseconds. Without one, time moves only with the blocks. */
  constructor(private readonly clock: (() => number) | undefined) {}

  first(): Head {
    return { height: 1, timeMs: this.clock?.() ?? GENESIS_MS, travelledMs: 0 };
  }

  latest(store: Store): Head {
    const stored = store.get(KEY.head)!;
    if (stored === this.lastSaved?.stored) return this.lastSaved.head;
    const [height, timeMs, travelledMs] = stored.split(",").map(Number);
    return { height, timeMs, travelledMs };
  }

  save(store: Store, head: Head): void {
    this.lastSaved = { head, stored: `${head.height},${head.timeMs},${head.travelledMs}` };
    store.set(KEY.head, this.lastSaved.stored);
  }

  nowMs({ timeMs, travelledMs }: Head): number {
    return this.clock ? Math.max(timeMs, this.clock() + travelledMs) : timeMs;
  }

  next(head: Head): Head {
    const timeMs = Math.max(this.nowMs(head), head.timeMs + (this.clock ? 1 : BLOCK_MS));
    return { height: head.height + 1, timeMs, travelledMs: head.travelledMs };
  }

  advanced(head: Head, blocks: number, milliseconds: number): Head {
    const timeMs = this.nowMs(head) + milliseconds;
    if (timeMs > MAX_TIME_MS)
      throw new RangeError(`${milliseconds / 1000} seconds on, the year would be past 2262`);
    return { height: head.height + blocks, timeMs, travelledMs: head.travelledMs + milliseconds };
  }
}
