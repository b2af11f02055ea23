// How far subscribers know the chain. A restored snapshot takes blocks back, and others may get their heights at once.
import type { Ledger } from "../../chain/blocks/ledger";

/** Of the blocks before the first subscription, and of those since. */
const REMEMBERED = { before: 1_000, since: 10_000 } as const;

export class ToldBlocks {
  /** Oldest first, with gaps where a long run was told by its end. */
  private marks: { readonly height: number; readonly mark: string | undefined }[] = [];

  constructor(private readonly ledger: Ledger) {}

  /** Counts every block up to the latest as told. */
  begin(): void {
    const { height } = this.ledger.latest();
    this.marks = [];
    this.add(Math.max(1, height - REMEMBERED.before), height);
  }

  /** Both heights are included. */
  add(from: number, to: number): void {
    this.ledger.read(({ height: latest }) => {
      for (let height = from; height <= to; height++)
        this.marks.push({ height, mark: this.markOf(height, latest) });
    });
    if (this.marks.length > 2 * REMEMBERED.since) this.marks = this.marks.slice(-REMEMBERED.since);
  }

  /** The last told block that the chain still has. */
  lastHeight(): number {
    const index = this.ledger.read(({ height: latest }) =>
      this.marks.findLastIndex(
        ({ height, mark }) => height <= latest && (this.markOf(height, latest) ?? mark) === mark,
      ),
    );
    if (index < 0) throw new Error("a restore took the chain back too far for its subscribers to follow");
    this.marks.length = index + 1;
    return this.marks[index].height;
  }

  /** What tells a block from another of its height. Undefined once it has been dropped. */
  private markOf(height: number, latest: number): string | undefined {
    const { history } = this.ledger;
    const timeMs = history.timeMs(height, latest);
    if (timeMs === undefined) return undefined;
    const [first] = history.records(height, height, latest);
    return `${timeMs},${first?.record.length}`;
  }
}
