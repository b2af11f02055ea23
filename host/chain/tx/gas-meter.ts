import { OutOfGas } from "../../vm/errors";

/** The highest limit whose VM gas a `number` still holds exactly. */
export const MAX_GAS_LIMIT = 50_000_000_000;

/** The SDK's meter, with its prices for storage. Sizes are those that wasmd's own keys and values have. */
export class GasMeter {
  used = 0;

  constructor(readonly limit: number) {}

  get left(): number {
    return Math.max(0, this.limit - this.used);
  }

  consume(gas: number, location: string): void {
    this.used += gas;
    if (this.used > this.limit) throw new OutOfGas(location);
  }

  read(keyBytes: number, valueBytes: number): void {
    if (this.takesAtOnce(1_000 + 3 * (keyBytes + valueBytes))) return;
    this.consume(1_000, "ReadFlat");
    this.consume(3 * keyBytes, "ReadPerByte");
    this.consume(3 * valueBytes, "ReadPerByte");
  }

  write(keyBytes: number, valueBytes: number): void {
    if (this.takesAtOnce(2_000 + 30 * (keyBytes + valueBytes))) return;
    this.consume(2_000, "WriteFlat");
    this.consume(30 * keyBytes, "WritePerByte");
    this.consume(30 * valueBytes, "WritePerByte");
  }

  has(): void {
    this.consume(1_000, "Has");
  }

  delete(): void {
    this.consume(1_000, "Delete");
  }

  /** Opening an iterator, or moving it on. Both pay for the entry at which it stands. */
  step(keyBytes: number, valueBytes: number): void {
    this.consume(3 * keyBytes, "ValuePerByte");
    this.consume(3 * valueBytes, "ValuePerByte");
    this.consume(30, "IterNextFlat");
  }

  /** The parts of a price matter only if the gas runs out in one of them. */
  private takesAtOnce(gas: number): boolean {
    if (this.used + gas > this.limit) return false;
    this.used += gas;
    return true;
  }
}
