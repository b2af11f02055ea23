// The demo, at the size of a desktop and of a phone.
import { startUi } from "../host/web/ui";
import { openUser, SIZES } from "./browser";

let ui;
beforeAll(async () => (ui = await startUi(["--demo"])));

test.each(Object.keys(SIZES))(
  "on a %s a visitor trades, and axe-core finds nothing in either theme",
  async (size) => {
    const user = await openUser(ui.url, { viewport: SIZES[size], timezoneId: "Asia/Kolkata" });
    const { page, button } = user;
    const go = async (name) => size === "phone" && button(name, page.getByRole("navigation")).click();
    await user.sees("Demo", page.getByRole("banner"));
    await page.getByRole("img", { name: "Candles of ATOM/USD" }).waitFor();
    await user.checkLooks("the first sight");
    const loaded = await page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name)
        .join(),
    );
    expect(loaded).not.toContain("/trader-");

    await user.choose("Depth");
    await page.getByRole("img", { name: "Depth chart" }).waitFor();
    await button(/^Market: /).click();
    await user.checkLooks("the picker");
    await page.keyboard.press("Escape");
    await go("Book");
    await page.getByLabel("Group prices by").selectOption("0.01");
    await user
      .level(/^Bid \d+\.\d\d /)
      .first()
      .waitFor();
    await user.checkLooks("the book");
    await user.level(/^Bid/).last().click();

    await button("Use practice wallet", user.form).click();
    await user.sees("Available");
    await user.place({ side: "Buy", price: "5", amount: "1" }, "is open");
    await user.type({ side: "Sell", type: "Market", amount: "5" });
    await user.field("Slippage").fill("3");
    await user.sees("Worst average price");
    await user.checkLooks("the form");
    await user.review();
    await user.confirm("Sold 5 ATOM");
    await go("Account");
    for (const [tab, cell] of [
      [/orders/i, "Buy"],
      [/trades/i, "Sell"],
      ["Balances", "LUX"],
    ]) {
      await user.tab(tab);
      await user.sees(cell, page.getByRole("tabpanel"));
      await user.checkLooks(`${tab}`);
    }
    await user.close();
  },
);
