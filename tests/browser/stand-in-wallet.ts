// Keplr's or Leap's methods in the page, over CosmJS wallets in the test. It signs for real.
import { Secp256k1HdWallet } from "@cosmjs/amino";
import { DirectSecp256k1HdWallet } from "@cosmjs/proto-signing";

/** Runs in the page. */
function inject({ name, isAminoOnly }) {
  const call = (...args) => window.callWallet(...args);
  const signer = {
    getAccounts: () => call("getAccounts"),
    signAmino: (...args) => call("signAmino", ...args),
    ...(!isAminoOnly && { signDirect: (...args) => call("signDirect", ...args) }),
  };
  window[name] = {
    enable: (chainId) => call("enable", chainId),
    experimentalSuggestChain: (chain) => call("suggest", chain),
    getOfflineSignerAuto: () => Promise.resolve(signer),
  };
}

export function standInWallet(name, { mnemonic, isAminoOnly = false, knownChains = [] }) {
  const wallet = { mnemonic, suggested: [], signed: [], rejects: false, prepare, switchTo };
  const keys = (kind) => kind.fromMnemonic(wallet.mnemonic, { prefix: "wasm" });
  const sign = (kind, method) => async (address, document) => {
    if (wallet.rejects) throw new Error("Request rejected");
    wallet.signed.push(method);
    return (await keys(kind))[method](address, document);
  };
  const methods = {
    enable(chainId) {
      if ([...knownChains, ...wallet.suggested.map((chain) => chain.chainId)].includes(chainId)) return;
      throw new Error(`There is no chain info for ${chainId}`);
    },
    suggest: (chain) => void wallet.suggested.push(chain),
    getAccounts: async () => (await keys(DirectSecp256k1HdWallet)).getAccounts(),
    signDirect: sign(DirectSecp256k1HdWallet, "signDirect"),
    signAmino: sign(Secp256k1HdWallet, "signAmino"),
  };

  async function prepare(page) {
    await page.exposeFunction("callWallet", (method, ...args) => methods[method](...args));
    await page.addInitScript(inject, { name, isAminoOnly });
  }

  async function switchTo(page, other) {
    wallet.mnemonic = other;
    await page.evaluate((type) => dispatchEvent(new Event(type)), `${name}_keystorechange`);
  }

  return wallet;
}
