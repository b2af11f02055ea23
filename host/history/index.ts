export { tradesCsv } from "./csv";
export { type CatchUpOptions, History, type HistoryOptions } from "./history";
export { type MarketAnswer, marketData, type MarketDataSource } from "./market-data";
export { readTimeMs } from "./span";
export type * from "./types";
export { type LifeView, ownView, shareOf, turnedTo, viewLife } from "./views";
