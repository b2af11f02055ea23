import { swapCases } from "./swap-cases";

swapCases("litecoind", [
  ["taker", "a token"],
  ["maker", "coins"],
]);
