// Every refusal that is about the board. Those about JSON, addresses and attached funds are in cosmwasm/.
import { Address } from "../cosmwasm/address";
import { refuse } from "../cosmwasm/refusal";

export function zeroDeposit(): void {
  refuse("zero amount: deposit must be above 0");
}

export function refundToSender(sender: Address): void {
  refuse("invalid refund address: it must differ from the sender, " + sender.text);
}

export function orderExists(owner: Address): void {
  refuse("order exists: " + owner.text + " has an open order; take it first, or use another refund address");
}

export function orderNotFound(sender: Address): void {
  refuse("order not found: " + sender.text + " is not the refund address of an open order");
}
