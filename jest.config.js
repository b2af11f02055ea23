module.exports = {
  roots: ["<rootDir>/tests"],
  testMatch: ["**/*.test.ts"],
  // These need more than Node; `npm run test:chain`, `test:bitcoin` and `test:browser` run them.
  testPathIgnorePatterns: ["<rootDir>/tests/(wasmd|bitcoin|browser)/"],
  modulePathIgnorePatterns: ["<rootDir>/tests/wasmd/clients/"],
  testTimeout: 300_000,
  transform: { "\\.[jt]s$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  // CosmJS and the Bitcoin library require these, which ship as ES modules only.
  transformIgnorePatterns: ["/node_modules/(?!.*(@scure|@noble|micro-packed)/)", "<rootDir>/build/"],
};
