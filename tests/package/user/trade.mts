import { Chain, LimitOrderClient, type Order } from "limitbook";
import { LimitOrderReader } from "limitbook/client";

// @ts-expect-error -- without its types the package would accept anything
export const notAnAmount: Order["offerLeft"] = 100;

const chain = new Chain();
await chain.mint(chain.address("maker"), [{ denom: "uatom", amount: "100" }]);
const book = await LimitOrderClient.deploy(chain, chain.address("maker"));
await book.submitOrder({ offer: { denom: "uatom", amount: 100n }, ask: { denom: "uusd", amount: 900n } });
const order: Order = await new LimitOrderReader(chain, book.address).order(1);
console.log(`order ${order.id} has ${order.offerLeft} left`);
