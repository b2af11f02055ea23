// The page on a real node. One user has Keplr, and the other Leap with a signer that knows only amino.
import { LimitOrderClient } from "../../host/client/limit-order-client";
import { commandLine } from "../host/cli/command-line";
import { startUi } from "../host/web/ui";
import { GAS_PRICE, startNode } from "../wasmd/node";
import { duringOutage, openUser } from "./browser";
import { standInWallet } from "./stand-in-wallet";
import { wholeTrade } from "./whole-trade";

let node, ui, keplr, seller;

beforeAll(async () => {
  node = await startNode({ config: { timeout_commit: '"500ms"' } });
  const cli = commandLine("--node", node.url);
  await cli.each("asset add USD uusd --decimals 6", "asset add ATOM uatom --decimals 6");
  const { address } = await LimitOrderClient.deploy(node.accounts[2].client, node.accounts[2].address);
  ui = await startUi([
    "--home",
    cli.home,
    "--node",
    node.url,
    "--contract",
    address,
    "--gas-price",
    GAS_PRICE,
  ]);
});
afterAll(() => node?.stop());

const shows = (user, { address }) => user.button(new RegExp(`^Wallet .*${address.slice(-6)}$`)).waitFor();

async function connect(wallet, name, account) {
  const user = await openUser(ui.url, { prepare: wallet.prepare });
  await user.button("Connect wallet", user.form).click();
  expect(await user.page.getByText(/practice/i).count()).toBe(0);
  await user.button(`${name} Connect`).click();
  await shows(user, account);
  return user;
}

test("two users trade, and each transaction is signed in a wallet", async () => {
  const [first, second] = node.accounts;
  keplr = standInWallet("keplr", { mnemonic: first.mnemonic });
  const leap = standInWallet("leap", {
    mnemonic: second.mnemonic,
    isAminoOnly: true,
    knownChains: [node.chainId],
  });
  seller = await connect(keplr, "Keplr", first);
  const buyer = await connect(leap, "Leap", second);
  await wholeTrade(seller, buyer);
  await buyer.close();
  expect([keplr.suggested.map(({ chainId }) => chainId), leap.suggested]).toEqual([[node.chainId], []]);
  expect([keplr.signed, leap.signed]).toEqual([Array(3).fill("signDirect"), Array(2).fill("signAmino")]);
  const coins = await Promise.all(
    ["uatom", "uusd"].map((denom) => first.client.getBalance(second.address, denom)),
  );
  expect(coins.map(({ amount }) => BigInt(amount) - 10n ** 15n)).toEqual([6_000_000n, -62_000_000n]);
});

test("a rejected prompt sends nothing, and the form keeps the order", async () => {
  const [{ client, address }] = node.accounts;
  const before = await client.getSequence(address);
  keplr.rejects = true;
  await seller.place(
    { side: "Sell", price: "11", amount: "2" },
    "You declined it in your wallet. Nothing was sent.",
  );
  keplr.rejects = false;
  expect([await client.getSequence(address), await seller.field("Amount").inputValue()]).toEqual([
    before,
    "2",
  ]);
});

test("a declined order can be confirmed again, also while the node counts as stalled", async () => {
  await seller.page.route("**/app/status", async (route) => {
    const json = await (await route.fetch()).json();
    await route.fulfill({ json: { ...json, node: "stalled" } });
  });
  await seller.sees("The node has made no block for a while");
  await seller.review();
  await seller.confirm("is open, to sell 2 ATOM");
  await seller.page.unrouteAll({ behavior: "wait" });
  await seller.tab("Open orders");
  await seller.button(/^Cancel order/).click();
  await seller.sees("No open orders");
  await seller.field("Amount").fill("2");
});

test("a change of account closes the review, and the next order is the new account's", async () => {
  await seller.review();
  await seller.figures();
  await keplr.switchTo(seller.page, node.accounts[2].mnemonic);
  await shows(seller, node.accounts[2]);
  expect(await seller.dialog.count()).toBe(0);
  await seller.review();
  await seller.confirm("is open, to sell 2 ATOM");
  expect((await ui.ask(`account?address=${node.accounts[2].address}`)).orders).toHaveLength(1);
});

test("a lost node is shown, and trading goes on when it is back", async () => {
  await seller.tab("Open orders");
  await seller.button("Cancel all").click({ trial: true });
  await duringOutage(async () => {
    await node.pause();
    await seller.sees("the chain's node does not answer");
    expect(await seller.button("Cancel all").isDisabled()).toBe(true);
    await node.resume();
    await seller.button("Cancel all").click();
    await seller.confirm("is cancelled");
  });
  await seller.sees("Nobody is selling yet");
});
