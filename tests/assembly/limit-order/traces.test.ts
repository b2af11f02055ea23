// Replays recorded calls on the VM alone, since the tokens in them are bare addresses.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BARE_ADDRESS, BareContract } from "../../support/bare-contract";
import { withUnknownHook } from "../../support/traces";
import { builtWasm, ROOT } from "../../support/wasm";

function transferOf({ msg }) {
  if (msg.bank) {
    const [{ denom, amount }] = msg.bank.send.amount;
    return { to: msg.bank.send.to_address, asset: denom, amount };
  }
  const { recipient, amount } = JSON.parse(atob(msg.wasm.execute.msg)).transfer;
  return { to: recipient, asset: msg.wasm.execute.contract_addr, amount };
}

function netted(transfers) {
  const sums = {};
  for (const { to, asset, amount } of transfers) {
    sums[`${to} ${asset}`] = String(BigInt(sums[`${to} ${asset}`] ?? 0) + BigInt(amount));
  }
  return sums;
}

test.each([
  ["mirror-release.jsonl", 300],
  ["edge-cases.jsonl", 29],
])("%s agrees on all %d steps", (file, count) => {
  const lines = readFileSync(join(ROOT, "tests/fixtures/traces", file), "utf8")
    .trim()
    .split("\n");
  expect(lines).toHaveLength(count);
  const contract = new BareContract(builtWasm("limit_order"));
  contract.instantiate(BARE_ADDRESS, {});
  for (const line of lines) {
    const { sender, funds, execute, query, expect: wanted } = JSON.parse(withUnknownHook(line));
    const { ok, error } = query ? contract.query(query) : contract.execute(sender, funds, execute);
    if ("refused" in wanted) {
      const phrase = wanted.refused.replace("not_found", "order not found");
      expect([line, error?.slice(0, phrase.length)]).toEqual([line, phrase]);
    } else if (query) expect([line, ok ?? error]).toEqual([line, wanted.value]);
    else {
      expect([line, error ?? netted(ok.messages.map(transferOf))]).toEqual([line, netted(wanted.transfers)]);
      expect(Object.fromEntries(ok.attributes.map(({ key, value }) => [key, value]))).toMatchObject(
        wanted.attributes ?? {},
      );
    }
  }
});
