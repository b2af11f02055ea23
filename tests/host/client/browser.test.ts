import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { ROOT } from "../../support/wasm";
import { openMarket } from "./market";

/** Runs a bundle where there is the language, three functions of the web platform, and nothing of Node. */
async function loadInBrowser(contents) {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    globalName: "bundle",
    write: false,
    logLevel: "silent",
  });
  expect(warnings).toEqual([]);
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\b/);
  return runInNewContext(`${outputFiles[0].text}; bundle`, { TextEncoder, TextDecoder, btoa });
}

test("the package's client entry trades a token from a browser", async () => {
  const { LimitOrderClient, LimitOrderReader } = await loadInBrowser('export * from "limitbook/client";');
  const m = await openMarket(["token", 18, "coin", 6]);
  const { codeId } = await m.chain.getContract(m.maker.address);
  await expect(LimitOrderClient.deploy(m.chain, m.maker.sender)).rejects.toThrow("give `codeId`");
  const maker = await LimitOrderClient.deploy(m.chain, m.maker.sender, { codeId });
  await maker.placeOrder(m.sell(10, 10));
  const { spent, received } = await maker.withSender(m.taker.sender).placeOrder(m.buy(4, 100));
  expect([spent, received]).toEqual([m.usd(40), m.atoms(4)]);
  expect((await new LimitOrderReader(m.chain, maker.address).order(1)).quantityLeft).toBe(m.atoms(6));
});

test("everything under host/market loads in a browser", async () => {
  const files = readdirSync(join(ROOT, "host/market"), { recursive: true })
    .map((file) => `./host/market/${file}`)
    .filter((file) =>
      /^export (async )?(const|function|class)/m.test(
        file.endsWith(".ts") ? readFileSync(join(ROOT, file), "utf8") : "",
      ),
    );
  const bundle = await loadInBrowser(
    files.map((file, index) => `export * as file${index} from "${file}";`).join("\n"),
  );
  expect(files.length).toBeGreaterThan(0);
  expect(Object.values(bundle).filter((exports) => Object.keys(exports).length > 0)).toHaveLength(
    files.length,
  );
});

test("the network entry bundles for a browser, without the chain registry", async () => {
  const { metafile, warnings } = await build({
    stdin: { contents: 'export * from "limitbook/network";', resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  expect(warnings).toEqual([]);
  expect(Object.keys(metafile.inputs).join()).not.toMatch(/chain-registry|lmdb/);
});
