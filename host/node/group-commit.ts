// Waiting for the disk takes longer than most transactions, so those that arrive together share one commit.
import type { Ledger } from "../chain/blocks/ledger";

/** Once a commit's work has taken this long, the rest waits for the next, so that other processes get to write. */
const MAX_GROUP_MS = 50;

interface Job {
  /** Does the work, and gives what tells its caller the outcome. */
  run(): () => void;
  reject(error: unknown): void;
}

export class GroupCommit {
  private readonly jobs: Job[] = [];
  private next: NodeJS.Immediate | undefined;

  constructor(
    private readonly ledger: Pick<Ledger, "group">,
    private readonly onCommit: () => void,
  ) {}

  /** Settles once the writes of `work` are on disk. If it throws, the others of its group do not suffer. */
  run<T>(work: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      const run = (): (() => void) => {
        try {
          const result = work();
          return () => resolve(result);
        } catch (error) {
          return () => reject(error);
        }
      };
      this.jobs.push({ run, reject });
      this.schedule();
    });
  }

  /** Commits all that waits, now. */
  flush(): void {
    while (this.jobs.length > 0) this.commit();
  }

  private schedule(): void {
    if (this.jobs.length > 0) this.next ??= setImmediate(() => this.commit());
  }

  private commit(): void {
    clearImmediate(this.next);
    this.next = undefined;
    const answers: (() => void)[] = [];
    try {
      this.ledger.group(() => {
        const end = performance.now() + MAX_GROUP_MS;
        do answers.push(this.jobs[answers.length].run());
        while (answers.length < this.jobs.length && performance.now() < end);
      });
    } catch (error) {
      for (const job of this.jobs.splice(0)) job.reject(error);
      return;
    }
    this.jobs.splice(0, answers.length);
    this.schedule();
    for (const answer of answers) answer();
    this.onCommit();
  }
}
