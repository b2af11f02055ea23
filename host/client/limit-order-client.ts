import * as is from "./argument-rules";
import { checkCall } from "./argument-rules";
import { type Asset, type AssetInfo, assetJson, assetName, balanceOf, sameAsset } from "./asset";
import { withAmount, writtenAmount } from "./asset";
import { fundBatches } from "./batch-funding";
import type { ChainClient, ExecuteInstruction, Fee } from "./chain-client";
import { unlessRefused } from "./errors";
import { FirstReleaseClient, withHeldRefunds } from "./first-release/client";
import { newFeatureIn } from "./first-release/features";
import * as messages from "./limit-order-messages";
import { LimitOrderReader } from "./limit-order-reader";
import type {
  BatchReceipt,
  CancelAllOptions,
  DeployOptions,
  MarketOrder,
  NewOrder,
} from "./limit-order-types";
import type { Operation, OrderChanges, OrderName, PlaceReceipt, PricedOrder } from "./limit-order-types";
import type { Receipt, TakerReceipt, UpdateReceipt } from "./limit-order-types";
import { costOf, termsOf } from "./order-cost";
import { OwnOrders } from "./own-orders";
import { packagedCode } from "./packaged-code";
import { Outcome, unitsOf } from "./receipts";
import { plainPricedOrder } from "./spread-orders";

const MAX_OPERATIONS = 100;

/** One account's calls to a limit order contract, on the embedded chain or through CosmJS. */
export class LimitOrderClient extends LimitOrderReader {
  constructor(
    private readonly chain: ChainClient,
    address: string,
    readonly sender: string,
    private readonly options: { readonly fee?: Fee } = {},
  ) {
    const parameters = { chain: is.chain, address: is.text, sender: is.text, options: is.clientOptions };
    checkCall("LimitOrderClient", arguments, parameters);
    super(chain, address);
  }

  static async deploy(
    chain: ChainClient,
    sender: string,
    options: DeployOptions = {},
  ): Promise<LimitOrderClient> {
    checkCall("deploy", arguments, { chain: is.chain, sender: is.text, options: is.deployOptions });
    const { admin, label = "limitbook", minOrderSizes = [], fee = "auto" } = options;
    const msg = minOrderSizes.length > 0 ? { min_order_sizes: minOrderSizes.map(assetJson) } : {};
    const codeId = options.codeId ?? (await chain.upload(sender, await packagedCode(), fee)).codeId;
    const { contractAddress } = await chain.instantiate(sender, codeId, msg, label, fee, { admin });
    return new LimitOrderClient(chain, contractAddress, sender, { fee });
  }

  /** The same contract, for another account. */
  withSender(sender: string): LimitOrderClient {
    checkCall("withSender", arguments, { sender: is.text });
    return new LimitOrderClient(this.chain, this.address, sender, this.options);
  }

  /** Buys or sells a quantity at a price or better. */
  async placeOrder(order: PricedOrder): Promise<PlaceReceipt> {
    checkCall("placeOrder", arguments, { order: is.pricedOrder });
    order = plainPricedOrder(order);
    if (await this.isFirstRelease()) return this.firstRelease().placeOrder(order);
    const [{ funds }] = await this.fund([{ place: order }], this.ownOrders());
    const [cost, ample] = [costOf(termsOf(order)), funds[0]?.amount ?? 0n];
    // Headroom that no fill uses would only come back, and a transfer costs gas. The call itself names any refusal.
    const quote =
      ample > cost ? await unlessRefused(this.simulateOrder({ ...order, sender: this.sender })) : undefined;
    const units = quote?.fillCount === 0 ? cost : ample;
    return (await this.send(messages.placeOrder(this.address, order, units))).placed(order);
  }

  /** Mirror's form of an order. `orderId` is undefined if nothing of it rests. */
  async submitOrder(order: NewOrder): Promise<TakerReceipt & { orderId: number | undefined }> {
    checkCall("submitOrder", arguments, { order: is.newOrder });
    order = await this.ownOrders().plainSubmit(order);
    await this.requireCurrentCode(newFeatureIn(order, "clientId", "selfTrade", "useBalance"));
    const outcome = await this.send(messages.submitOrder(this.address, order));
    return { ...outcome.taken(), orderId: outcome.orderId };
  }

