// A party's record in memory, and what it tells its user.
import type { Notebook } from "./leg";
import type { RecordStore, SwapRecord } from "./record";
import type { Role } from "./terms";

export interface Voice {
  log(text: string): void;
  /** Funds are at risk unless the user acts. */
  alert(text: string): void;
}

export class Journal {
  private lastLogged = "";

  constructor(
    private current: SwapRecord,
    private readonly store: Pick<RecordStore, "save">,
    readonly voice: Voice,
  ) {}

  get record(): SwapRecord {
    return this.current;
  }

  /** Nothing changes unless it is on disk. */
  save(changes: Partial<SwapRecord>, news?: string): void {
    const record = { ...this.current, ...changes };
    this.store.save(record);
    this.current = record;
    if (news) this.log(news);
  }

  /** Says nothing twice in a row. */
  log(text: string): void {
    if (text !== this.lastLogged) this.voice.log(text);
    this.lastLogged = text;
  }

  notebookOf(payer: Role): Notebook {
    return {
      read: () => this.current.notes?.[payer],
      write: (notes) => {
        const { maker, taker } = this.current.notes ?? {};
        this.save({ notes: { maker, taker, [payer]: notes } });
      },
    };
  }
}
