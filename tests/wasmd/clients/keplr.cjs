// node keplr.cjs RPC REST CHAIN_ID ADDRESS TX_IN_BASE64: what Keplr's libraries see, as JSON.
/* eslint-disable @typescript-eslint/no-require-imports -- these packages are CommonJS */
globalThis.WebSocket = require("ws");
const {
  checkChainFeatures,
  checkRestConnectivity,
  checkRPCConnectivity,
} = require("@keplr-wallet/chain-validator");
const { BaseAccount, TendermintTxTracer } = require("@keplr-wallet/cosmos");
const { createHash } = require("node:crypto");

// The libraries log each feature that a chain lacks.
console.log = console.error;

async function main(rpc, rest, chainId, address, tx) {
  await checkRPCConnectivity(chainId, rpc);
  await checkRestConnectivity(chainId, rest);
  const otherChain = await checkRPCConnectivity("other-1", rpc).catch(({ message }) => message);
  const features = await checkChainFeatures({ rpc, rest, features: ["cosmwasm"] });
  const sequence = async () => (await BaseAccount.fetchFromRest(rest, address)).getSequence().toString();
  const before = await sequence();

  const hash = createHash("sha256").update(tx, "base64").digest();
  const trace = () => {
    const tracer = new TendermintTxTracer(rpc, "/websocket");
    return { tracer, result: tracer.traceTx(hash).finally(() => tracer.close()) };
  };
  const { tracer, result } = trace();
  while (tracer.readyState !== 1) await new Promise((resolve) => setTimeout(resolve, 10));
  const body = JSON.stringify({ tx_bytes: tx, mode: "BROADCAST_MODE_SYNC" });
  const { tx_response: sent } = await (
    await fetch(`${rest}/cosmos/tx/v1beta1/txs`, { method: "POST", body })
  ).json();
  if (sent.code !== 0) throw new Error(sent.raw_log);
  const gasOf = ({ code = 0, gas_used }) => [code, gas_used];
  const traced = gasOf(await result);
  // This time it has landed already, so no event comes. wasmd indexes a moment after it tells its subscribers.
  while (!(await fetch(`${rest}/cosmos/tx/v1beta1/txs/${sent.txhash}`)).ok);
  const tracedLater = gasOf(await trace().result);
  console.info(
    JSON.stringify({ otherChain, features, sequences: [before, await sequence()], traced, tracedLater }),
  );
}

main(...process.argv.slice(2)).then(
  () => process.exit(0),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
