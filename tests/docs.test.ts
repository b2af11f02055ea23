// Runs the examples in the README and under docs/. The pages on the command run their shell examples elsewhere.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { Market } from "./assembly/limit-order/market";
import { scratch } from "./support/scratch";
import { blocksOf, runShell } from "./support/shell-examples";
import { ROOT } from "./support/wasm";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((file) => `docs/${file}`)].filter((page) =>
  page.endsWith(".md"),
);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const programs = pages.flatMap((page) =>
  blocksOf(page, "js").map((source, index) => [page, index + 1, source]),
);

test.each(programs)("%s: program %d runs", async (_page, _number, source) => {
  // Inside the package, "limitbook" resolves to the package itself.
  const run = promisify(execFile)(process.execPath, ["--input-type=module", "--eval", source], { cwd: ROOT });
  await expect(run).resolves.toMatchObject({ stderr: "" });
});

test("the messages in docs/messages.md succeed one after another", async () => {
  const market = await Market.open();
  const results = [];
  for (const block of blocksOf("docs/messages.md", "json")) {
    const message = JSON.parse(block);
    const [[action, body]] = Object.entries(message);
    if (action === "depth") results.push((await market.query(message)).levels);
    else {
      const brought = body.offer_asset ?? body.execute_asset;
      const named = brought ? [brought.amount + brought.info.native_token.denom] : [];
      const funds = { place_order: ["41000000uusd"], deposit: ["40uusd"] }[action] ?? named;
      results.push((await market.send("maker", message, ...funds)).attributes.action);
    }
  }
  expect(results).toEqual([
    ...["place_order", "submit_order", "execute_order", "swap", "update_order", "update_order"],
    ...["batch", "deposit", "withdraw"],
    [{ price: "11.5", offer_amount: "50", ask_amount: "575", order_count: 1 }],
  ]);
});

describe("the worked examples of docs/messages.md and docs/events.md", () => {
  const market = Market.forEachTest();

  test("a fill with no minimum passes a rise of 5%, and no more", async () => {
    await market.place("maker", "sell 100uatom at 10uusd");
    await market.send("maker", { update_order: { order_id: 1, price: "10.5" } });
    expect((await market.fill("taker", 1, "21uusd")).attributes.executor_receive).toBe("2uatom");
    await market.send("maker", { update_order: { order_id: 1, price: "10.6" } });
    await expect(market.fill("taker", 1, "53uusd")).rejects.toThrow("min_receive required");
  });

  test("of 10 paid at a price of 3, a sale takes 9 and totals take 10", async () => {
    await market.place("maker", "sell 100uatom at 3uusd");
    await market.submit("maker", "100uatom", "300uusd");
    expect((await market.fill("taker", 1, "10uusd")).attributes.bidder_receive).toBe("9uusd");
    expect((await market.fill("taker", 2, "10uusd")).attributes.bidder_receive).toBe("10uusd");
  });

  test("a sale of 3 at 10.25 that has sold 1 for 11 asks 21", async () => {
    await market.place("maker", "sell 3uatom at 10.25uusd");
    expect((await market.place("taker", "buy 1uatom at 11uusd")).attributes.spent).toBe("11uusd");
    expect(await market.query({ simulate_fill: { order_id: 1 } })).toEqual({ spent: "21", received: "2" });
  });
});

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

test.each(pages)("%s: every link leads somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return true;
      return (
        anchor &&
        ![...read(target).matchAll(/^#+ (.*)$/gm)].some(([, heading]) => anchorOf(heading) === anchor)
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

// npx makes the file executable only the first time that it meets a checkout, so the build has to.
test("the README's commands run from the built file itself", async () => {
  const lines = blocksOf("README.md", "sh").flatMap((block) => block.match(/^npx limitbook .*/gm) ?? []);
  const script = lines.join("\n").replaceAll("npx limitbook", `'${join(ROOT, "build/host/cli/main.js")}'`);
  expect(await runShell(script, scratch())).toMatch(/^ask +10\.25 +6 /m);
});

test("the README lists every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
