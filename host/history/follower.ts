// Brings the index up to a chain's latest block.
import { setImmediate, setTimeout } from "node:timers/promises";
import { readSteps } from "../client/book-events";
import type { ChainReader, IndexedTx } from "../client/chain-client";
import { inPlainWords, neverLags, type Position, TxFeed } from "../client/tx-feed";
import { agreesWith, isSameChain, readTip, type Tip } from "./checks";
import type { Files } from "./files";
import { otherContractsIn } from "./other-contracts";
import { Recorder } from "./recorder";
import { type Head, KEY, type Mark, type Store } from "./store";

const BLOCKS_AT_ONCE = 8;
const LAG_PAUSE_MS = 200;
/** How many of the newest open orders are compared with the contract's: the first time, from then on, and for an export. */
const COMPARED_ORDERS = { first: 299, later: 29, all: 2 ** 30 };
/** Only a pruning node needs `seenAt`, which is not worth a write for each block. */
const NOTE_EVERY_BLOCKS = 100;

export class Follower {
  tip: Tip | undefined;
  isBehind = false;
  isStopped = false;
  private feed: TxFeed;
  /** The last search found nothing, not even the transaction that it began at. */
  private isUnproven = false;

  constructor(
    private readonly chain: ChainReader,
    private readonly contract: string,
    private readonly files: Files,
    public store: Store,
  ) {
    this.feed = this.newFeed();
  }

  /** Waits up to `waitMs` for a node's index to show all that its state does. */
  async catchUp(
    waitMs: number,
    {
      isThorough,
      onProgress,
    }: { isThorough: boolean; onProgress?: (height: number, tipHeight: number) => void },
  ): Promise<void> {
    const deadline = Date.now() + (neverLags(this.chain) ? 0 : waitMs);
    const usual = this.tip && !this.isBehind ? "later" : "first";
    const compared = COMPARED_ORDERS[isThorough && !neverLags(this.chain) ? "all" : usual];
    while (!this.isStopped) {
      // The head comes first, so that another process cannot have taken it past the tip.
      this.store.refresh();
      const { head } = this.store;
      const tip = await readTip(this.chain, this.contract, compared);
      if (!(await isSameChain(this.chain, this.feed, head, tip))) await this.changeFile();
      else if (await this.readTo(tip, head, onProgress)) {
        this.store.refresh();
        const hasMovedOn = this.store.head.last?.hash !== head.last?.hash;
        // Only another process can have read past this tip, and it has made the comparison there.
        const isPassed = hasMovedOn && this.store.head.last!.height > tip.height;
        const isWholeBook = tip.open !== undefined && tip.open.orders.length < tip.open.limit;
        const isBehind = !isPassed && ((this.isUnproven && !isWholeBook) || !agreesWith(this.store, tip));
        if (!isBehind || Date.now() >= deadline) return void ([this.tip, this.isBehind] = [tip, isBehind]);
        await setTimeout(LAG_PAUSE_MS);
      }
    }
  }

  private newFeed(): TxFeed {
    return new TxFeed(this.chain, `wasm._contract_address='${this.contract}'`);
  }

  /** To the file of the chain that now has this id, or to a new one. */
  private async changeFile(): Promise<void> {
    this.feed = this.newFeed();
    let found: Store | undefined;
    const numbers = this.files.numbers();
    for (const number of numbers) {
      const store = await this.files.open(number);
      const { head } = store;
      await store.close();
      const tip = await readTip(this.chain, this.contract, 0);
      if (!(await isSameChain(this.chain, this.feed, head, tip, "strictly"))) continue;
      found = await this.files.open(number);
      break;
    }
    const old = this.store;
    this.store = found ?? (await this.files.open((numbers[0] ?? 0) + 1));
    await old.close();
  }

  /** Spares a long chain the search of its blocks from before the contract. */
  private async firstHeight(): Promise<number> {
    const found = await this.chain
      .searchTx(`instantiate._contract_address='${this.contract}'`)
      .catch((error) => {
        throw inPlainWords(error);
      });
    return found[0]?.height ?? 1;
  }

