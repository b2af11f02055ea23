// eslint-disable-next-line @typescript-eslint/no-require-imports -- jest loads this file as CommonJS
const { testTimeout, ...base } = require("../../jest.config.js");

/** The tests of `--node`, but for the one that needs settings which only wasmd has. */
const ON_BOTH = ["atomic-swap", "board", "client", "command", "deployment", "keeper", "network", "soak"];

const project = (kind, testMatch) => ({
  ...base,
  displayName: kind,
  globals: { NODE_KIND: kind },
  rootDir: `${__dirname}/../..`,
  roots: ["<rootDir>/tests/wasmd"],
  modulePathIgnorePatterns: ["<rootDir>/tests/wasmd/clients/"],
  testPathIgnorePatterns: [],
  testMatch,
});

module.exports = {
  rootDir: "../..",
  projects: [
    project("wasmd", base.testMatch),
    project(
      "limitbook",
      ON_BOTH.map((name) => `**/${name}.test.ts`),
    ),
  ],
  testTimeout,
  maxWorkers: 1,
  // CosmJS leaves a timer of a minute behind whenever a node refuses a broadcast.
  forceExit: true,
};
