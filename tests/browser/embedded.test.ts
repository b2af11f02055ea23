// The page on a new home, with practice wallets.
import { createToken } from "../../host/cli/test-market";
import { commandLine } from "../host/cli/command-line";
import { startUi, until } from "../host/web/ui";
import { duringOutage, openPracticeUser } from "./browser";
import { wholeTrade } from "./whole-trade";

const cli = commandLine();
let ui, user;

beforeAll(async () => {
  ui = await startUi(["--home", cli.home]);
  user = await openPracticeUser(ui.url, { locale: "de-DE" });
});

async function pick(name) {
  await user.button(/^Market: /).click();
  await user.dialog.getByRole("button", { name }).click();
}

test("two newcomers make the first trade, and their balances add up", async () => {
  await user.checkLooks("an empty market");
  const buyer = await openPracticeUser(ui.url);
  await wholeTrade(user, buyer);
  await buyer.tab("Balances");
  // The table's decimals are even. How many there are depends on what the fees leave of the USD.
  await buyer.seesRow("ATOM", "10\u202f006.(0+)", "0.\\1", "0.\\1", "Deposit");
  await buyer.close();
  await user.page.reload();
  await user.tab("Balances");
  await user.seesRow("ATOM", "9\u202f994.0+", "0.0+", "0.0+");
});

test("a deposit pays for orders, all of which are cancelled, and it is withdrawn", async () => {
  const { button, field, dialog, form } = user;
  await button("Deposit USD").click();
  await field("Amount", dialog).fill("100");
  await button("Review").click();
  await user.confirm("Deposited 100 USD.");
  await form.getByLabel("Pay from my deposit").check();
  await form.getByLabel("Post-only").check();
  await form.getByLabel("Expires").selectOption("In 1 hour");
  await user.place({ side: "Buy", price: "10", amount: "2" }, "to buy 2 ATOM");
  await user.place({ side: "Buy", price: "9.9", amount: "1" }, "to buy 1 ATOM");
  await user.seesRow("29.90+", "70.10+");
  await user.tab("Open orders");
  await button("Cancel all").click();
  await user.confirm("Cancelled 2 orders.");
  await user.page.locator(".account:focus").waitFor();
  await user.tab("Balances");
  await button("Withdraw USD").click();
  await button("All: 100 USD").click();
  await button("Review").click();
  await user.confirm("Withdrew 100 USD.");
  await user.page.locator(".account tr:focus, .account:focus").waitFor();
  await form.getByLabel("Pay from my deposit").waitFor({ state: "detached" });
  await user.page.reload();
});

test("an order can be placed by keyboard alone, from fields that bring up a number pad", async () => {
  const { keyboard } = user.page;
  await user.sees("Available");
  for (const key of ["Tab", "Enter"]) await keyboard.press(key);
  await user.page.locator(".order-form :focus").waitFor();
  for (const key of ["Tab", "ArrowRight", "Tab"]) await keyboard.press(key);
  await keyboard.type("11");
  await keyboard.press("Tab");
  await keyboard.type("1,000");
  await user.sees("1,000 can be read in two ways");
  await keyboard.type("0");
  await keyboard.press("Enter");
  await user.sees("Sell 1 ATOM at 11 USD", user.dialog);
  for (const key of ["Tab", "Tab", "Enter"]) await keyboard.press(key);
  await user.sees("is open, to sell 1 ATOM");
  for (const name of ["Price", "Amount"])
    expect(await user.field(name).getAttribute("inputmode")).toBe("decimal");
});

test("a review says when the market has moved, and a far price takes a deliberate yes", async () => {
  await cli.text("sell 5 ATOM at 10.6 USD --client-id ask");
  await user.type({ side: "Buy", price: "106", amount: "1" });
  await user.review();
  expect(await user.figures()).toMatchObject({ "You pay": "10.6 USD" });
  await user.sees("900% above the best ask", user.dialog);
  expect(await user.button("Confirm").isDisabled()).toBe(true);
  await user.checkLooks("a review with a warning");
  await user.dialog.getByRole("checkbox").check();

  await cli.text("update --client-id ask at 10.7 USD");
  await user.button("Update them").click();
  expect(await user.figures()).toMatchObject({ "You pay": "10.7 USD" });
  expect(await user.button("Confirm").isDisabled()).toBe(true);
  await user.dialog.getByRole("checkbox").check();
  await user.confirm("Bought 1 ATOM for 10.7 USD.");
});

