// A party's record in memory, and what it tells its user.
import type { Notebook } from "./leg";
import type { RecordStore, SwapRecord } from "./record";
import { isBitcoinSide, type Side } from "./sides";
import { canonical, type Role, ROLES } from "./terms";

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

  /**
   * A file's choices for bitcoin, stored before anything is sent by them. Else a recovery from the record would replace
   * the waiting spend by one to the old address, or be held by the old cap.
   */
  keepChoicesOf(sides: Partial<Record<Role, Side>>): void {
    for (const payer of ROLES) {
      const { settings } = this.current;
      const [stored, given] = [settings?.[payer], sides[payer]];
      if (!stored || !given || !isBitcoinSide(stored) || !isBitcoinSide(given)) continue;
      if (stored.bitcoin !== given.bitcoin) continue;
      const { payout_address, max_fee_rate } = given;
      const side = { ...stored, payout_address, max_fee_rate };
      if (canonical(side) !== canonical(stored)) this.save({ settings: { ...settings!, [payer]: side } });
    }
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
