import { tokenFactory } from "../../examples/token-factory.cjs";
import { Chain } from "../../host/chain";
import { ask, coin, deployProbes, dispatch, script, submessage } from "../host/probe";

test("a contract makes a denom with the example's token factory, and only it can mint and burn", async () => {
  const { chain, owner, probe, other, run, see } = await deployProbes(
    new Chain({ otherModules: tokenFactory }),
  );
  const denom = `factory/${probe}/gold`;
  const custom = (...messages) => dispatch(...messages.map((message) => submessage({ custom: message })));
  const create = { create_denom: { subdenom: "gold" } };
  const mint = { mint_tokens: { denom, amount: "10", mint_to_address: probe } };
  const burn = (amount) => ({ burn_tokens: { denom, amount, burn_from_address: "" } });

  await expect(run(custom(create, mint, burn("11")))).rejects.toThrow("insufficient funds");
  expect(await chain.getDenomMetadata(denom)).toBeNull();

  await expect(run(custom({ create_denom: { sub_denom: "gold" } }))).rejects.toThrow(
    "subdenom must be a string",
  );
  expect(await see(ask({ custom: { full_denom: { creator_addr: probe } } }))).toEqual([
    '{"ok":{"error":"codespace: undefined, code: 1"}}',
  ]);

  await run(custom(create, mint, burn("3")));
  expect([await chain.getBalance(probe, denom), await chain.getSupply(denom)]).toEqual([
    coin(7, denom),
    coin(7, denom),
  ]);
  const [answer] = await see(ask({ custom: { admin: { denom } } }));
  expect(JSON.parse(atob(JSON.parse(answer).ok.ok))).toEqual({ admin: probe });
  await expect(run(custom(create))).rejects.toThrow("exists already");
  await expect(chain.execute(owner, other, script(custom(mint)))).rejects.toThrow("is not the admin");
});
