// Transactions signed by hand, so that a test can get any one part wrong, and plain calls to a node.
import { wasmTypes } from "@cosmjs/cosmwasm";
import { DirectSecp256k1HdWallet, makeSignDoc, Registry } from "@cosmjs/proto-signing";
import { defaultRegistryTypes } from "@cosmjs/stargate";
import { PubKey } from "cosmjs-types/cosmos/crypto/secp256k1/keys";
import { AuthInfo, TxBody, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";

const registry = new Registry([...defaultRegistryTypes, ...wasmTypes]);

export const hashOf = (bytes) => createHash("sha256").update(bytes).digest("hex").toUpperCase();
export const base64 = (bytes) => Buffer.from(bytes).toString("base64");
export const usd = (amount) => ({ denom: "uusd", amount: String(amount) });

export async function person(mnemonic = undefined) {
  const options = { prefix: "wasm" };
  const wallet = await (mnemonic
    ? DirectSecp256k1HdWallet.fromMnemonic(mnemonic, options)
    : DirectSecp256k1HdWallet.generate(12, options));
  const [{ address, pubkey }] = await wallet.getAccounts();
  return {
    wallet,
    address,
    mnemonic: wallet.mnemonic,
    key: { typeUrl: PubKey.typeUrl, value: PubKey.encode({ key: pubkey }).finish() },
  };
}

export const send = (from, to, amount = 1) => ({
  typeUrl: "/cosmos.bank.v1beta1.MsgSend",
  value: { fromAddress: from.address, toAddress: to.address, amount: [usd(amount)] },
});

/** A message's `value` may be bytes already. */
export const asAny = (message) =>
  ArrayBuffer.isView(message.value) ? message : registry.encodeAsAny(message);

export const post = (url, body, headers = {}) =>
  fetch(url, { method: "POST", headers, body: typeof body === "string" ? body : JSON.stringify(body) });

export const request = (method, params = {}, id = 1) => ({ jsonrpc: "2.0", id, method, params });

/** The result, or else the error. */
export async function rpc(node, method, params = {}) {
  const { result, error } = await (await post(node.rpc, request(method, params))).json();
  return result ?? error;
}

export async function rest(node, path, body = undefined, headers = {}) {
  const response = await (body === undefined
    ? fetch(node.rest + path, { headers })
    : post(node.rest + path, body));
  return { status: response.status, ...(await response.json()) };
}

/**
 * Each of `signers` is a person, with any of `sequence`, `ahead` (of the account's sequence), `accountNumber`, `chainId`,
 * `mode` and `key` changed. `edit` changes the body's bytes before they are signed, and `after` the signed `TxRaw`.
 */
export async function sign(
  node,
  { messages, signers, body = {}, fee = {}, edit = (bytes) => bytes, after = (raw) => raw },
) {
  const states = await Promise.all(
    signers.map(async (signer) => {
      const { account = {} } = await rest(node, `/cosmos/auth/v1beta1/accounts/${signer.address}`);
      const sequence = BigInt(account.sequence ?? 0) + BigInt(signer.ahead ?? 0);
      return {
        sequence,
        accountNumber: BigInt(account.account_number ?? 0),
        chainId: node.chainId,
        mode: 1,
        ...signer,
      };
    }),
  );
  const bodyBytes = edit(
    TxBody.encode(TxBody.fromPartial({ messages: messages.map(asAny), ...body })).finish(),
  );
  const authInfo = AuthInfo.fromPartial({
    signerInfos: states.map(({ key, mode, sequence }) => ({
      publicKey: key,
      modeInfo: { single: { mode } },
      sequence,
    })),
    fee: { amount: [usd(10_000)], gasLimit: 400_000n, ...fee },
  });
  const authInfoBytes = AuthInfo.encode(authInfo).finish();
  const signatures = await Promise.all(
    states.map(async ({ wallet, chainId, accountNumber }) => {
      const [{ address }] = await wallet.getAccounts();
      const { signature } = await wallet.signDirect(
        address,
        makeSignDoc(bodyBytes, authInfoBytes, chainId, accountNumber),
      );
      return Buffer.from(signature.signature, "base64");
    }),
  );
  return Buffer.from(TxRaw.encode(after({ bodyBytes, authInfoBytes, signatures })).finish());
}

export const broadcast = (node, bytes) => rpc(node, "broadcast_tx_sync", { tx: base64(bytes) });

export const findTx = (node, hash) => rpc(node, "tx", { hash: base64(Buffer.from(hash, "hex")) });

/** Asks until the answer is truthy. Jest's own time limit ends a wait in vain. */
export async function until(ask) {
  for (; ; await sleep(20)) {
    const answer = await ask();
    if (answer) return answer;
  }
}

export const confirmed = (node, hash) =>
  until(() => findTx(node, hash).then((found) => found.tx_result && found));
