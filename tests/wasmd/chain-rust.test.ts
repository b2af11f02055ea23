import { readFileSync } from "node:fs";
import { base64, coin } from "../host/probe";
import { TwinChains } from "./twin-chains";

let twins: TwinChains;
beforeAll(async () => void (twins = await TwinChains.start()));
afterAll(() => twins?.stop());

test("Oraiswap's Rust pair, which instantiates a token in a submessage and queries an oracle, runs alike", async () => {
  const [owner] = twins.addresses;
  const upload = (name: string) =>
    twins.upload(
      owner,
      readFileSync(require.resolve(`@oraichain/oraidex-contracts-build/data/oraiswap-${name}.wasm`)),
    );
  const succeed = async (contract: string, msg: object, funds = []) =>
    expect((await twins.execute(owner, contract, msg, funds)).log).toBeUndefined();

  const token_code_id = await upload("token");
  const initial_balances = [{ address: owner, amount: "9000000" }];
  const token = await twins.instantiate(owner, token_code_id, {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances,
  });
  const oracle_addr = await twins.instantiate(owner, await upload("oracle"), {});
  const asset_infos = [{ native_token: { denom: "uusd" } }, { token: { contract_addr: token } }];
  const pair = await twins.instantiate(owner, await upload("pair"), {
    asset_infos,
    token_code_id,
    oracle_addr,
  });
  await succeed(oracle_addr, { update_tax_rate: { rate: "0" } });
  await succeed(oracle_addr, { update_tax_cap: { denom: "uusd", cap: "0" } });
  await succeed(token, { increase_allowance: { spender: pair, amount: "1000000" } });
  const assets = asset_infos.map((info) => ({ info, amount: "1000000" }));
  await succeed(pair, { provide_liquidity: { assets } }, [coin(1_000_000)]);
  await succeed(pair, { swap: { offer_asset: { ...assets[0], amount: "5000" } } }, [coin(5_000)]);
  await succeed(token, { send: { contract: pair, amount: "7000", msg: base64('{"swap":{}}') } });
  expect((await twins.query(pair, { pool: {} })).total_share).toBe("1000000");
});
