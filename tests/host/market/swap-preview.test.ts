import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { Chain, LimitOrderClient, wasmFiles } from "../../../host";
import { readSlippage } from "../../../host/market/slippage";
import { boundsOf, previewSwap } from "../../../host/market/swap-preview";
import { coin } from "./fixtures";

const [A, B] = [coin("AAA", 0), coin("BBB", 0)];
const small = (max) => fc.bigInt({ min: 1n, max });

// Small amounts, where rounding is as large as it gets.
const makers = fc.array(
  fc.record({ form: fc.constantFrom("totals", "sell", "buy"), size: small(30n), tenths: small(60n) }),
  { minLength: 1, maxLength: 6 },
);

function rest(book, { form, size, tenths }) {
  if (form === "totals")
    return book.submitOrder({ offer: { ...A.info, amount: size }, ask: { ...B.info, amount: tenths } });
  const [base, quote] = form === "sell" ? [A.info, B.info] : [B.info, A.info];
  const price = `${tenths / 10n}.${tenths % 10n}`;
  return book.placeOrder({ side: form, base, quote, quantity: size + 10n, price, execution: "rest" });
}

test.each([
  ["today's code", wasmFiles.limitOrder],
  ["the first release's code", join(__dirname, "../../fixtures/release-0.1.0/limit_order.wasm")],
])("on %s, an unchanged book gives the quote within bounds of no slippage", async (_name, file) => {
  const chain = new Chain();
  const sender = chain.address("trader");
  await chain.mint(
    sender,
    [A, B].map(({ info }) => ({ ...info, amount: "1000000000" })),
  );
  const { codeId } = await chain.upload(sender, readFileSync(file), "auto");
  let traded = 0;
  await fc.assert(
    fc.asyncProperty(makers, small(200n), async (orders, amount) => {
      const book = await LimitOrderClient.deploy(chain, sender, { codeId });
      for (const order of orders) await rest(book, order);
      const request = { amount, from: B, wanted: A, pair: { base: A, quote: B } };
      if ((await book.simulateSwap({ ...B.info, amount }, A.info)).received === 0n) {
        return expect(previewSwap(book, request)).rejects.toThrow(/is too little|too little for a swap/);
      }
      const preview = await previewSwap(book, request);
      const { maxPrice, minPrice, ...bounds } = boundsOf(request, preview, readSlippage("0"));
      const { spent, received } = await book.swap(
        (await book.isFirstRelease()) ? bounds : { ...bounds, maxPrice, minPrice },
      );
      expect([spent, received]).toEqual([preview.quote.spent, preview.quote.received]);
      traded++;
    }),
    { numRuns: 200 },
  );
  expect(traded).toBeGreaterThan(50);
});
