// eslint-disable-next-line @typescript-eslint/no-require-imports -- jest loads this file as CommonJS
const base = require("../../jest.config.js");

module.exports = {
  ...base,
  rootDir: "../..",
  roots: ["<rootDir>/tests/browser"],
  testPathIgnorePatterns: [],
  maxWorkers: 1,
};
