import { withoutSecrets } from "../../../host/web/relay";

const IN_QUERY = "https://rpc.example/?key=SECRET%2BKEY%2F123%3D";

test.each([
  [IN_QUERY, "bad key at /?key=SECRET%2BKEY%2F123%3D.", "bad key at /?key=…"],
  [IN_QUERY, 'bad key "SECRET+KEY/123="', 'bad key "…"'],
  [IN_QUERY, "cut short: SECRET%2BK", "cut short: …"],
  ["https://rpc.example/v1/abcdef123456", "no route /v1/abcdef123456 here", "no route /v1/… here"],
  ["https://abcdef123456.rpc.example/", "unknown key ABCDEF123456", "unknown key …"],
  ["https://mempool.example/", "mempool is full at mempool.example", "mempool is full at …"],
])("the key in %s is not repeated from: %s", (url, text, expected) => {
  expect(withoutSecrets(text, url)).toBe(expected);
});