  /** Fills one order by its id, in part or whole. Work `minReceive` out from the terms that you decided on. */
  async executeOrder(
    orderId: number,
    payment: Asset,
    options: { minReceive?: bigint; useBalance?: boolean } = {},
  ): Promise<Receipt & { spent: bigint; received: bigint }> {
    checkCall("executeOrder", arguments, {
      orderId: is.count,
      payment: is.asset,
      options: is.executeOptions,
    });
    options = await this.ownOrders().plain(options, [], ["useBalance"]);
    await this.requireCurrentCode(newFeatureIn(options, "useBalance"));
    const { receipt, report } = await this.send(
      messages.executeOrder(this.address, orderId, payment, options.minReceive, options.useBalance),
    );
    return {
      ...receipt,
      spent: unitsOf(report.bidder_receive),
      received: unitsOf(report.executor_receive),
    };
  }

  async swap(order: MarketOrder): Promise<TakerReceipt> {
    checkCall("swap", arguments, { order: is.marketOrder });
    order = await this.ownOrders().plain(order, ["offer"], ["expires", "useBalance"]);
    await this.refuseTokenAs(order.to);
    await this.requireCurrentCode(
      newFeatureIn(order, "maxPrice", "minPrice", "expires", "selfTrade", "useBalance"),
    );
    return (await this.send(messages.swap(this.address, order))).taken();
  }

  /** Sends any top-up that the new terms need. */
  async updateOrder(changes: OrderName & OrderChanges): Promise<UpdateReceipt> {
    checkCall("updateOrder", arguments, { update: is.update });
    const own = this.ownOrders();
    const update = await own.plainUpdate(changes);
    if (await this.isFirstRelease()) return this.firstRelease().updateOrder(update);
    const [{ funds }] = await this.fund([{ update }], own);
    return (await this.send(messages.updateOrder(this.address, update, funds[0]))).updated();
  }

  async cancelOrder(order: number | OrderName): Promise<Receipt & { orderId: number; refund: bigint }> {
    checkCall("cancelOrder", arguments, { order: is.orderName });
    const name = await this.ownOrders().plainCancel(order);
    await this.requireCurrentCode(newFeatureIn(name, "clientId"));
    const outcome = await this.send(messages.cancelOrder(this.address, name));
    const refund = outcome.delivered(outcome.report.bidder_refund);
    return { ...outcome.receipt, orderId: outcome.orderId!, refund };
  }

  /** Cancels the sender's orders in as many transactions as that takes. */
  async cancelAll(options: CancelAllOptions = {}): Promise<{ orderIds: number[]; receipts: Receipt[] }> {
    checkCall("cancelAll", arguments, { options: is.cancelAllOptions });
    await this.requireCurrentCode(newFeatureIn(options, "pair"));
    const orderIds: number[] = [];
    const receipts: Receipt[] = [];
    let next: number | undefined;
    do {
      const outcome = await this.send(messages.cancelAll(this.address, options, next)).catch((error) => {
        if (orderIds.length > 0) error.message += `; ${orderIds.length} orders were cancelled before that`;
        throw error;
      });
      orderIds.push(...outcome.ids("wasm-cancel_order"));
      receipts.push(options.holdRefunds ? withHeldRefunds(outcome, this) : outcome.receipt);
      next = outcome.report.more === "true" ? Number(outcome.report.next) : undefined;
    } while (next !== undefined);
    return { orderIds, receipts };
  }

  /**
   * Runs the operations in order, all or none but for the optional ones. By default it sends what they lock, less
   * what they release; give `funds` to count on what they buy as well.
   */
  async batch(
    operations: readonly Operation[],
    options: { funds?: readonly Asset[]; useBalance?: boolean } = {},
  ): Promise<BatchReceipt> {
    checkCall("batch", arguments, { operations: is.operations, options: is.batchOptions });
    if (operations.length > MAX_OPERATIONS) {
      throw new Error(`a batch has at most ${MAX_OPERATIONS} operations, not ${operations.length}`);
    }
    const { funds, useBalance } = options;
    if (useBalance && operations.flatMap(Object.values).some((fields) => fields?.useBalance === false)) {
      throw new Error("a batch with `useBalance` cannot hold an operation with `useBalance: false`");
    }
    const own = this.ownOrders();
    const plain = await own.plainOperations(operations);
    const run = async (list: readonly Operation[], orders = this.ownOrders()): Promise<BatchReceipt> => {
      const batches =
        funds || useBalance
          ? [{ operations: list, funds: funds ?? [], useBalance }]
          : await this.fund(list, orders);
      return (await this.send(...batches.map((batch) => messages.batch(this.address, batch)))).batched(
        batches,
      );
    };
    return (await this.isFirstRelease()) ? this.firstRelease().batch(plain, options, run) : run(plain, own);
  }

