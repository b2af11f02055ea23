module.exports = {
  roots: ["<rootDir>/tests"],
  testMatch: ["**/*.test.ts"],
  // These need Go; `npm run test:chain` runs them.
  testPathIgnorePatterns: ["<rootDir>/tests/wasmd/"],
  testTimeout: 300_000,
  transform: { "\\.[jt]s$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  // CosmJS requires these two, which ship as ES modules only.
  transformIgnorePatterns: ["/node_modules/(?!.*(@scure|@noble)/)", "<rootDir>/build/"],
};
