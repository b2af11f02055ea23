// The four commands of LuxGate's description. The command line and the RPC server both call these.
import { atOneHeight, type ChainReader, type TxResult } from "../../client/chain-client";
import { parseDecimal, powerOfTen, shortestDecimal } from "../../client/decimal";
import { type Account, BoardContract, type BoardOrder } from "../board-contract";
import { JsonNumber } from "../exact-json";
import { contractAddress, hash160 } from "./addresses";
import { LogBook } from "./log-book";
import type { MarketList } from "./market-list";

/** The accounts that the commands may spend from. */
export interface Wallet {
  readonly prefix: string;
  /** An address, from what a user wrote for it. */
  resolve(text: string): string;
  /** The account that pays deposits. */
  payer(): Account;
  /** Fails if the wallet cannot sign for the address. */
  account(address: string): Account;
}

export interface ListedOrder {
  readonly owner: string;
  readonly price: JsonNumber;
  readonly quantity: JsonNumber;
  readonly contact: string | undefined;
}

export interface Sent {
  readonly txid: string;
  readonly sender: string;
  readonly hash160: string;
  readonly refund_address?: string;
}

const BOARD_FRACTION_DIGITS = 18;

function bestFirst(orders: readonly BoardOrder[], side: BoardOrder["order_type"]): ListedOrder[] {
  const ranked = orders
    .filter(({ order_type }) => order_type === side)
    .map((order) => {
      const { digits, scale } = parseDecimal(order.price, "price");
      return {
        order,
        rank: digits * powerOfTen(BOARD_FRACTION_DIGITS - scale) * (side === "buy" ? -1n : 1n),
      };
    });
  ranked.sort((a, b) => (a.rank === b.rank ? a.order.sequence - b.order.sequence : a.rank < b.rank ? -1 : 1));
  // These go into JSON without quotes, so a node's text is never copied there unread.
  const number = (text: string): JsonNumber => new JsonNumber(shortestDecimal(text, "a listed number"));
  return ranked.map(({ order: { owner, price, quantity, contact } }) => ({
    owner,
    price: number(price),
    quantity: number(quantity),
    contact,
  }));
}

const sent = ({ transactionHash }: TxResult, sender: string): Sent => ({
  txid: transactionHash,
  sender,
  hash160: hash160(sender),
});

export class Markets {
  constructor(
    private readonly chain: ChainReader,
    private readonly list: MarketList,
    private readonly wallet: Wallet,
  ) {}

  async add(tradePair: string, addressText: string, deploymentBlock?: number): Promise<void> {
    const address = contractAddress(addressText, this.wallet.prefix);
    const market = await new BoardContract(this.chain, address).requirePair(tradePair);
    this.list.add({
      trade_pair: tradePair,
      address,
      deployment_block: deploymentBlock ?? market.deployment_block,
    });
  }

  async get(
    tradePair: string,
    source: "logs" | "state" = "logs",
  ): Promise<Record<"sell" | "buy", ListedOrder[]>> {
    const market = this.list.get(tradePair);
    const board = new BoardContract(atOneHeight(this.chain), market.address);
    const orders =
      source === "logs"
        ? await LogBook.read(board, market.deployment_block, this.list.bookPath(market))
        : [...(await board.side("sell")), ...(await board.side("buy"))];
    return { sell: bestFirst(orders, "sell"), buy: bestFirst(orders, "buy") };
  }

  async place(tradePair: string, order: Omit<BoardOrder, "sequence">): Promise<[Sent]> {
    const board = this.board(tradePair);
    const owner = this.wallet.resolve(order.owner);
    const quantity = shortestDecimal(order.quantity, "amount");
    const price = shortestDecimal(order.price, "price");
    const payer = this.wallet.payer();
    const result = await board.place(payer, { ...order, owner, quantity, price });
    return [{ ...sent(result, payer.address), refund_address: hash160(owner) }];
  }

  async take(tradePair: string, refundAddress: string): Promise<[Sent]> {
    const board = this.board(tradePair);
    const owner = this.wallet.account(this.wallet.resolve(refundAddress));
    return [sent(await board.take(owner), owner.address)];
  }

  private board(tradePair: string): BoardContract {
    return new BoardContract(this.chain, this.list.get(tradePair).address);
  }
}
