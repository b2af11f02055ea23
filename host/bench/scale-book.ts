import { readFileSync } from "node:fs";
import type { Chain, Coin } from "../chain";
import { wasmFiles } from "../client/wasm-files";

const BATCH = 100;
const MAKERS = 50;
const OFFER = 1_000_000_000;
export const TRANSACTIONS_PER_CYCLE = 4;

const coin = (amount: number, denom: string): Coin => ({ denom, amount: String(amount) });
const info = (denom: string): object => ({ native_token: { denom } });
const asset = ({ denom, amount }: Coin): object => ({ info: info(denom), amount });

/** A book of sell orders at scattered prices, which can be grown and traded on at a steady size. */
export class ScaleBook {
  /** The ids of the resting orders, and the maker of each. */
  private readonly ids: number[] = [];
  private readonly owners: string[] = [];
  private lastId = 0;
  private seed = 1;

  private constructor(
    readonly chain: Chain,
    private readonly contract: string,
    private readonly makers: readonly string[],
  ) {}

  static async deploy(chain: Chain): Promise<ScaleBook> {
    const makers = Array.from({ length: MAKERS }, (_, i) => chain.address(`maker ${i}`));
    for (const maker of makers) await chain.mint(maker, [coin(1e18, "uatom"), coin(1e18, "uusd")]);
    const { codeId } = await chain.upload(makers[0], readFileSync(wasmFiles.limitOrder));
    return new ScaleBook(
      chain,
      (await chain.instantiate(makers[0], codeId, {}, "book")).contractAddress,
      makers,
    );
  }

  async growTo(orders: number): Promise<void> {
    while (this.ids.length < orders) {
      const maker = this.makers[this.random(MAKERS)];
      const operations = Array.from({ length: BATCH }, () => this.newOrder());
      await this.execute(maker, { batch: { operations } }, [coin(BATCH * OFFER, "uatom")]);
      for (let i = 0; i < BATCH; i++) {
        this.ids.push(++this.lastId);
        this.owners.push(maker);
      }
    }
  }

  /** Fills a little of a random order and of the best one, then cancels a random order and places another. */
  async cycle(): Promise<void> {
    const [taker] = this.makers;
    const payment = coin(100, "uusd");
    const fill = { execute_asset: asset(payment), order_id: this.ids[this.random(this.ids.length)] };
    await this.execute(taker, { execute_order: fill }, [payment]);
    const swap = { offer_asset: asset(payment), ask_asset_info: info("uatom"), min_receive: "1" };
    await this.execute(taker, { swap }, [payment]);
    const slot = this.random(this.ids.length);
    await this.execute(this.owners[slot], { cancel_order: { order_id: this.ids[slot] } }, []);
    await this.execute(this.owners[slot], this.newOrder(), [coin(OFFER, "uatom")]);
    this.ids[slot] = ++this.lastId;
  }

  private newOrder(): object {
    const ask = coin(10 * OFFER + this.random(OFFER), "uusd");
    return { submit_order: { offer_asset: asset(coin(OFFER, "uatom")), ask_asset: asset(ask) } };
  }

  private async execute(sender: string, msg: object, funds: Coin[]): Promise<void> {
    await this.chain.execute(sender, this.contract, msg, "auto", "", funds);
  }

  /** Lehmer's generator, so that every run has the same book. */
  private random(below: number): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed % below;
  }
}