test("another market starts with an empty form, and a late answer for the last one is not shown", async () => {
  await user.type({ side: "Buy", price: "10.7", amount: "2" });
  await user.sees("21.4 USD", user.form);
  const held = [];
  // The page gives up on a request after 10 s, which a slow machine could take for the next steps.
  const timeout = await user.page.evaluateHandle(() => AbortSignal.timeout);
  await user.page.evaluate(() => void (AbortSignal.timeout = () => new AbortController().signal));
  await user.page.route(/app\/market\?market=coin%3Auatom/, (route) => held.push(route));
  await until(() => held.length > 0);
  await pick("LUX/USD");
  await user.sees("Buy LUX");
  await Promise.all([user.page.waitForResponse(/app\/market\?market=coin%3Auatom/), user.page.unrouteAll()]);
  await timeout.evaluate((usual) => void (AbortSignal.timeout = usual));
  await user.page.waitForResponse(/app\/status/);
  expect([await user.field("Price").inputValue(), await user.field("Amount").inputValue()]).toEqual(["", ""]);
  expect(
    await user.page.getByRole("main").locator(".market-bar, .book, .order-form").allInnerTexts(),
  ).not.toContainEqual(expect.stringMatching(/ATOM|10\.7/));
});

test("a token that calls itself USD is marked, and a name stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const token = await cli.withSession(async ({ chain, faucet, names }) => {
    names.add("asset", { symbol: markup, info: { denom: "umarkup" }, decimals: 6 });
    return createToken(chain, faucet, {
      symbol: "USD",
      decimals: 6,
      holders: [chain.address("maker")],
      units: 10n ** 9n,
    });
  });
  await cli.text(`buy 1 ATOM at 99 ${token}`);
  await pick(`ATOM/USD (…${token.slice(-6)}) Unverified`);
  await user.sees(`It is the token at ${token}`);
  await user.type({ side: "Sell", price: "99", amount: "1" });
  await user.review();
  expect(await user.figures()).toMatchObject({ "You get": `99 USD (…${token.slice(-6)})` });
  await user.sees(token, user.dialog);
  await user.page.keyboard.press("Escape");
  await pick(markup);
  await user.sees(`Sell ${markup}`);
  expect(await user.page.locator("main img").count()).toBe(0);
  await pick(/^ATOM\/USD \d/);
});

test("a lost server is shown, stops trading, and comes back with a fresh book", async () => {
  await user.type({ side: "Buy", price: "10.7", amount: "1" });
  await user.level("Ask 10.700").waitFor();
  await duringOutage(async () => {
    await ui.stop();
    await user.sees("Connection lost");
    expect(await user.button("Buy ATOM").isDisabled()).toBe(true);
    expect(await user.form.innerText()).not.toContain("10.7 USD");
    await user.checkLooks("a lost connection");
    await cli.text("update --client-id ask at 10.9 USD");
    ui = await startUi(["--home", cli.home, "--port", new URL(ui.url).port]);
    await user.level("Ask 10.900").waitFor();
  });
  expect([
    await user.level("Ask 10.700").count(),
    await user.page.getByText("Connection lost").count(),
  ]).toEqual([0, 0]);
});

test("a transaction whose answer is lost is unknown, even after a reload, until it is found", async () => {
  await user.type({ side: "Buy", price: "10", amount: "3" });
  await user.review();
  await duringOutage(async () => {
    let isCut = false;
    await user.page.route("**/rpc", async (route) => {
      if (!isCut && route.request().postDataJSON().method !== "broadcast_tx_sync") return route.continue();
      if (!isCut) expect(await (await route.fetch()).json()).toMatchObject({ result: { code: 0 } });
      isCut = true;
      return route.abort();
    });
    await user.confirm("It is not known yet whether this went through.");
    expect(await user.region("Transactions").innerText()).not.toMatch(/Done|Failed/);
    expect(await user.coveredByNotices(".panel, .market-line, .top-bar")).toEqual([]);
    await user.button("Put aside until it is known").click();
    await user.page.getByText("Outcome unknown").waitFor({ state: "detached" });
    await user.page.goto("about:blank");
    await user.page.unrouteAll({ behavior: "ignoreErrors" });
  });
  await user.page.goto(ui.url);
  await user.sees("Done: Buy 3 ATOM at 10 USD");
  await user.sees("is open, to buy 3 ATOM");
});
