// One changing question to the server. Only an answer to the present question is ever published.
import { toWire } from "../../wire";

/** With neither, it is loading. After a failed refresh it has both, and the value is old. */
export interface Answer<Value> {
  readonly value?: Value;
  readonly error?: unknown;
}

export class Feed<Question, Value> {
  private asked:
    { question: Question; key: string; value?: Value; isBusy?: boolean; isDue?: boolean } | undefined;

  /** `pauseMs` lets someone finish typing before a new question is put. */
  constructor(
    private readonly load: (question: Question) => Promise<Value>,
    private readonly publish: (answer: Answer<Value>) => void,
    private readonly pauseMs = 0,
  ) {}

  /** Withdraws the answer to any other question at once. */
  ask(question: Question | undefined): void {
    const key = question === undefined ? undefined : toWire(question);
    if (key === this.asked?.key) return;
    this.asked = question === undefined ? undefined : { question, key: key! };
    this.publish({});
    void this.refresh(this.pauseMs);
  }

  /** Each answer replaces the last one whole. Requests never overlap, so none can overtake a newer one. */
  async refresh(pauseMs = 0): Promise<void> {
    const { asked } = this;
    if (!asked) return;
    asked.isDue = true;
    if (asked.isBusy) return;
    asked.isBusy = true;
    if (pauseMs > 0) await new Promise((resolve) => setTimeout(resolve, pauseMs));
    while (asked.isDue && asked === this.asked) {
      asked.isDue = false;
      const answer: Answer<Value> = await this.load(asked.question).then(
        (value) => ({ value: (asked.value = value) }),
        (error: unknown) => ({ value: asked.value, error }),
      );
      if (asked === this.asked) this.publish(answer);
    }
    asked.isBusy = false;
  }
}
