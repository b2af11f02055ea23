import { swapCases } from "./swap-cases";

swapCases("btcd", [
  ["taker", "coins"],
  ["maker", "a token"],
]);
