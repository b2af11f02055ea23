// The model's operations as the contract's messages.

export const text = (amount) => (amount === undefined ? undefined : String(amount));

const matching = ({ maxFills, selfTrade }) => ({ max_fills: maxFills, self_trade: selfTrade });

const orderOptions = (order) => ({
  execution: order.execution,
  expires: order.expires,
  client_id: order.clientId,
  use_balance: order.useBalance,
  ...matching(order),
});

export function messageOf(market, operation) {
  const { kind, id, offerAsset, askAsset, expires, useBalance: use_balance, optional } = operation;
  const info = (name) => name && market.info(name);
  const asset = (amount, name) => ({ info: market.info(name), amount: String(amount) });
  /** A hook leaves out what the tokens stand in for. */
  const brought = (amount, name) => (operation.hookOf ? undefined : asset(amount, name));
  const to = operation.to && market.address(operation.to);
  const min_receive = text(operation.minReceive);
  const target = operation.clientId
    ? { client_id: operation.clientId, offer_asset_info: info(operation.pin) }
    : { order_id: id };

  switch (kind) {
    case "place": {
      const { side, quantity, price } = operation;
      const [base, quote] = (side === "sell" ? [offerAsset, askAsset] : [askAsset, offerAsset]).map(info);
      return {
        place_order: {
          side,
          base,
          quote,
          quantity: text(quantity),
          price,
          ...orderOptions(operation),
          optional,
        },
      };
    }
    case "submit": {
      const assets = {
        offer_asset: brought(operation.offer, offerAsset),
        ask_asset: asset(operation.ask, askAsset),
      };
      return { submit_order: { ...assets, ...orderOptions(operation), optional } };
    }
    case "swap": {
      const assets = { offer_asset: brought(operation.offer, offerAsset), ask_asset_info: info(askAsset) };
      const guards = { min_receive, max_price: operation.maxPrice, min_price: operation.minPrice, expires };
      return { swap: { ...assets, ...guards, ...matching(operation), to, use_balance } };
    }
    case "execute": {
      const execute_asset = brought(operation.amount, operation.asset);
      return { execute_order: { execute_asset, order_id: id, min_receive, use_balance } };
    }
    case "update": {
      const { price, quantity, base, offer, ask, expectedLeft, execution } = operation;
      const totals = { offer_amount: text(offer), ask_amount: text(ask) };
      const terms = { price, quantity: text(quantity), base: info(base), expected_left: text(expectedLeft) };
      const rest = { expires, execution, ...matching(operation), use_balance, optional };
      return { update_order: { ...target, ...totals, ...terms, ...rest } };
    }
    case "cancel":
      return { cancel_order: { ...target, optional } };
    case "cancelAll": {
      const filters = { offer_asset_info: info(operation.asset), asset_infos: operation.pair?.map(info) };
      const page = { limit: operation.limit, start_after: operation.startAfter };
      return { cancel_all: { ...filters, ...page, hold_refunds: operation.hold } };
    }
    case "match": {
      const min_surplus =
        operation.minSurplus === undefined ? undefined : [asset(operation.minSurplus, askAsset)];
      return {
        match_orders: {
          asset_infos: [offerAsset, askAsset].map(info),
          max_fills: operation.maxFills,
          min_surplus,
        },
      };
    }
    case "refundExpired":
      return { refund_expired: { order_ids: operation.ids } };
    case "deposit":
      return { deposit: {} };
    case "withdraw":
      return { [operation.name]: { asset_info: info(operation.asset), amount: text(operation.amount), to } };
    default:
      return {
        batch: { operations: operation.operations.map((inner) => messageOf(market, inner)), use_balance },
      };
  }
}

/** The query that simulates an operation, and the answer that a plan of the model stands for. */
export function simulationOf(market, operation) {
  const [body] = Object.values(messageOf(market, { ...operation, hookOf: undefined }));
  const sender = market.address(operation.sender);
  const amounts = ({ spent, received }) => ({ spent: text(spent), received: text(received) });
  const fillCount = ({ steps }) => steps.filter(({ paid }) => paid > 0n).length;
  const progress = (plan) => ({ fills: fillCount(plan), max_fills_reached: plan.stop === "max_fills" });
  switch (operation.kind) {
    case "place":
      return [
        { simulate_order: { ...body, sender } },
        (plan) => ({
          ...amounts(plan),
          resting: text(operation.quantity - plan.traded - plan.unfilled),
          locked: text(plan.remainder?.offer ?? 0n),
          unfilled: text(plan.unfilled),
          ...progress(plan),
          stopped: plan.stop && plan.stop !== "max_fills" ? plan.stop : null,
        }),
      ];
    case "swap": {
      const { offer_asset, ask_asset_info, max_price, min_price } = body;
      return [
        {
          simulate_swap: {
            offer_asset,
            ask_asset_info,
            max_price,
            min_price,
            ...matching(operation),
            sender,
          },
        },
        (plan) => ({ ...amounts(plan), refund: text(plan.unfilled), ...progress(plan) }),
      ];
    }
    case "execute": {
      const { order_id, min_receive } = body;
      return [{ simulate_fill: { order_id, amount: text(operation.amount), min_receive } }, amounts];
    }
    case "match":
      return [
        { simulate_match: { ...body, min_surplus: undefined } },
        (plan) => ({
          surplus: Object.entries(plan.surplus).map(([name, amount]) => market.asset(`${amount}${name}`)),
          fills: fillCount(plan),
          steps: plan.steps.length > 0 ? plan.turns : 0,
          max_fills_reached: plan.stop === "max_fills",
        }),
      ];
  }
}
