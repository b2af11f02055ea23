// node tools/bundle-page.mjs: bundles the trading page into build/host/web/assets, which the package ships.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const SOURCE = "host/web/page";
const OUTPUT = "build/host/web/assets";

/** The package on npm lacks this file, which its licence asks to pass on. */
const NOTICES = {
  "lightweight-charts":
    "TradingView Lightweight Charts™\nCopyright (c) 2025 TradingView, Inc. https://www.tradingview.com/",
};

const { outputFiles, metafile } = await build({
  entryPoints: [`${SOURCE}/main.tsx`, `${SOURCE}/styles/page.css`],
  outdir: OUTPUT,
  entryNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  target: ["chrome111", "firefox121", "safari16.5"],
  minify: true,
  legalComments: "none",
  loader: { ".woff2": "file" },
  metafile: true,
  write: false,
  logLevel: "warning",
});

const outputOf = (entry) =>
  basename(
    Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === `${SOURCE}/${entry}`)[0],
  );

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, NOTICES[name], ...texts].filter(Boolean).join("\n\n");
}

const packages = new Set(
  Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
);

const files = new Map([
  ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
  ["icon.svg", readFileSync(`${SOURCE}/icon.svg`)],
  [
    "index.html",
    readFileSync(`${SOURCE}/index.html`, "utf8")
      .replace("main.tsx", outputOf("main.tsx"))
      .replace("styles/page.css", outputOf("styles/page.css")),
  ],
  [
    "licences.txt",
    ["This page holds the following software.", ...[...packages].sort().map(licenceOf)].join(
      `\n\n${"-".repeat(80)}\n\n`,
    ),
  ],
]);

rmSync(OUTPUT, { recursive: true, force: true });
mkdirSync(OUTPUT, { recursive: true });
for (const [name, contents] of files) {
  writeFileSync(join(OUTPUT, name), contents);
  if (/\.(js|css)$/.test(name)) writeFileSync(join(OUTPUT, `${name}.gz`), gzipSync(contents, { level: 9 }));
}
