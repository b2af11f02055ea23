// The bounds on one call's work. The size of a message and of a page are in cosmwasm/.

export const DEFAULT_FILLS = 50;
export const MAX_FILLS = 200;

/** Operations in a batch, orders in `cancel_all` and `refund_expired`, and minimum sizes at instantiation. */
export const MAX_LIST_ITEMS = 100;
export const DEFAULT_CANCEL_ALL = 30;

/** Mirror's page sizes for `orders`. */
export const DEFAULT_ORDERS_PAGE = 10;
export const MAX_ORDERS_PAGE = 30;

/** Keeps a page of `book` or `depth` well under the 3,000,000 gas that a node allows a query. */
export const MAX_ORDERS_READ_PER_PAGE = 1000;
