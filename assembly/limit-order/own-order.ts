import { AssetInfo } from "../cosmwasm/asset";
import { Json } from "../cosmwasm/json-value";
import { Region } from "../cosmwasm/region";
import { Call } from "./call";
import { idNamed, idNamedByAnyHook } from "./client-id";
import * as errors from "./errors";
import { readClientId } from "./fields";
import { Order } from "./order";

/** How a cancel or an update points at one of its sender's orders: by id, or by client id. */
export class OwnOrder {
  private readonly id: u64;
  private readonly name: Region | null;
  /** With a name: what the order must offer. */
  private readonly offer: AssetInfo | null;

  constructor(body: Json) {
    const name = readClientId(body);
    const offer = body.optional("offer_asset_info");
    if (name ? body.optional("order_id") : offer)
      body.reject("takes either order_id, or client_id with an optional offer_asset_info");
    this.id = name ? 0 : body.field("order_id").integer();
    this.name = name;
    this.offer = offer ? AssetInfo.read(offer) : null;
  }

  /** Refuses the call unless the order is open and the sender may act on it. */
  find(call: Call): Order | null {
    const name = this.name;
    const order = name ? this.findNamed(call, name) : call.orders.find(this.id);
    if (!order) {
      if (name) errors.clientIdNotFound(name, this.offer);
      else errors.orderNotFound(this.id);
    } else if (!order.owner.equals(call.sender)) errors.unauthorized(order.id, call.sender);
    else call.payment.requireAuthorityOver(order.book.offer);
    return order;
  }

  // No order has the id 0, which the look-ups give for none.
  private findNamed(call: Call, name: Region): Order | null {
    const offer = this.offer ? this.offer : call.payment.witness;
    const direct = call.orders.find(idNamed(call.sender, name, null));
    if (direct && (!offer || offer.equals(direct.book.offer))) return direct;
    return call.orders.find(offer ? idNamed(call.sender, name, offer) : idNamedByAnyHook(call.sender, name));
  }
}
