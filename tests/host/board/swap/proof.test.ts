import { Secp256k1HdWallet } from "@cosmjs/amino";
import { stringToPath } from "@cosmjs/crypto";
import { isProofBy, proverOf } from "../../../../host/board/swap/proof";
import { hdPath, MNEMONIC } from "./world";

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
  const owner = await proverOf(MNEMONIC, "wasm");
  const [honest, forged] = [await signedBy(0, owner.address), await signedBy(1, owner.address)];
  expect(await owner.prove(CLAIM)).toEqual(honest);
  expect(isProofBy(owner.address, CLAIM, honest)).toBe(true);
  expect(isProofBy(owner.address, CLAIM, forged)).toBe(false);
  expect(isProofBy(owner.address, CLAIM, { ...honest, signature: forged.signature })).toBe(false);
});

test("an error about a mnemonic quotes none of its words", async () => {
  await expect(proverOf(MNEMONIC.replace("about", "abuot"), "wasm")).rejects.toThrow(
    /^the mnemonic is not a BIP-39 phrase of 12 to 24 English words$/,
  );
});
