// Every bound that the contract sets. The size of a message and of a page are in cosmwasm/.

export const DEFAULT_FILLS = 50;
export const MAX_FILLS = 200;

/** Rounding may cost a taker one part in this many of its total, or one unit if that is more. */
export const ROUNDING_ONE_IN: u32 = 10_000;
/** A fill with no `min_receive` is refused once the price is more than one part in this many above its lowest. */
export const UNGUARDED_RISE_ONE_IN: u32 = 20;

export const MAX_PRICE_DIGITS = 38;
export const MAX_CLIENT_ID_BYTES = 64;

/** Operations in a batch, orders in `cancel_all` and `refund_expired`, and minimum sizes at instantiation. */
export const MAX_LIST_ITEMS = 100;
export const DEFAULT_CANCEL_ALL = 30;

/** Mirror's page sizes for `orders`. */
export const DEFAULT_ORDERS_PAGE = 10;
export const MAX_ORDERS_PAGE = 30;

/** Keeps a page of `book` or `depth` well under the 3,000,000 gas that a node allows a query. */
export const MAX_ORDERS_READ_PER_PAGE = 1000;
