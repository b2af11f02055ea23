/* eslint-disable @typescript-eslint/no-require-imports -- a user's script, with no transform */
const { dirname, join } = require("node:path");
const codegen = require("@cosmwasm/ts-codegen").default;

const schemas = join(dirname(require.resolve("limitbook/package.json")), "schema");
const folders = { LimitOrder: "limit-order", OrderBoard: "order-board", SwapLock: "swap-lock" };
const contracts = Object.entries(folders).map(([name, folder]) => ({ name, dir: join(schemas, folder) }));
codegen({ contracts, outPath: "generated" });
