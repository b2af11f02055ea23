// Which node a leg reads, of its own and a spare.
import { checkedBitcoinSettings } from "../../../../host/swap/bitcoin/settings";
import { startCore } from "./core-mock";
import { onCore } from "./on-core";
import { newSwap } from "./parties";

let core, miner, copy;
onCore((...given) => ([core, miner] = given));
beforeEach(async () => {
  copy = await startCore();
});
afterEach(() => copy.stop());

/** The copy stalls at the chain as it is now. */
const freeze = () => (copy.chain.blocks = [...core.chain.blocks]);
const fail = (node) => (node.intercept = (_method, _params, response) => response.writeHead(503).end());
const through = (party, own, { settings: { node, cookie_file } }) =>
  party.restarted({ ...own.settings, spare_nodes: [{ node, cookie_file }] });

test("a spare that is two blocks ahead shows the secret and takes a spend, until the own node has caught up", async () => {
  const { payer, payee, secret, locked } = await newSwap(miner);
  freeze();
  const [payers, payees] = [await through(payer, copy, core), await through(payee, copy, core)];
  await locked();
  expect(await payees.inspect()).toMatchObject({ state: "absent", spare: undefined });
  await miner.mineEmpty();
  expect(await payees.inspect()).toMatchObject({ state: "open", spare: `the node at ${core.settings.node}` });
  await payees.redeem(secret, 0);
  await payers.inspect();
  expect(await payers.findSecret()).toBe(secret);
  await miner.mine();
  freeze();
  expect(await payees.inspect()).toMatchObject({ state: "redeemed", spare: undefined });
});

test("a spare that lags is not read, even when the own node is down", async () => {
  const { payee, locked } = await newSwap(miner);
  freeze();
  await locked();
  const leg = await through(payee, core, copy);
  expect(await leg.inspect()).toMatchObject({ state: "open", spare: undefined });
  const notes = payee.notebook.read();
  fail(core);
  await expect(leg.inspect()).rejects.toThrow(`${core.settings.node} is too busy`);
  expect(payee.notebook.read()).toEqual(notes);
});

test("nor is a spare on a longer fork, which has a lock that the own chain lacks", async () => {
  const { payee, locked } = await newSwap(miner);
  await miner.mineEmpty(2);
  freeze();
  await miner.undo(2);
  await locked();
  await miner.mineEmpty(5);
  const leg = await through(payee, copy, core);
  expect(await leg.inspect()).toMatchObject({ state: "absent", spare: undefined });
  fail(copy);
  await expect(leg.inspect()).rejects.toThrow(`${copy.settings.node} is too busy`);
});

test("a spare that hangs does not keep the own node from being read", async () => {
  const { payee, locked } = await newSwap(miner);
  await locked();
  copy.intercept = () => true;
  expect(await (await through(payee, core, copy)).inspect()).toMatchObject({
    state: "open",
    spare: undefined,
  });
});

test("a spare is never given the own node's password", () => {
  const settings = { ...core.settings, spare_nodes: [{ node: copy.settings.node }] };
  expect(() => checkedBitcoinSettings(settings, "quote", ".")).toThrow(
    "quote.spare_nodes[0] needs either cookie_file, or user with password_file",
  );
});
