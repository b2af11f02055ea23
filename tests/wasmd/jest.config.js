// eslint-disable-next-line @typescript-eslint/no-require-imports -- jest loads this file as CommonJS
const base = require("../../jest.config.js");

module.exports = {
  ...base,
  rootDir: "../..",
  roots: ["<rootDir>/tests/wasmd"],
  testPathIgnorePatterns: [],
  maxWorkers: 1,
  // CosmJS leaves a timer of a minute behind whenever a node refuses a broadcast.
  forceExit: true,
};
