// A node on loopback that answers as Bitcoin Core's documentation says. Core itself is not run anywhere.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { toHex } from "@cosmjs/encoding";
import { RawTx } from "@scure/btc-signer";
import { JsonNumber, stringifyExact } from "../../../../host/board/exact-json";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import { scratch } from "../../../support/scratch";
import { CoreChain, isCoinbase, rpcError } from "./core-chain";
import { decode } from "./miner";

export { rpcError };

/** Core writes all eight decimals. */
export const coinsJson = (units) =>
  new JsonNumber(`${units / 10n ** 8n}.${String(units % 10n ** 8n).padStart(8, "0")}`);

function transactionJson(transaction) {
  const { txid, inputs, outputs, witnesses } = transaction;
  const vin = inputs.map((input, at) => ({
    ...(isCoinbase(transaction)
      ? { coinbase: toHex(input.finalScriptSig) }
      : { txid: toHex(input.txid), vout: input.index }),
    txinwitness: witnesses?.[at].map(toHex),
  }));
  const vout = outputs.map(({ amount, script }, n) => ({
    value: coinsJson(amount),
    n,
    scriptPubKey: { hex: toHex(script) },
  }));
  return { txid, vin, vout, hex: toHex(RawTx.encode(transaction)) };
}

function methodsOf(chain, core) {
  function blockWith(hash) {
    const block = [...chain.blocks, ...chain.stale].find((one) => one.hash === hash);
    if (!block) throw rpcError(-5, "Block not found");
    return block;
  }
  const headerJson = ({ hash, height, time, parent }) => ({ hash, height, time, previousblockhash: parent });
  return {
    getblockchaininfo: () => ({
      blocks: chain.tip.height,
      headers: chain.tip.height,
      bestblockhash: chain.tip.hash,
      mediantime: chain.medianTime,
      verificationprogress: 0.9999987,
      initialblockdownload: false,
      pruned: core.pruneHeight !== undefined,
      pruneheight: core.pruneHeight,
      warnings: [],
    }),
    getblockhash(height) {
      if (!chain.blocks[height]) throw rpcError(-8, "Block height out of range");
      return chain.blocks[height].hash;
    },
    getblockheader: (hash) => headerJson(blockWith(hash)),
    getblock(hash, verbosity) {
      const block = blockWith(hash);
      if (block.height < core.pruneHeight) throw rpcError(-1, "Block not available (pruned data)");
      const tx = block.transactions.map((one) => (verbosity === 2 ? transactionJson(one) : one.txid));
      return { ...headerJson(block), tx };
    },
    gettxout(txid, index, withMempool = true) {
      const coin = chain.coins(withMempool).get(`${txid}:${index}`);
      if (!coin) return null;
      const confirmations = coin.height === undefined ? 0 : chain.tip.height - coin.height + 1;
      return {
        confirmations,
        value: coinsJson(coin.amount),
        scriptPubKey: { hex: toHex(coin.script) },
        coinbase: coin.coinbase,
      };
    },
    scantxoutset(action, [descriptor]) {
      if (action !== "start") throw rpcError(-8, `Invalid action '${action}'`);
      const found = [...chain.coins(false)].filter(
        ([, { script }]) => descriptor === `raw(${toHex(script)})`,
      );
      const unspents = found.map(([outpoint, { amount, height }]) => {
        return {
          txid: outpoint.slice(0, 64),
          vout: Number(outpoint.slice(65)),
          amount: coinsJson(amount),
          height,
        };
      });
      return { success: true, height: chain.tip.height, unspents };
    },
    // As with the index of spenders, which version 31 brought.
    gettxspendingprevout: (outputs) =>
      outputs.map(({ txid, vout }) => {
        const spends = ({ inputs }) =>
          inputs.some((input) => toHex(input.txid) === txid && input.index === vout);
        const block = chain.blocks.find(({ transactions }) => transactions.some(spends));
        const spender = block?.transactions.find(spends) ?? chain.spenderOf(`${txid}:${vout}`);
        return { txid, vout, spendingtxid: spender?.txid, blockhash: block?.hash };
      }),
    getrawmempool: () => [...chain.mempool.keys()],
    getrawtransaction(txid, verbosity) {
      if (!chain.mempool.has(txid)) throw rpcError(-5, "No such mempool transaction");
      const json = transactionJson(chain.mempool.get(txid));
      return verbosity ? json : json.hex;
    },
    getmempoolinfo: () => ({
      mempoolminfee: coinsJson(chain.leastRate),
      incrementalrelayfee: coinsJson(chain.increment),
    }),
    estimatesmartfee: (blocks) =>
      core.estimate
        ? { feerate: coinsJson(core.estimate), blocks }
        : { errors: ["Insufficient data or no feerate found"], blocks: 0 },
    sendrawtransaction(hex, maxFeeRate = 0.1) {
      if (typeof maxFeeRate !== "number") throw rpcError(-3, "Amount is not a number or string");
      return chain.accept(decode(hex), BigInt(maxFeeRate * 1e8));
    },
    submitblock: (hex) => chain.submit(hex) ?? null,
    invalidateblock: (hash) => chain.invalidate(hash) ?? null,
  };
}

/** A test may replace any of `methods`, or answer by itself with `intercept`. `calls` lists what was asked. */
export async function startCore(bitcoin = "regtest") {
  const chain = new CoreChain(NETWORKS[bitcoin].genesis);
  const cookie_file = join(scratch(), ".cookie");
  const core = { chain, calls: [], pruneHeight: undefined, estimate: undefined, intercept: undefined };
  core.methods = methodsOf(chain, core);
  core.newCookie = () =>
    writeFileSync(cookie_file, (core.credentials = `__cookie__:${randomBytes(32).toString("hex")}`));
  core.newCookie();
  const server = createServer(async (request, response) => {
    const { id, method, params } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    if (request.headers.authorization !== `Basic ${Buffer.from(core.credentials).toString("base64")}`)
      return response.writeHead(401).end();
    core.calls.push({ method, params });
    if (await core.intercept?.(method, params, response)) return;
    try {
      if (!core.methods[method]) throw rpcError(-32601, "Method not found");
      response.end(stringifyExact({ result: core.methods[method](...params), error: null, id }));
    } catch ({ code, message }) {
      response
        .writeHead(code === -32601 ? 404 : 500)
        .end(JSON.stringify({ result: null, error: { code, message }, id }));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(core, {
    settings: { bitcoin, node: `http://127.0.0.1:${server.address().port}`, cookie_file },
    count: (name) => core.calls.filter(({ method }) => method === name).length,
    async stop() {
      server.close().closeAllConnections();
    },
  });
}
