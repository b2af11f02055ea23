import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of host/ may import only those of a later layer. */
const LAYERS = [
  ["bench"],
  ["cli"],
  ["web"],
  ["swap"],
  ["keeper", "board", "history", "node"],
  ["market", "network"],
  ["client"],
  ["chain"],
  ["vm"],
];

const BROWSER_FILES = [
  "host/market/**/*.ts",
  "host/client/**/*.ts",
  "host/chain/{rules,argument-rules,serialisable}.ts",
  "host/web/wire.ts",
  "host/web/page/**/*.{ts,tsx}",
];
const NODE_ONLY = ["sha256", "wasm-files"];

/** A path that leaves the file's folder of host/. It counts steps, since board/ has a market/ of its own. */
const outOf = (depth) => `^(\\.\\./){${depth}}`;

function importRules(folder, depth, more = []) {
  const layer = LAYERS.findIndex((folders) => folders.includes(folder));
  const allowed = LAYERS.slice(layer + 1).flat();
  const direction = {
    regex: `${outOf(depth)}(?!(${allowed.join("|")})(/|$))`,
    message: `Imports point one way: ${folder} may use ${allowed.join(", ") || "no other folder"}.`,
  };
  return { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [direction, ...more] }] };
}

const NEEDS_NODE = {
  regex: [
    `^(node:|@cosmjs/|lmdb$|(${builtinModules.join("|")})$)`,
    `^\\..*/(${NODE_ONLY.join("|")})$`,
    "^(\\.\\./)+(vm|chain(?!/(rules|argument-rules|serialisable)$))(/|$)",
  ].join("|"),
  allowTypeImports: true,
  message: "A browser loads this file, and that import needs Node.",
};

/** The page's first load has no room for CosmJS, and the server's files need Node. */
const notInFirstLoad = (depth) => ({
  regex: [
    `^(\\.\\./){${depth - 1}}(?!wire$|\\.)`,
    "^(\\.\\./)+(network|history|node|keeper|board|swap)(/|$)",
    "/signing/",
  ].join("|"),
  allowTypeImports: true,
  message: "The page's first load must not hold this. Signing code is loaded with import().",
});

const atEachDepth = (folder, configAt) =>
  [1, 2, 3].map((depth) => ({
    files: [`host/${folder}/${"*/".repeat(depth - 1)}*.{ts,tsx}`],
    ...configAt(depth),
  }));

export default defineConfig(
  { ignores: ["build/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["host/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
  LAYERS.flat().flatMap((folder) => atEachDepth(folder, (depth) => ({ rules: importRules(folder, depth) }))),
  ["market", "client"].flatMap((folder) =>
    atEachDepth(folder, (depth) => ({
      ignores: NODE_ONLY.map((name) => `host/client/${name}.ts`),
      rules: importRules(folder, depth, [NEEDS_NODE]),
    })),
  ),
  [2, 3].map((depth) => ({
    files: [`host/web/page/${"*/".repeat(depth - 2)}*.{ts,tsx}`],
    ignores: ["host/web/page/signing/*"],
    rules: importRules("web", depth, [NEEDS_NODE, notInFirstLoad(depth)]),
  })),
  {
    files: BROWSER_FILES,
    ignores: [...NODE_ONLY, "packaged-code"].map((name) => `host/client/${name}.ts`),
    rules: { "no-restricted-globals": ["error", "Buffer", "process", "require", "__dirname", "__filename"] },
  },
  {
    // Public methods check `arguments`, to refuse those that they do not declare.
    files: ["host/chain/{chain,chain-reader,trace}.ts", "host/client/limit-order-{client,reader}.ts"],
    rules: { "prefer-rest-params": "off" },
  },
  {
    // AssemblyScript reads number literals as exact 64-bit integers.
    files: ["assembly/**/*.ts", "tests/contracts/**/*.ts", "tests/assembly/exports/**/*.ts"],
    rules: { "no-loss-of-precision": "off" },
  },
  {
    // In AssemblyScript an override must declare every parameter, used or not.
    files: ["assembly/**/*.ts"],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
);
