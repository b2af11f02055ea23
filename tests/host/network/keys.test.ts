import { keccak256 } from "@cosmjs/crypto";
import { fromBech32, toHex } from "@cosmjs/encoding";
import { DirectEthSecp256k1HdWallet, makeSignBytes } from "@cosmjs/proto-signing";
import { secp256k1 } from "@noble/curves/secp256k1";
import { findChain } from "../../../host/network";
import { keyOf } from "../../../host/network/keys";
import { txOf } from "../../support/gateway";
import { field, MNEMONIC, mockNode } from "./mock-node";

const COIN_60 = "m/44'/60'/0'/0/0";
const KEY_TYPES = "/cosmos.base.reflection.v1beta1.ReflectionService/ListImplementations";
const URLS = {
  cosmos: "/cosmos.crypto.secp256k1.PubKey",
  injective: "/injective.crypto.v1beta1.ethsecp256k1.PubKey",
  evm: "/cosmos.evm.crypto.v1.ethsecp256k1.PubKey",
  ethermint: "/ethermint.crypto.v1.ethsecp256k1.PubKey",
};
const knowing = (...urls) => ({ [KEY_TYPES]: Buffer.concat(urls.map((url) => field(1, url))) });

// BIP-39's first phrase has these addresses in many wallets' tests. The last is from CosmJS's own.
test.each([
  [MNEMONIC, "cosmos", "cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4"],
  [MNEMONIC, "ethereum", "inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz"],
  [
    "special sign fit simple patrol salute grocery chicken wheat radar tonight ceiling",
    "ethereum",
    "cosmos1f6u96xyamswltlssyyr56fjv5uca9ggya5f28s",
  ],
])("a published phrase gives its published address (%#)", async (mnemonic, keyType, address) => {
  expect((await keyOf(mnemonic, { prefix: fromBech32(address, 90).prefix, keyType })).address).toBe(address);
});

test("an error about a mnemonic quotes none of its words", async () => {
  const settings = { prefix: "wasm", keyType: "cosmos" };
  await expect(keyOf(MNEMONIC.replace("about", "abuot"), settings)).rejects.toThrow(
    /^the mnemonic has a wrong or misplaced word: it is not a BIP-39 phrase in English$/,
  );
  await expect(keyOf(`1. ${MNEMONIC}`, settings)).rejects.toThrow(/and nothing else, not 13$/);
});

test.each([
  ["Injective", findChain("injective").settings, knowing(URLS.cosmos, URLS.injective), URLS.injective],
  ["Injective, by its prefix alone", { prefix: "inj" }, {}, URLS.injective],
  ["MANTRA", findChain("mantrachain").settings, knowing(URLS.cosmos, URLS.ethermint, URLS.evm), URLS.evm],
  ["an Ethermint chain", { hdPath: COIN_60 }, knowing(URLS.cosmos, URLS.ethermint), URLS.ethermint],
])("on %s it signs as Ethereum does, for an EthAccount", async (_, settings, queries, keyUrl) => {
  const { node, gateway, connect } = await mockNode();
  node.queries = queries;
  node.wrapAccount = (base) => ({
    typeUrl: "/injective.types.v1beta1.EthAccount",
    value: Buffer.concat([field(1, base), field(2, Buffer.alloc(32, 0xc5))]),
  });
  const { client, address, send } = await connect({ ...settings, chainId: undefined });
  expect(toHex(fromBech32(address, 90).data)).toBe("9858effd232b4033e47d90003d41ec34ecaeda94");
  await send();
  const { raw, publicKey } = txOf(gateway.broadcasts()[0]);
  const digest = keccak256(makeSignBytes({ ...raw, chainId: "mock-1", accountNumber: 7n }));
  const key = publicKey.value.slice(2);
  expect(publicKey.typeUrl).toBe(keyUrl);
  expect(secp256k1.verify(raw.signatures[0], digest, key, { lowS: true })).toBe(true);
  expect(await client.getSequence(address)).toEqual({ accountNumber: 7n, sequence: 1 });
});

test("coin type 60 gives a Cosmos key if the chain has no other, or if the user says so", async () => {
  const { node, connect } = await mockNode();
  const { address } = await keyOf(MNEMONIC, { prefix: "wasm", hdPath: COIN_60, keyType: "cosmos" });
  node.queries = knowing(URLS.cosmos);
  expect(await connect({ hdPath: COIN_60 })).toMatchObject({ address, keyType: "cosmos" });
  await expect(connect({ keyType: "ethereum" })).rejects.toThrow("the chain mock-1 takes no Ethereum keys");
  node.queries = knowing(URLS.cosmos, URLS.evm);
  expect(await connect({ hdPath: COIN_60, keyType: "cosmos" })).toMatchObject({ address });
});

test("a wallet can sign in place of a mnemonic", async () => {
  const { node, gateway, connect } = await mockNode();
  node.queries = knowing(URLS.injective);
  const signer = await DirectEthSecp256k1HdWallet.fromMnemonic(MNEMONIC, { prefix: "inj" });
  await (await connect({ mnemonic: undefined, signer })).send();
  expect(txOf(gateway.broadcasts()[0]).publicKey.typeUrl).toBe(URLS.injective);
});
