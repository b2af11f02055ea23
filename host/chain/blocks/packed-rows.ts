// Many small objects that live long keep the garbage collector busy. Here rows of numbers and texts become three
// objects, and a text that repeats the one at its place in an earlier row takes no room.

export interface PackedRows {
  readonly numbers: readonly number[];
  /** For each text that is no repeat, how many texts came before it, and its length. */
  readonly changes: readonly number[];
  readonly text: string;
}

export class RowWriter {
  rowCount = 0;
  textLength = 0;
  private readonly numbers: number[] = [];
  private readonly changes: number[] = [];
  private readonly changedTexts: string[] = [];
  private readonly lastTexts: string[] = [];
  private place = 0;
  private textCount = 0;

  startRow(): void {
    this.rowCount++;
    this.place = 0;
  }

  number(value: number): void {
    this.numbers.push(value);
  }

  text(text: string): void {
    const { lastTexts, place } = this;
    if (place === lastTexts.length || text !== lastTexts[place]) {
      lastTexts[place] = text;
      this.changes.push(this.textCount, text.length);
      this.changedTexts.push(text);
      this.textLength += text.length;
    }
    this.place++;
    this.textCount++;
  }

  /** The copies leave out the arrays' spare room. */
  pack(): PackedRows {
    return { numbers: this.numbers.slice(), changes: this.changes.slice(), text: this.changedTexts.join("") };
  }
}

/** Gives back what a `RowWriter` took, if it is called in the same order. Each row must hold a number. */
export class RowReader {
  private readonly lastTexts: string[] = [];
  private place = 0;
  private textCount = 0;
  private nextNumber = 0;
  private nextChange = 0;
  private textEnd = 0;

  constructor(private readonly packed: PackedRows) {}

  /** False after the last row. */
  startRow(): boolean {
    this.place = 0;
    return this.nextNumber < this.packed.numbers.length;
  }

  number(): number {
    return this.packed.numbers[this.nextNumber++];
  }

  text(): string {
    const { changes, text } = this.packed;
    if (changes[this.nextChange] === this.textCount++) {
      this.lastTexts[this.place] = text.slice(this.textEnd, (this.textEnd += changes[this.nextChange + 1]));
      this.nextChange += 2;
    }
    return this.lastTexts[this.place++];
  }
}
