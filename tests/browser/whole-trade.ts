import { readFileSync } from "node:fs";

/** Two users with wallets trade in an empty ATOM/USD market, and each sees what the other does without a reload. */
export async function wholeTrade(seller, buyer) {
  await buyer.sees("Nobody is selling yet");
  await seller.place({ side: "Sell", price: "10,25", amount: "10" }, "Order 1 is open, to sell 10 ATOM.");
  await seller.level("Ask 10.250 10.00 10.00 with your order").waitFor();

  await buyer.level(/^Ask 10.250 10.00 10.00$/).click();
  expect(await buyer.field("Price").inputValue()).toBe("10.25");
  await buyer.field("Amount").fill("4");
  await buyer.review();
  expect(await buyer.figures()).toEqual({
    "You pay": "41 USD",
    "You get": "4 ATOM",
    "Average price": "10.25 USD",
    "Price impact": "0.00%",
    "Limit price": "10.25 USD",
    "Network fee": expect.stringMatching(/^[\d.\u202f]+ (USD|stake)$/),
  });
  await buyer.button("Confirm").dblclick();
  await buyer.sees("Bought 4 ATOM for 41 USD.");
  await seller.seesRow("Sell ATOM/USD", "10.25", "10.00", "6.00", "40%");
  await seller.page.getByRole("img", { name: "Candles of ATOM/USD" }).waitFor();
  await seller.sees("Bought at 10.250", seller.region("Recent trades"));

  await seller.button("Reprice order 1").click();
  await seller.dialog.waitFor();
  // What is typed replaces the old price, and three decimals after a comma are no doubt near it.
  await seller.page.keyboard.type("10,500");
  await seller.button("Review").click();
  await seller.confirm("Order 1 has its new price.");
  await buyer.level("Ask 10.500 6.00").waitFor();

  await buyer.form.getByLabel("Counted in").selectOption("USD");
  await buyer.place({ side: "Buy", type: "Market", amount: "21" }, "Bought 2 ATOM for 21 USD.");
  await seller.button("Cancel order 1").click();
  await seller.sees(/^Order 1 is cancelled\. Network fee [\d.\s]+ (USD|stake)\.$/);
  await seller.sees("No open orders");
  await buyer.sees("Nobody is selling yet");
  await seller.tab("Order history");
  await seller.seesRow("Sell ATOM/USD", "10.50", "10.00", "60%", "Cancelled");

  await buyer.tab("Your trades");
  await buyer.seesRow("Buy ATOM/USD", "10.50", "2.00", "21.00", "Taker");
  await buyer.sees("An export has this order book's trades, without fees.");
  const [download] = await Promise.all([
    buyer.page.waitForEvent("download"),
    buyer.button("Export CSV").click(),
  ]);
  const rows = readFileSync(await download.path(), "utf8")
    .trimEnd()
    .split("\r\n")
    .slice(1);
  // Two rows, so the double click sent once.
  expect(rows.map((row) => row.split(",").slice(2, 8).join()).sort()).toEqual([
    "ATOM,USD,buy,10.25,4,41",
    "ATOM,USD,buy,10.5,2,21",
  ]);
}
