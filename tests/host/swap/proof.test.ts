import { Secp256k1HdWallet } from "@cosmjs/amino";
import { stringToPath } from "@cosmjs/crypto";
import { isProofBy, proof } from "../../../host/swap/proof";
import { hdPath, MNEMONIC, proverAt } from "./world";

const CLAIM = { role: "maker", challenge: "ab", content: { hash: "cd" } };

/** What a wallet's "sign arbitrary data" gives, for a document that names `signer`. */
async function signedBy(index, signer) {
  const data = btoa(
    '{"challenge":"ab","content":{"hash":"cd"},"protocol":"limitbook-swap/1","role":"maker"}',
  );
  const msgs = [{ type: "sign/MsgSignData", value: { signer, data } }];
  const document = {
    chain_id: "",
    account_number: "0",
    sequence: "0",
    fee: { gas: "0", amount: [] },
    msgs,
    memo: "",
  };
  const wallet = await Secp256k1HdWallet.fromMnemonic(MNEMONIC, { hdPaths: [stringToPath(hdPath(index))] });
  return (await wallet.signAmino((await wallet.getAccounts())[0].address, document)).signature;
}

test("a proof is an ADR-36 signature, and counts only if its key is the address's own", async () => {
  const owner = await proverAt("wasm");
  const [honest, forged] = [await signedBy(0, owner.address), await signedBy(1, owner.address)];
  expect(await owner.prove(CLAIM)).toEqual(honest);
  expect(isProofBy(owner.address, CLAIM, honest)).toBe(true);
  expect(isProofBy(owner.address, CLAIM, forged)).toBe(false);
  expect(isProofBy(owner.address, CLAIM, { ...honest, signature: forged.signature })).toBe(false);
});

test("an Ethereum key proves its own address, and not the Cosmos address of the same key", async () => {
  const path = "m/44'/60'/0'/0/0";
  const [ethereum, cosmos] = [await proverAt("inj", path, "ethereum"), await proverAt("inj", path)];
  const given = proof(await ethereum.prove(CLAIM), "proof");
  expect(isProofBy(ethereum.address, CLAIM, given)).toBe(true);
  expect(isProofBy(ethereum.address, { ...CLAIM, challenge: "ac" }, given)).toBe(false);
  expect(isProofBy(cosmos.address, CLAIM, given)).toBe(false);
  expect(isProofBy(ethereum.address, CLAIM, await cosmos.prove(CLAIM))).toBe(false);
});