  /** False if it broke off, as when another process wrote first. */
  private async readTo(
    tip: Tip,
    head: Head,
    onProgress?: (height: number, tip: number) => void,
  ): Promise<boolean> {
    const fromHeight = head.last || neverLags(this.chain) ? 1 : await this.firstHeight();
    let position: Position = { last: head.last, fromHeight, seenAt: head.seenAt };
    for await (const { txs, showsLast } of this.feed.read(position, tip.height)) {
      const canGoOn = position.last === undefined || position.last.height < tip.height;
      const isUnbroken = showsLast || (canGoOn && (await this.feed.hasPrunedOnlyOld(position)));
      this.isUnproven = !isUnbroken && txs.length === 0;
      if (txs.length > 0) {
        if (!(await this.record(txs, position, isUnbroken, tip))) return false;
        position = { last: txs.at(-1), fromHeight, seenAt: txs.at(-1)!.height };
        onProgress?.(position.seenAt, tip.height);
        // The embedded chain answers without a pause, which would hold up a server.
        await setImmediate();
        if (this.isStopped) return false;
      } else if (isUnbroken && position.last && tip.height >= position.seenAt + NOTE_EVERY_BLOCKS) {
        this.writeAfter(position, () => this.store.put(KEY.head, { ...this.store.head, seenAt: tip.height }));
      }
    }
    return true;
  }

  /** By height. A block that the node has pruned is left out. */
  private async blocksOf(txs: readonly IndexedTx[]): Promise<Map<number, { block: string; timeMs: number }>> {
    const heights = [...new Set(txs.map(({ height }) => height))];
    const blocks = new Map<number, { block: string; timeMs: number }>();
    const add = async (height: number): Promise<void> => {
      const header = await this.feed.header(height);
      if (header) blocks.set(height, { block: header.id, timeMs: Date.parse(header.time) });
    };
    for (let start = 0; start < heights.length; start += BLOCKS_AT_ONCE) {
      await Promise.all(heights.slice(start, start + BLOCKS_AT_ONCE).map(add));
    }
    return blocks;
  }

  private async record(
    txs: readonly IndexedTx[],
    from: Position,
    isUnbroken: boolean,
    tip: Tip,
  ): Promise<boolean> {
    const blocks = await this.blocksOf(txs);
    const markOf = ({ height, hash }: IndexedTx): Mark => ({ height, hash, ...blocks.get(height) });
    const read = txs.map((tx) => ({
      ...markOf(tx),
      events: tx.events,
      steps: readSteps(tx.events, this.contract),
    }));
    const lost = read.findLast(({ timeMs, steps }) => timeMs === undefined && steps.length > 0);
    const gapHeight = lost
      ? Math.max(lost.height + 1, this.feed.lowestHeight)
      : isUnbroken
        ? 0
        : txs[0].height;
    const gapTime = gapHeight > 0 && gapHeight <= tip.height && (await this.feed.header(gapHeight))?.time;
    return this.writeAfter(from, () => {
      const recorder = new Recorder(this.store);
      if (gapHeight > 0)
        recorder.markGap({ height: gapHeight, timeMs: gapTime ? Date.parse(gapTime) : tip.timeMs });
      for (const { height, hash, timeMs, events, steps } of read) {
        if (timeMs === undefined) continue;
        recorder.add(
          steps,
          { height, timeMs, transactionHash: hash },
          otherContractsIn(events, this.contract),
        );
      }
      const { head } = recorder;
      const firstDated = txs.find(({ height }) => blocks.has(height));
      head.first ??= firstDated && markOf(firstDated);
      head.last = markOf(txs.at(-1)!);
      head.seenAt = head.last.height;
      recorder.finish();
    });
  }

  /** Writes only if the file still ends where the reading began. */
  private writeAfter({ last }: Position, work: () => void): boolean {
    return this.store.write(() => {
      const stored = this.store.head.last;
      if (stored?.hash !== last?.hash || stored?.height !== last?.height) return false;
      work();
      return true;
    });
  }
}
