import { readFile } from "node:fs/promises";
import { type Asset, type AssetInfo, assetInfoJson, assetJson, readAssetText, withAmount } from "./asset";
import { fundBatches } from "./batch-funding";
import type { ChainClient, ExecuteInstruction, Fee } from "./chain-client";
import { type Attributes, contractEvents } from "./events";
import * as messages from "./limit-order-messages";
import { LimitOrderReader, readFills } from "./limit-order-reader";
import type {
  MarketOrder,
  NewOrder,
  Operation,
  OrderUpdate,
  Receipt,
  TakerReceipt,
} from "./limit-order-types";
import { wasmFiles } from "./wasm-files";

export interface DeployOptions {
  /** Who may replace the code, and so take every order's funds. By default nobody. */
  readonly admin?: string;
  readonly label?: string;
  readonly minOrderSizes?: readonly Asset[];
  /** Code that is on the chain already. By default this package's contract is uploaded. */
  readonly codeId?: number;
  readonly fee?: Fee;
}

const CANCELS_PER_CALL = 100;
const MAX_OPERATIONS = 100;

const unitsOf = (text: string | undefined): bigint => (text ? readAssetText(text).amount : 0n);

function takerReceipt(receipt: Receipt, report: Attributes): TakerReceipt {
  return {
    ...receipt,
    spent: unitsOf(report.spent),
    received: unitsOf(report.received),
    refund: unitsOf(report.refund),
    maxFillsReached: report.max_fills_reached === "true",
  };
}

/** One account's calls to a limit order contract, on the embedded chain or through CosmJS. */
export class LimitOrderClient extends LimitOrderReader {
  constructor(
    private readonly chain: ChainClient,
    address: string,
    readonly sender: string,
    private readonly options: { readonly fee?: Fee } = {},
  ) {
    super(chain, address);
  }

  static async deploy(
    chain: ChainClient,
    sender: string,
    options: DeployOptions = {},
  ): Promise<LimitOrderClient> {
    const { admin, label = "limitbook", minOrderSizes = [], fee = "auto" } = options;
    const msg = minOrderSizes.length > 0 ? { min_order_sizes: minOrderSizes.map(assetJson) } : {};
    const codeId =
      options.codeId ?? (await chain.upload(sender, await readFile(wasmFiles.limitOrder), fee)).codeId;
    const { contractAddress } = await chain.instantiate(sender, codeId, msg, label, fee, { admin });
    return new LimitOrderClient(chain, contractAddress, sender, { fee });
  }

  /** The same contract, for another account. */
  withSender(sender: string): LimitOrderClient {
    return new LimitOrderClient(this.chain, this.address, sender, this.options);
  }

  /** `orderId` is undefined if nothing of the order rests. */
  async submitOrder(order: NewOrder): Promise<TakerReceipt & { orderId: number | undefined }> {
    const [receipt, report] = await this.send(messages.submitOrder(this.address, order));
    return {
      ...takerReceipt(receipt, report),
      orderId: report.order_id ? Number(report.order_id) : undefined,
    };
  }

  /** Fills one order by its id, in part or whole. */
  async executeOrder(
    orderId: number,
    payment: Asset,
    { minReceive }: { minReceive?: bigint } = {},
  ): Promise<Receipt & { received: bigint }> {
    const [receipt, report] = await this.send(
      messages.executeOrder(this.address, orderId, payment, minReceive),
    );
    return { ...receipt, received: unitsOf(report.executor_receive) };
  }

  async swap(order: MarketOrder): Promise<TakerReceipt> {
    return takerReceipt(...(await this.send(messages.swap(this.address, order))));
  }

  /** Sends the top-up that a larger offer needs. */
  async updateOrder(update: OrderUpdate): Promise<Receipt> {
    const [{ funds }] = await fundBatches([{ update }], (id) => this.order(id));
    return (await this.send(messages.updateOrder(this.address, update, funds[0])))[0];
  }

  async cancelOrder(orderId: number): Promise<Receipt & { refund: bigint }> {
    const [receipt, report] = await this.call({ cancel_order: { order_id: orderId } });
    return { ...receipt, refund: unitsOf(report.bidder_refund) };
  }

  /**
   * Cancels every order of the sender, or those that offer `offer`, in as many transactions as that takes.
   * With `holdRefunds` nothing is sent and no token is called: the refunds become claims.
   */
  async cancelAll({ offer, holdRefunds }: { offer?: AssetInfo; holdRefunds?: boolean } = {}): Promise<{
    orderIds: number[];
    receipts: Receipt[];
  }> {
    const fields = {
      limit: CANCELS_PER_CALL,
      offer_asset_info: offer && assetInfoJson(offer),
      hold_refunds: holdRefunds,
    };
    const receipts: Receipt[] = [];
    let next: number | undefined;
    do {
      const [receipt, report] = await this.call({ cancel_all: { ...fields, start_after: next } });
      receipts.push(receipt);
      next = report.more === "true" ? Number(report.next) : undefined;
    } while (next !== undefined);
    return { orderIds: receipts.flatMap((receipt) => this.idsIn(receipt, "wasm-cancel_order")), receipts };
  }

  /**
   * Runs the operations in order, all or none. By default it sends what they lock, less what they release;
   * give `funds` to count on what they buy as well. `orderIds` are those of the new orders that rest.
   */
  async batch(
    operations: readonly Operation[],
    { funds }: { funds?: readonly Asset[] } = {},
  ): Promise<Receipt & { orderIds: number[] }> {
    if (operations.length > MAX_OPERATIONS) {
      throw new Error(`a batch has at most ${MAX_OPERATIONS} operations, not ${operations.length}`);
    }
    const batches = funds ? [{ operations, funds }] : await fundBatches(operations, (id) => this.order(id));
    const [receipt] = await this.send(...batches.map((batch) => messages.batch(this.address, batch)));
    return { ...receipt, orderIds: this.idsIn(receipt, "wasm-submit_order") };
  }

  async matchOrders(
    a: AssetInfo,
    b: AssetInfo,
    { maxFills }: { maxFills?: number } = {},
  ): Promise<Receipt & { surplus: Asset[] }> {
    const [receipt, report] = await this.send(messages.matchOrders(this.address, [a, b], maxFills));
    const [ofA, ofB] = String(report.surplus).split(",").map(unitsOf);
    return { ...receipt, surplus: [withAmount(a, ofA), withAmount(b, ofB)] };
  }

  async refundExpired(orderIds: readonly number[]): Promise<Receipt> {
    return (await this.call({ refund_expired: { order_ids: orderIds } }))[0];
  }

  async claim(asset: AssetInfo, { to }: { to?: string } = {}): Promise<Receipt & { received: bigint }> {
    const [receipt, report] = await this.call({ claim: { asset_info: assetInfoJson(asset), to } });
    return { ...receipt, received: unitsOf(report.asset) };
  }

  private idsIn({ events }: Receipt, type: string): number[] {
    return contractEvents(events, this.address, type).flatMap(({ order_id }) =>
      order_id ? [Number(order_id)] : [],
    );
  }

  private call(msg: object): Promise<[Receipt, Attributes]> {
    return this.send({ contractAddress: this.address, msg });
  }

  private async send(...instructions: ExecuteInstruction[]): Promise<[Receipt, Attributes]> {
    const result = await this.chain.executeMultiple(this.sender, instructions, this.options.fee ?? "auto");
    const [report] = contractEvents(result.events, this.address, "wasm");
    if (!report) throw new Error(`${this.address} did not answer as a limit order contract does`);
    return [{ ...result, fills: readFills(result.events, this.address) }, report];
  }
}
