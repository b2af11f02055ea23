// Where things stand on a small phone, and where the keyboard's focus goes.
import { rmSync } from "node:fs";
import { commandLine } from "../host/cli/command-line";
import { startUi } from "../host/web/ui";
import { duringOutage, openPracticeUser } from "./browser";

const cli = commandLine();
let user;

const go = (name) => user.button(name, user.page.getByRole("navigation")).click();

/** Whether a tap on its middle would reach it, with the page scrolled to its top. */
const isInSight = (locator) =>
  locator.evaluate((element) => {
    scrollTo(0, 0);
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

beforeAll(async () => {
  await cli.each("buy 140 ATOM at 10 USD", "token create GOLD --decimals 18");
  const { url } = await startUi(["--home", cli.home]);
  user = await openPracticeUser(url, { viewport: { width: 375, height: 667 } });
  await user.page.goto(`${url}/#market=coin:uatom,coin:uusd`);
});

test("a warning and the form's button are in sight, and a notice covers neither, nor follows to the next screen", async () => {
  await go("Trade");
  await user.type({ side: "Sell", type: "Market", amount: "500" });
  expect(await isInSight(user.form.getByText("Buyers take only 140 ATOM of your 500 ATOM."))).toBe(true);
  expect(await isInSight(user.button("Sell ATOM"))).toBe(true);
  await user.review();
  await user.confirm("Partly traded: Sell 140 ATOM of 500 ATOM at market");
  expect(await user.coveredByNotices("form, .screens")).toEqual([]);
  await user.page.evaluate(() => scrollTo(0, 60));
  await go("Account");
  await user.page.locator(".notice").waitFor({ state: "detached" });
  expect(await user.page.evaluate(() => scrollY)).toBe(0);
});

test("after a cancel the focus is on the next order, and then on the panel", async () => {
  await go("Trade");
  for (const id of [2, 3])
    await user.place({ side: "Sell", price: "20", amount: "1" }, `Order ${id} is open`);
  await go("Account");
  await user.button("Cancel order 3").click({ trial: true });
  await user.button("Cancel order 3").press("Enter");
  await user.button("Cancel order 3").waitFor({ state: "detached" });
  await user.button("Cancel order 2", user.page.locator("tr:focus")).click({ trial: true });
  for (const key of ["Tab", "Tab"]) await user.page.keyboard.press(key);
  await user.page.locator("[aria-label='Cancel order 2']:focus").press("Enter");
  await user.page.locator(".account:focus").getByText("No open orders").waitFor();
});

test("a number of 18 decimals stays on one line, and its neighbours move down", async () => {
  await user.tab("Balances");
  await user.button("Deposit GOLD").click();
  await user.field("Amount", user.dialog).fill("0.000000000000000001");
  await user.button("Review").click();
  await user.confirm("Deposited");
  const row = user.page.getByRole("row", { name: /GOLD.*\.999999999999999999/ });
  const boxes = await row.evaluate((element) =>
    [...element.querySelectorAll("td.number")].map((cell) => cell.getBoundingClientRect().toJSON()),
  );
  expect(new Set(boxes.map(({ height }) => height)).size).toBe(1);
  expect(boxes.at(-1).top).toBeGreaterThan(boxes[0].top);
  await user.checkLooks("long numbers");
});

test("a home that is removed under the page is named in a banner", async () => {
  await duringOutage(async () => {
    rmSync(cli.home, { recursive: true });
    await user.sees(/^Connection lost\. .*removed or replaced/, user.page.getByRole("alert"));
    expect(await user.button("Deposit GOLD").isDisabled()).toBe(true);
    await user.close();
  });
});
