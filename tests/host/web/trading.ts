// A page on a new home, for tests that go from a quote to its block through its server and its signing code.
import { deedOf } from "../../../host/web/page/core/deeds";
import { startGateway } from "../../support/gateway";
import { commandLine } from "../cli/command-line";
import { ATOM_USD, stagesOf, startUi } from "./ui";

export const cli = commandLine();
export let ui, gateway;

beforeAll(async () => {
  ui = await startUi(["--home", cli.home]);
  gateway = await startGateway(async ({ method, params }) => {
    const body = JSON.stringify({ id: 1, method, params });
    return (
      await fetch(`${ui.url}/rpc`, { method: "POST", headers: { "content-type": "application/json" }, body })
    ).json();
  });
});
beforeEach(async () => {
  gateway.use();
  await cli.run("cancel --all");
});

export const limit = (side, atoms, price, more = {}) => ({
  ...{ kind: "limit", side, quantity: atoms * 1_000_000n, price },
  ...{ postOnly: false, expiry: "never", useBalance: false, ...more },
});
export const market = (side, coins, unit) => ({
  kind: "market",
  side,
  amount: coins * 1_000_000n,
  unit,
  slippage: "0.5",
  useBalance: false,
});
export const quote = (intent, sender = undefined, page = ui) =>
  page.ask("quote", { market: ATOM_USD, intent, sender });
export const prepare = async (trader, intent, page = ui) =>
  trader.prepare(deedOf(await quote(intent, trader.address, page)));
/** Also checks that a page that was reloaded while it was pending says the same of a success. */
export async function ending(prepared, page = ui) {
  const stages = await stagesOf(await prepared);
  if (stages.at(-1).stage === "done") {
    const kept = JSON.parse(JSON.stringify(stages.at(-2).sent));
    if (kept.subject)
      expect(await (await (page.reloaded ??= page.newTrader())).recover(kept)).toEqual(stages.at(-1));
  }
  return stages.at(-1);
}
export const ordersOf = async ({ address }, page = ui) =>
  (await page.ask(`account?address=${address}`)).orders;

export const figuresOf = ({ figures }) =>
  Object.fromEntries(figures.map(({ label, value }) => [label, value]));
