// One Chromium for a test file, and users in it who each have a profile of their own.
import axe from "axe-core";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];
const PATIENCE_MS = Number(process.env.BROWSER_PATIENCE_MS ?? 120_000);

export const SIZES = { desktop: { width: 1440, height: 900 }, phone: { width: 360, height: 740 } };

let browser;
const faults = [];
let isOutage = false;

beforeAll(
  async () => (browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: FLAGS })),
);
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(() => browser?.close());

/** Chromium logs each request that fails, which is no fault while the test keeps a server or a node down. */
export async function duringOutage(work) {
  isOutage = true;
  try {
    await work();
  } finally {
    isOutage = false;
  }
}

async function watch(context, page, url) {
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== url) faults.push(`a request to ${request.url()}`);
  });
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    const isExpected = isOutage && message.text().startsWith("Failed to load resource");
    if (message.type() === "error" && !isExpected)
      faults.push(`${message.text()} (${message.location().url})`);
  });
  await page.addInitScript(() =>
    addEventListener("securitypolicyviolation", (event) => console.error(`CSP: ${event.violatedDirective}`)),
  );
}

/** `prepare` may put a wallet into the page before it loads. */
export async function openUser(url, { prepare = undefined, ...options } = {}) {
  const context = await browser.newContext({ viewport: SIZES.desktop, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  await watch(context, page, url);
  await prepare?.(page);
  await page.goto(url);

  const region = (name) => page.getByRole("region", { name, exact: true });
  const [form, dialog] = [region("Order form"), page.getByRole("dialog")];
  const button = (name, within = page) =>
    within.getByRole("button", { name, exact: typeof name === "string" });
  const field = (name, within = form) => within.getByLabel(name, { exact: true });
  const sees = (text, within = page) => within.getByText(text).first().waitFor();
  const user = {
    ...{ page, form, dialog, region, button, field, sees },
    close: () => context.close(),
    choose: (name) => page.getByRole("radio", { name, exact: true }).check(),
    tab: (name) => page.getByRole("tab", { name }).click(),
    /** Waits for a row of the account's table that has these cells side by side. */
    seesRow: (...cells) =>
      region("Your account")
        .getByRole("row", { name: new RegExp(cells.join(" ").replaceAll(".", "\\.").replace(/\s/g, "\\s")) })
        .waitFor(),
    level: (name) => region("Order book").getByRole("button", { name }),

    async type({ side, type = "Limit", price = undefined, amount }) {
      await user.choose(type);
      await user.choose(side);
      if (price !== undefined) await field("Price").fill(price);
      await field("Amount").fill(amount);
    },
    review: () => button(/^(Buy|Sell) /, form).click(),
    async figures() {
      await button("Confirm").waitFor();
      const [labels, values] = await Promise.all(
        ["dt", "dd"].map((tag) => dialog.locator(tag).allTextContents()),
      );
      return Object.fromEntries(labels.map((label, index) => [label, values[index]]));
    },
    async confirm(news) {
      await button("Confirm").click();
      await sees(news, region("Transactions"));
      await dialog.waitFor({ state: "detached" });
    },
    async place(order, news) {
      await user.type(order);
      await user.review();
      await user.confirm(news);
    },

    /** The classes of the elements that the notices lie over. There must be a notice. */
    coveredByNotices: (selector) =>
      page.locator(".notices:has(.notice)").evaluate((notices, selector) => {
        scrollTo(0, 0);
        const a = notices.getBoundingClientRect();
        const meets = (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        return [...document.querySelectorAll(selector)]
          .filter((each) => meets(each.getBoundingClientRect()))
          .map(({ className }) => className);
      }, selector),

    /** Runs axe-core in both themes, and checks that nothing sticks out sideways. */
    async checkLooks(what) {
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
        const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
        const found = violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
        const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
        expect({ what, colorScheme, found, sticksOut: overflow > 0 }).toEqual({
          what,
          colorScheme,
          found: [],
          sticksOut: false,
        });
      }
    },
  };
  return user;
}

export async function openPracticeUser(url, options = {}) {
  const user = await openUser(url, options);
  await user.button(/^(Use practice wallet|Connect)$/, user.page.getByRole("banner")).click();
  await user.button(/^Wallet (wasm1|…)/).waitFor();
  return user;
}
