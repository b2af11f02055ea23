// A fault that makes wasmd look like Injective to one account. It checks the account's Ethereum-style signature
// as that chain would, then sends the same messages from a twin with a Cosmos key.
import { keccak256 } from "@cosmjs/crypto";
import { DirectSecp256k1HdWallet, makeSignBytes } from "@cosmjs/proto-signing";
import { secp256k1 } from "@noble/curves/secp256k1";
import { bech32 } from "bech32";
import { QueryAccountResponse } from "cosmjs-types/cosmos/auth/v1beta1/query";
import { SimulateRequest } from "cosmjs-types/cosmos/tx/v1beta1/service";
import { AuthInfo, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { field } from "../host/network/mock-node";
import { isBroadcast, queryAnswer, refusal, txOf } from "../support/gateway";
import { noIndex } from "./faults";

const KEY_URL = "/injective.crypto.v1beta1.ethsecp256k1.PubKey";

function addressOf(key) {
  const point = secp256k1.Point.fromHex(key).toBytes(false).slice(1);
  return bech32.encode("wasm", bech32.toWords(keccak256(point).slice(12)));
}

export async function ethereumChain(address, twin, chainId) {
  const wallet = await DirectSecp256k1HdWallet.fromMnemonic(twin.mnemonic, { prefix: "wasm" });
  const [{ pubkey }] = await wallet.getAccounts();
  const { accountNumber } = await twin.client.getSequence(twin.address);
  const asTwin = (bytes) =>
    Buffer.from(Buffer.from(bytes).toString("latin1").replaceAll(address, twin.address), "latin1");
  const originals = new Map();

  async function resigned(raw) {
    const authInfo = AuthInfo.decode(raw.authInfoBytes);
    authInfo.signerInfos[0].publicKey = {
      typeUrl: "/cosmos.crypto.secp256k1.PubKey",
      value: field(1, pubkey),
    };
    const parts = { bodyBytes: asTwin(raw.bodyBytes), authInfoBytes: AuthInfo.encode(authInfo).finish() };
    const { signature } = await wallet.signDirect(twin.address, { ...parts, chainId, accountNumber });
    return Buffer.from(
      TxRaw.encode({ ...parts, signatures: [Buffer.from(signature.signature, "base64")] }).finish(),
    );
  }

  async function broadcast(call, next) {
    const { raw, publicKey } = txOf(call);
    const [key, digest] = [
      publicKey.value.slice(2),
      keccak256(makeSignBytes({ ...raw, chainId, accountNumber })),
    ];
    const isRight = publicKey.typeUrl === KEY_URL && addressOf(key) === address;
    if (!isRight || !secp256k1.verify(raw.signatures[0], digest, key))
      return refusal(4, "signature verification failed");
    const tx = (await resigned(raw)).toString("base64");
    originals.set(tx, call.params.tx);
    return next({ ...call, params: { tx } });
  }

  async function query(call, next) {
    const { path } = call.params;
    let data = Buffer.from(call.params.data, "hex");
    if (path.endsWith("/Simulate")) {
      const raw = TxRaw.decode(SimulateRequest.decode(data).txBytes);
      if (AuthInfo.decode(raw.authInfoBytes).signerInfos[0].publicKey.typeUrl !== KEY_URL) {
        return {
          result: { response: { code: 8, log: "pubKey does not match signer address", height: "0" } },
        };
      }
      data = SimulateRequest.encode({ txBytes: await resigned(raw) }).finish();
    }
    const reply = await next({ ...call, params: { ...call.params, data: asTwin(data).toString("hex") } });
    const { code, value, height } = reply.result.response;
    if (code) return reply;
    const bytes = Buffer.from(value ?? "", "base64");
    if (path.endsWith("/ListImplementations"))
      return queryAnswer(Buffer.concat([bytes, field(1, KEY_URL)]), height);
    if (!path.endsWith("Query/Account")) return reply;
    // An EthAccount is a BaseAccount and a code hash.
    const base = QueryAccountResponse.decode(bytes).account.value;
    const length = base.length < 128 ? [base.length] : [128 + (base.length % 128), base.length >> 7];
    const wrapped = Buffer.concat([
      Buffer.from([10, ...length]),
      base,
      field(2, keccak256(new Uint8Array())),
    ]);
    const account = { typeUrl: "/injective.types.v1beta1.EthAccount", value: wrapped };
    return queryAnswer(QueryAccountResponse.encode({ account }).finish(), height);
  }

  return async (call, next) => {
    if (isBroadcast(call)) return broadcast(call, next);
    if (call.method === "abci_query") return query(call, next);
    // The index knows the twin's hashes, so it is left off.
    const reply = await noIndex(call, next);
    const data = reply.result?.block?.data;
    if (data) data.txs = data.txs.map((tx) => originals.get(tx) ?? tx);
    return reply;
  };
}
