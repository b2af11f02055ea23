import { StargateClient } from "@cosmjs/stargate";
import * as comet from "cosmjs-types/cosmos/base/tendermint/v1beta1/query";
import * as consensus from "cosmjs-types/cosmos/consensus/v1/query";
import * as staking from "cosmjs-types/cosmos/staking/v1beta1/query";
import * as txs from "cosmjs-types/cosmos/tx/v1beta1/service";
import { GRPC_ROUTES } from "../../../host/chain/grpc/router";
import { QUERIES } from "../../../host/node/query-table";
import { served } from "./served";
import { base64, broadcast, rest, rpc, usd } from "./transactions";

const ask = async (node, path, bytes = []) =>
  (await rpc(node, "abci_query", { path, data: Buffer.from(bytes).toString("hex") })).response;

/** For the query clients of cosmjs-types. */
const over = (node) => ({
  async request(service, method, bytes) {
    const { code, log, value } = await ask(node, `/${service}/${method}`, bytes);
    if (code !== 0) throw new Error(log);
    return Buffer.from(value ?? "", "base64");
  },
});

test("each query of the chain has a REST route", async () => {
  const ofChain = [...QUERIES].filter(([, { own }]) => !own).map(([path]) => path);
  expect(ofChain.sort()).toEqual([...GRPC_ROUTES.keys()].sort());
  const { node, a } = await served();
  expect((await rest(node, "/cosmos/bank/v1beta1/denom_owners/uusd")).denom_owners).toContainEqual({
    address: a.address,
    balance: usd(1_000_000),
  });
});

test("generated clients read blocks, searches, parameters and staking through abci_query", async () => {
  const { node, a, payment } = await served({ minGasPrice: "0.025uusd" });
  const bytes = await payment();
  const { hash } = await broadcast(node, bytes);
  const [blocks, stakes] = [new comet.ServiceClientImpl(over(node)), new staking.QueryClientImpl(over(node))];

  const { block, sdkBlock } = await blocks.GetBlockByHeight({ height: 2n });
  expect([block.header.height, sdkBlock.header.chainId, block.data.txs.map(base64)]).toEqual([
    2n,
    "limitbook-1",
    [base64(bytes)],
  ]);
  expect((await blocks.GetLatestBlock()).block.header.height).toBeGreaterThan(1n);
  expect((await blocks.GetNodeInfo()).defaultNodeInfo.network).toBe("limitbook-1");
  expect((await new consensus.QueryClientImpl(over(node)).Params()).params).toMatchObject({
    block: { maxGas: -1n },
    evidence: { maxAgeDuration: { seconds: 172_800n } },
  });
  expect((await stakes.Params()).params).toMatchObject({ bondDenom: "uusd", minCommissionRate: "0" });
  expect((await stakes.Pool()).pool.bondedTokens).toBe("0");
  expect((await stakes.Validators({ status: "" })).validators).toEqual([]);
  expect(await (await StargateClient.connect(node.rpc)).getBalanceStaked(a.address)).toBeNull();

  const search = (query) =>
    new txs.ServiceClientImpl(over(node)).GetTxsEvent(
      txs.GetTxsEventRequest.fromPartial({ query, orderBy: 2 }),
    );
  expect(await search("tx.height=2")).toMatchObject({ total: 1n, txResponses: [{ txhash: hash }] });
  await expect(search("x")).rejects.toThrow("code = Internal");
});

test("an unknown path is named before the SDK's words", async () => {
  expect(await ask((await served()).node, "/cosmos.gov.v1.Query/Params")).toMatchObject({
    code: 6,
    log: '"/cosmos.gov.v1.Query/Params": unknown query path: unknown request',
  });
});
