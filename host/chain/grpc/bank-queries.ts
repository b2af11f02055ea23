import * as types from "cosmjs-types/cosmos/bank/v1beta1/query";
import { keyBytes, readAccount } from "../bank/accounts";
import { chargeParamsRead, getAllBalances, getBalance, getSupply } from "../bank/bank";
import { checkDenom } from "../bank/coins";
import { getDenomMetadata, metadataPage } from "../bank/metadata";
import { fail } from "../errors";
import { KEY } from "../store/keys";
import { entries } from "../store/store";
import type { Context } from "../tx/context";
import type { Coin } from "../types";
import { type Page, type PageRequest, paginate, tableOf } from "./paginate";
import { type Route, route } from "./route";

function addressOf({ addresses }: Context, text: string): string {
  const decoded = addresses.decode(text);
  if ("refusal" in decoded) throw fail.status("InvalidArgument", `invalid address: ${decoded.refusal}`);
  return text.toLowerCase();
}

function denomOf(denom: string): string {
  try {
    checkDenom(denom);
  } catch (error) {
    throw fail.status("InvalidArgument", (error as Error).message);
  }
  return denom;
}

const coinsIn = ({ entries }: Page): Coin[] =>
  entries.map(({ key, value }) => ({ denom: key, amount: value }));

function balancePage(context: Context, address: string, request: PageRequest | undefined): Page {
  const prefixBytes = 1 + keyBytes(context, address);
  return paginate(context, { source: context.store, prefix: KEY.balance(address, ""), prefixBytes }, request);
}

function balance(context: Context, { address, denom }: types.QueryBalanceRequest): { balance: Coin } {
  denomOf(denom);
  return { balance: { denom, amount: String(getBalance(context, addressOf(context, address), denom)) } };
}

function metadata(context: Context, { denom }: { denom: string }): types.QueryDenomMetadataResponse {
  const found = getDenomMetadata(context, denomOf(denom));
  if (!found) throw fail.status("NotFound", `client metadata for denom ${denom}`);
  return { metadata: found };
}

function owners(context: Context, request: types.QueryDenomOwnersRequest): types.QueryDenomOwnersResponse {
  const denom = denomOf(request.denom);
  const prefix = KEY.balance("", "").slice(0, -1);
  const rows: [string, string][] = [];
  for (const { key } of entries(context.store, prefix)) {
    const address = key.slice(prefix.length, key.indexOf("/"));
    if (key !== KEY.balance(address, denom)) continue;
    const bytes = context.addresses.toBytes(address);
    rows.push([String.fromCharCode(bytes.length) + bytes, address]);
  }
  const table = tableOf(rows, 2 + denom.length, () => 0);
  const { entries: found, pagination } = paginate(context, table, request.pagination);
  const denomOwners = found.map(({ value: address }) => ({
    address,
    ...balance(context, { address, denom }),
  }));
  return { denomOwners, pagination };
}

export const BANK_QUERIES: Record<string, Route> = {
  Balance: route(types.QueryBalanceRequest, types.QueryBalanceResponse, balance),
  AllBalances: route(types.QueryAllBalancesRequest, types.QueryAllBalancesResponse, (context, request) => {
    const page = balancePage(context, addressOf(context, request.address), request.pagination);
    const balances = coinsIn(page).map(({ denom, amount }) => ({
      denom: (request.resolveDenom && getDenomMetadata(context, denom)?.display) || denom,
      amount,
    }));
    return { balances, pagination: page.pagination };
  }),
  // Nothing vests here, so all is spendable. The SDK reads the account to learn that.
  SpendableBalances: route(
    types.QuerySpendableBalancesRequest,
    types.QuerySpendableBalancesResponse,
    (context, request) => {
      const address = addressOf(context, request.address);
      const page = balancePage(context, address, request.pagination);
      getAllBalances(context, address);
      readAccount(context, address);
      return { balances: coinsIn(page), pagination: page.pagination };
    },
  ),
  SpendableBalanceByDenom: route(
    types.QuerySpendableBalanceByDenomRequest,
    types.QuerySpendableBalanceByDenomResponse,
    (context, request) => {
      readAccount(context, addressOf(context, request.address));
      return balance(context, request);
    },
  ),
  TotalSupply: route(types.QueryTotalSupplyRequest, types.QueryTotalSupplyResponse, (context, request) => {
    const table = { source: context.store, prefix: KEY.supply(""), prefixBytes: 1 };
    const page = paginate(context, table, request.pagination);
    return { supply: coinsIn(page), pagination: page.pagination };
  }),
  SupplyOf: route(types.QuerySupplyOfRequest, types.QuerySupplyOfResponse, (context, { denom }) => ({
    amount: { denom, amount: String(getSupply(context, denomOf(denom))) },
  })),
  Params: route(types.QueryParamsRequest, types.QueryParamsResponse, (context) => {
    chargeParamsRead(context);
    return { params: { sendEnabled: [], defaultSendEnabled: true } };
  }),
  DenomMetadata: route(types.QueryDenomMetadataRequest, types.QueryDenomMetadataResponse, metadata),
  DenomMetadataByQueryString: route(
    types.QueryDenomMetadataByQueryStringRequest,
    types.QueryDenomMetadataByQueryStringResponse,
    metadata,
  ),
  DenomsMetadata: route(
    types.QueryDenomsMetadataRequest,
    types.QueryDenomsMetadataResponse,
    (context, request) => metadataPage(context, request.pagination),
  ),
  DenomOwners: route(types.QueryDenomOwnersRequest, types.QueryDenomOwnersResponse, owners),
  DenomOwnersByQuery: route(
    types.QueryDenomOwnersByQueryRequest,
    types.QueryDenomOwnersByQueryResponse,
    owners,
  ),
  SendEnabled: route(types.QuerySendEnabledRequest, types.QuerySendEnabledResponse, (context, { denoms }) => {
    denoms.forEach(() => context.gas.has());
    if (denoms.length > 0) return { sendEnabled: [] };
    return {
      sendEnabled: [],
      pagination: paginate(context, tableOf([], 1, undefined), undefined).pagination,
    };
  }),
};
