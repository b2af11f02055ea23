import { readFileSync } from "node:fs";
import { type CallTrace, Chain, type ContractGas, type ExecuteInstruction } from "../chain";
import { type Asset, type AssetInfo, withAmount } from "../client/asset";

export interface Gas extends ContractGas {
  /** The whole transaction with its fee and payouts, or the whole query. */
  readonly whole: number;
}

const CW20_BASE = require.resolve("@oraichain/common-contracts-build/data/cw20-base.wasm");
const WEALTH = String(10n ** 24n);
const FEE = { amount: [{ denom: "stake", amount: "750000" }], gas: "30000000" };
export const ACCOUNTS = ["maker", "taker", ...Array.from({ length: 10 }, (_, i) => `maker ${i}`)];

export const usd = (amount: bigint): Asset => ({ denom: "uusd", amount });
export const atom = (amount: bigint): Asset => ({ denom: "uatom", amount });

export const addedGas = (...parts: Gas[]): Gas =>
  parts.reduce((a, b) => ({
    total: a.total + b.total,
    storage: a.storage + b.storage,
    instructions: a.instructions + b.instructions,
    other: a.other + b.other,
    whole: a.whole + b.whole,
  }));

/** One contract on a chain of its own, with a CW20 token and funded accounts. */
export class Exchange {
  private constructor(
    readonly chain: Chain,
    readonly address: string,
    readonly tokenInfo: AssetInfo,
    private readonly codeId: number,
    private readonly setUpMessage: object,
  ) {}

  static async open(wasmPath: string, setUp: (admin: string) => object): Promise<Exchange> {
    const chain = new Chain({ historyBlocks: 1 });
    const addresses = ACCOUNTS.map((name) => chain.address(name));
    const coins = ["stake", "uatom", "uusd"].map((denom) => ({ denom, amount: WEALTH }));
    for (const address of addresses) await chain.mint(address, coins);
    const deploy = async (path: string, message: object): Promise<string> => {
      const { codeId } = await chain.upload(addresses[0], readFileSync(path));
      return (await chain.instantiate(addresses[0], codeId, message, "bench")).contractAddress;
    };
    const balances = addresses.map((address) => ({ address, amount: WEALTH }));
    const token = await deploy(CW20_BASE, {
      name: "Token",
      symbol: "TOKEN",
      decimals: 6,
      initial_balances: balances,
    });
    const message = setUp(addresses[0]);
    const address = await deploy(wasmPath, message);
    return new Exchange(chain, address, { token }, (await chain.getContract(address)).codeId, message);
  }

  /** Sets up a second contract like this one, and migrates it to the same code. */
  async instantiateAndMigrate(): Promise<{ instantiate: Gas; migrate: Gas }> {
    const { chain, codeId } = this;
    const admin = chain.address("maker");
    const made = await chain.instantiate(admin, codeId, this.setUpMessage, "bench", FEE, { admin });
    const migrated = await chain.migrate(admin, made.contractAddress, codeId, {}, FEE);
    return {
      instantiate: this.gasOf(made, made.contractAddress),
      migrate: this.gasOf(migrated, made.contractAddress),
    };
  }

  token(amount: bigint): Asset {
    return withAmount(this.tokenInfo, amount);
  }

  /** An instruction that brings no funds. */
  call(msg: object): ExecuteInstruction {
    return { contractAddress: this.address, msg };
  }

  /** Sends the instructions as one transaction. */
  async send(account: string, ...instructions: ExecuteInstruction[]): Promise<Gas> {
    return this.gasOf(await this.chain.executeMultiple(this.chain.address(account), instructions, FEE));
  }

  async query(message: object): Promise<Gas> {
    return this.gasOf(await this.chain.queryWithGas(this.address, message));
  }

  private gasOf(
    { trace, gasUsed }: { trace: readonly CallTrace[]; gasUsed: bigint },
    contract = this.address,
  ): Gas {
    const flatten = (call: CallTrace): CallTrace[] => [call, ...call.calls.flatMap(flatten)];
    const own = trace.flatMap(flatten).filter(({ target }) => target === contract);
    const sum = (part: keyof ContractGas): number =>
      own.reduce((total, call) => total + call.contractGas[part], 0);
    return {
      total: sum("total"),
      storage: sum("storage"),
      instructions: sum("instructions"),
      other: sum("other"),
      whole: Number(gasUsed),
    };
  }
}
