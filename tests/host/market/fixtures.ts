import { Currencies } from "../../../host/market/currencies";

export const coin = (symbol, decimals) => ({ symbol, info: { denom: `u${symbol.toLowerCase()}` }, decimals });

export const [USD, ATOM] = [coin("USD", 6), coin("ATOM", 6)];

export const DECIMAL_PAIRS = [0, 2, 6, 18].flatMap((base) => [0, 2, 6, 18].map((quote) => [base, quote]));

export const currenciesOf = (known, { denoms = [], pairs = [] } = {}) =>
  new Currencies(
    { queryContractSmart: async () => Promise.reject(new Error("no such contract")) },
    { currencies: () => known, pairs: () => pairs, isInCirculation: async (denom) => denoms.includes(denom) },
  );
