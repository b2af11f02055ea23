// Sends each transaction to a wasmd node through CosmJS and to the embedded chain, and expects the same of both.
import { setTimeout as sleep } from "node:timers/promises";
import { Chain } from "../../host/chain";
import { FUNDS, startNode, type WasmdNode } from "./node";

const DENOMS = ["stake", "uatom", "uusd"];
const MAX_GAS_DIFFERENCE = 0.02;

export const FEE = { gas: "6000000", amount: [{ denom: "stake", amount: "150000" }] };

/** Gas figures in a log are compared as gas, only our refusals name an option, and only a node has signatures. */
const comparableLog = (log: string) =>
  log.replace(/gasUsed: \d+/, "gasUsed").replace(/ \(the option .*?\)/, "");
const comparableTx = ({ code, rawLog, events, msgResponses, gasWanted, tx }) => ({
  code,
  log: comparableLog(rawLog),
  events: events.map(({ type, attributes }) => [
    type,
    ...attributes.map(({ key, value }) => (type === "tx" && key === "signature" ? key : `${key}=${value}`)),
  ]),
  responses: msgResponses.map(({ typeUrl, value }) => [typeUrl, Buffer.from(value).toString("hex")]),
  gasWanted: Number(gasWanted),
  bytes: tx.length,
});

export class TwinChains {
  readonly counts = { transactions: 0, failed: 0, refused: 0, simulations: 0, queries: 0 };
  readonly gas = { equal: 0, largestDifference: 0, largestShare: 0 };
  readonly addresses: string[];
  /** Whose balances are compared after each transaction. */
  private readonly watched: Set<string>;

  private constructor(
    readonly node: WasmdNode,
    readonly chain: Chain,
  ) {
    this.addresses = node.accounts.map(({ address }) => address);
    this.watched = new Set(this.addresses);
  }

  static async start() {
    const node = await startNode();
    const chain = new Chain({ chainId: node.chainId, acceptedQueries: [] });
    const funds = DENOMS.map((denom) => ({ denom, amount: FUNDS }));
    for (const { address } of node.accounts) await chain.mint(address, funds);
    return new TwinChains(node, chain);
  }

  async stop() {
    await this.node.stop();
    process.stderr.write(`compared with wasmd: ${JSON.stringify({ ...this.counts, ...this.gas })}\n`);
  }

  /** Runs `send` on both. Gives the embedded chain's result, or its error; each has `code`. */
  async send(sender: string, send: (client: Chain) => Promise<object>) {
    const client = this.clientOf(sender);
    const real = await send(client as never).catch((error) => error);
    const hash = real.transactionHash ?? /broadcasting tx (\w+)/.exec(real.message)?.[1];
    if (!hash) return this.expectSameRefusal(real, send);
    const realTx = (await client.getTx(hash))!;
    await this.advanceTo(realTx.height - 1);
    const own = await send(this.chain).catch((error) => error);
    if (!own.transactionHash) throw own;
    const ownTx = (await this.chain.getTx(own.transactionHash))!;
    expect(comparableTx(ownTx)).toEqual(comparableTx(realTx));
    this.compareGas(Number(ownTx.gasUsed), Number(realTx.gasUsed));
    for (const field of ["codeId", "checksum", "contractAddress", "originalSize", "compressedSize"]) {
      expect(own[field]).toBe(real[field]);
    }
    if (own.contractAddress) this.watched.add(own.contractAddress);
    await this.compareBalances();
    this.counts.transactions++;
    if (ownTx.code) this.counts.failed++;
    return Object.assign(own, { code: ownTx.code });
  }

  execute(sender: string, contract: string, msg: unknown, funds: { denom: string; amount: string }[] = []) {
    return this.send(sender, (client) => client.execute(sender, contract, msg, FEE, "", funds));
  }

  async upload(sender: string, wasm: Uint8Array): Promise<number> {
    return (await this.send(sender, (client) => client.upload(sender, wasm, FEE))).codeId;
  }

  /** The sender becomes the admin. */
  async instantiate(sender: string, codeId: number, msg: unknown, funds = []): Promise<string> {
    const options = { admin: sender, funds };
    return (
      await this.send(sender, (client) => client.instantiate(sender, codeId, msg, "twin", FEE, options))
    ).contractAddress;
  }

  /** Runs `ask` on both, and gives the answer. */
  async read<T>(ask: (client: Chain) => Promise<T>): Promise<T> {
    const own = await ask(this.chain);
    expect(own).toEqual(await ask(this.node.accounts[0].client as never));
    this.counts.queries++;
    return own;
  }

  query(contract: string, msg: unknown) {
    return this.read((client) => client.queryContractSmart(contract, msg));
  }

  async simulate(sender: string, messages) {
    await this.advanceTo(await this.clientOf(sender).getHeight());
    this.compareGas(
      await this.chain.simulate(sender, messages),
      await this.clientOf(sender).simulate(sender, messages, ""),
    );
    this.counts.simulations++;
  }

  async waitForHeight(height: number) {
    while ((await this.node.accounts[0].client.getHeight()) < height) await sleep(50);
    await this.advanceTo(height);
  }

  watch(address: string) {
    this.watched.add(address);
    return address;
  }

  private clientOf(sender: string) {
    return this.node.accounts.find(({ address }) => address === sender)!.client;
  }

  /** The height is in what contracts are given and in what wasmd stores, so it bears on gas. */
  private async advanceTo(height: number) {
    const behind = height - (await this.chain.getHeight());
    if (behind > 0) await this.chain.advanceBlocks(behind);
  }

  private async expectSameRefusal(real, send) {
    if (real.codespace === undefined) throw real;
    const own = await send(this.chain).catch((error) => error);
    const comparable = ({ codespace, code, log, transactionHash }) => [
      codespace,
      code,
      comparableLog(log),
      transactionHash,
    ];
    expect(comparable(own)).toEqual(comparable(real));
    this.counts.refused++;
    return own;
  }

  private compareGas(own: number, real: number) {
    const difference = Math.abs(own - real);
    expect(difference / real).toBeLessThanOrEqual(MAX_GAS_DIFFERENCE);
    if (difference === 0) this.gas.equal++;
    this.gas.largestDifference = Math.max(this.gas.largestDifference, difference);
    this.gas.largestShare = Math.max(this.gas.largestShare, difference / real);
  }

  private async compareBalances() {
    const balances = (client) =>
      Promise.all(
        [...this.watched].flatMap((address) => DENOMS.map((denom) => client.getBalance(address, denom))),
      );
    expect(await balances(this.chain)).toEqual(await balances(this.node.accounts[0].client));
  }
}
