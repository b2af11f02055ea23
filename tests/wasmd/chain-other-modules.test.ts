// A hook that agrees to everything must not let through what a node refuses before its modules.
import { MsgDelegate } from "cosmjs-types/cosmos/staking/v1beta1/tx";
import { Chain } from "../../host/chain";
import { MALFORMED_QUERIES, REFUSED_MESSAGES, UNREADABLE_MESSAGES } from "../host/chain/standard-cases";
import { ask, deployProbes, dispatch, probeWasm, script, seenIn, type Step, submessage } from "../host/probe";
import { startNode, type WasmdNode } from "./node";
import { FEE } from "./twin-chains";

let node: WasmdNode;
let onNode: (...steps: Step[]) => Promise<{ events }>;
let here: typeof onNode;

beforeAll(async () => {
  node = await startNode();
  const [{ client, address }] = node.accounts;
  const { codeId } = await client.upload(address, probeWasm(), FEE);
  const { contractAddress } = await client.instantiate(address, codeId, "", "probe", FEE);
  onNode = (...steps) => client.execute(address, contractAddress, script(...steps), FEE);
  const query = (request) => (request.ibc ? undefined : {});
  here = (await deployProbes(new Chain({ otherModules: { execute: () => ({}), query } }))).run;
});
afterAll(() => node?.stop());

test("replies get the same errors", async () => {
  const forAnother = MsgDelegate.encode(
    MsgDelegate.fromPartial({ delegatorAddress: node.accounts[0].address }),
  );
  const value = Buffer.from(forAnother.finish()).toString("base64");
  const messages = [
    ...REFUSED_MESSAGES.map(([msg]) => msg),
    { any: { type_url: MsgDelegate.typeUrl, value } },
  ];
  const step = dispatch(...messages.map((msg) => submessage(msg, "always")));
  const replies = seenIn(await here(step));
  expect(replies).toHaveLength(messages.length + 1);
  expect(replies).toEqual(seenIn(await onNode(step)));
});

test.each(UNREADABLE_MESSAGES)("%j fails the call with %i", async (msg, code) => {
  await expect(onNode(dispatch(submessage(msg, "always")))).rejects.toThrow(`Code: ${code};`);
});

test("malformed queries fail in the same way", async () => {
  const [answers] = seenIn(await onNode(...MALFORMED_QUERIES.map(([query]) => ask(query))));
  MALFORMED_QUERIES.forEach(([, path], index) => expect(JSON.parse(answers[index])).toHaveProperty(path));
});

test("a contract's port and channels are the same", async () => {
  const steps = [{ port_id: {} }, { list_channels: {} }, { channel: { channel_id: "channel-0" } }].map(
    (ibc) => ask({ ibc }),
  );
  expect(seenIn(await here(...steps))).toEqual(seenIn(await onNode(...steps)));
});
