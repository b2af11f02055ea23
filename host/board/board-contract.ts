// Calls to an order board contract.
import type { ChainClient, ChainReader, Coin, TxResult } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { integer, object, optional, type Read, text, word } from "./shape";

export const orderType = word("sell", "buy");

export const boardOrder = object({
  owner: text,
  order_type: orderType,
  quantity: text,
  price: text,
  contact: optional(text),
  sequence: integer(1),
});

export type BoardOrder = Read<typeof boardOrder>;

export interface BoardMarket {
  readonly trade_pair: string;
  readonly deposit: Coin;
  readonly deployment_block: number;
  readonly deployment_time: string;
  readonly last_sequence: number;
  readonly last_event_block: number;
}

/** An address, and a client that signs for it. */
export interface Account {
  readonly chain: ChainClient;
  readonly address: string;
}

const CW2_NAME = "limitbook:order-board";
const PAGE_SIZE = 100;

const withoutNull = (order: BoardOrder): BoardOrder => ({ ...order, contact: order.contact ?? undefined });

export class BoardContract {
  constructor(
    readonly chain: ChainReader,
    readonly address: string,
  ) {}

  /** Refuses anything but a board for this pair: under another name, its prices would be misread. */
  async requirePair(tradePair: string): Promise<BoardMarket> {
    const { chain, address } = this;
    if (!(await unlessRefused(chain.getContract(address))))
      throw new Error(`no contract is deployed at ${address}`);
    const info = await chain.queryContractRaw(address, Buffer.from("contract_info"));
    if (!Buffer.from(info ?? []).includes(`"${CW2_NAME}"`))
      throw new Error(`${address} is not an order board`);
    const market = await this.market();
    if (market.trade_pair === tradePair) return market;
    throw new Error(`the board at ${address} lists ${market.trade_pair}, not ${tradePair}`);
  }

  async market(): Promise<BoardMarket> {
    return (await this.chain.queryContractSmart(this.address, { market: {} })) as BoardMarket;
  }

  async order(owner: string): Promise<BoardOrder | undefined> {
    const answer = await this.chain.queryContractSmart(this.address, { order: { owner } });
    const { order } = answer as { order: BoardOrder | null };
    return order ? withoutNull(order) : undefined;
  }

  /** From the contract's state, best price first. Give a chain held `atOneHeight`, or pages may disagree. */
  async side(order_type: BoardOrder["order_type"]): Promise<BoardOrder[]> {
    const orders: BoardOrder[] = [];
    let start_after: string | null = null;
    do {
      const query = { book: { order_type, start_after, limit: PAGE_SIZE } };
      const page = (await this.chain.queryContractSmart(this.address, query)) as {
        orders: BoardOrder[];
        next: string | null;
      };
      orders.push(...page.orders.map(withoutNull));
      start_after = page.next;
    } while (start_after);
    return orders;
  }

  async place(sender: Account, { owner, ...offer }: Omit<BoardOrder, "sequence">): Promise<TxResult> {
    const { deposit } = await this.market();
    return this.send(sender, { place: { ...offer, refund_address: owner } }, [deposit]);
  }

  take(owner: Account): Promise<TxResult> {
    return this.send(owner, { take: {} }, []);
  }

  private send({ chain, address }: Account, msg: object, funds: Coin[]): Promise<TxResult> {
    return chain.executeMultiple(address, [{ contractAddress: this.address, msg, funds }], "auto");
  }
}