  async matchOrders(
    a: AssetInfo,
    b: AssetInfo,
    options: { maxFills?: number; minSurplus?: readonly Asset[] } = {},
  ): Promise<Receipt & { surplus: Asset[] }> {
    checkCall("matchOrders", arguments, { a: is.assetInfo, b: is.assetInfo, options: is.matchOptions });
    await this.requireCurrentCode(options.minSurplus?.length ? "minSurplus" : undefined);
    const { receipt, report } = await this.send(
      messages.matchOrders(this.address, [a, b], options.maxFills, options.minSurplus),
    );
    const [ofA, ofB] = String(report.surplus).split(",").map(unitsOf);
    return { ...receipt, surplus: [withAmount(a, ofA), withAmount(b, ofB)] };
  }

  async refundExpired(orderIds: readonly number[]): Promise<Receipt> {
    checkCall("refundExpired", arguments, { orderIds: is.listOf(is.count) });
    return (await this.send(messages.refundExpired(this.address, orderIds))).receipt;
  }

  /** Adds coins and tokens to the sender's balance, in one transaction. */
  async deposit(assets: Asset | readonly Asset[]): Promise<Receipt> {
    checkCall("deposit", arguments, { assets: is.assets });
    const list = [assets].flat();
    const empty = list.find(({ amount }) => amount === 0n);
    if (empty || list.length === 0) {
      throw new Error(
        `nothing to deposit: ${empty ? `the amount of ${assetName(empty)} is 0` : "the list is empty"}`,
      );
    }
    await this.requireCurrentCode("deposit");
    return (await this.send(...messages.deposit(this.address, list))).receipt;
  }

  /** Pays out `amount` of the sender's balance. Without it, `asset`'s own amount if it has one, or else all. */
  async withdraw(
    asset: AssetInfo,
    options: { amount?: bigint; to?: string } = {},
  ): Promise<Receipt & { received: bigint }> {
    const hasAmount = options?.amount === undefined && "amount" in Object(asset);
    checkCall("withdraw", arguments, {
      asset: hasAmount ? is.asset : is.assetInfo,
      options: is.withdrawOptions,
    });
    const { amount = (asset as Partial<Asset>).amount, to } = options;
    if ((writtenAmount(asset) ?? amount) !== amount) {
      throw new TypeError("withdraw: asset.amount and options.amount differ; give only one of them");
    }
    if (await this.isFirstRelease()) return this.firstRelease().withdraw(asset, amount, to);
    await this.refuseTokenAs(to);
    const { receipt, report } = await this.send(messages.withdraw(this.address, asset, { amount, to }));
    return { ...receipt, received: unitsOf(report.asset) };
  }

  /** Pays out all of the sender's balance of an asset. */
  async claim(asset: AssetInfo, options: { to?: string } = {}): Promise<Receipt & { received: bigint }> {
    checkCall("claim", arguments, { asset: is.assetInfo, options: is.claimOptions });
    // Released programs name a kind by any asset, so an amount is refused only where the claim would exceed it.
    const amount = writtenAmount(asset);
    const balance = amount
      ? (await this.balances(this.sender)).find((held) => sameAsset(held, asset))
      : undefined;
    if (balance && balance.amount > amount!) {
      throw new TypeError(
        `claim: asset.amount is ${amount}, but a claim pays all ${balance.amount}; leave \`amount\` out, or use \`withdraw\``,
      );
    }
    await this.refuseTokenAs(options.to);
    const { receipt, report } = await this.send(messages.claim(this.address, asset, options.to));
    return { ...receipt, received: unitsOf(report.asset) };
  }

  /** A token's contract has no way to pay out what it is sent. */
  private async refuseTokenAs(to: string | undefined): Promise<void> {
    const info = to && (await unlessRefused(this.chain.queryContractSmart(to, { token_info: {} })));
    if ("total_supply" in Object(info)) {
      throw new Error(`invalid recipient: ${to} is a token's contract, where the funds would be lost`);
    }
  }

  private ownOrders(): OwnOrders {
    return new OwnOrders(this, this.sender);
  }

  private firstRelease(): FirstReleaseClient {
    return new FirstReleaseClient(this, this.chain, (...instructions) => this.send(...instructions));
  }

  private fund(operations: readonly Operation[], own: OwnOrders): Promise<messages.FundedBatch[]> {
    return fundBatches(operations, own, async (info) => {
      const { fee } = this.options;
      const feeCoins = fee && typeof fee === "object" ? fee.amount : [];
      const feeUnits = feeCoins.find(({ denom }) => "denom" in info && denom === info.denom)?.amount ?? 0;
      return (await balanceOf(this.chain, this.sender, info)) - BigInt(feeUnits);
    });
  }

  private async send(...instructions: ExecuteInstruction[]): Promise<Outcome> {
    const result = await this.chain.executeMultiple(this.sender, instructions, this.options.fee ?? "auto");
    return new Outcome(result, this.address, this.sender);
  }
}
