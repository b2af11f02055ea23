import { commandLine } from "./command-line";

const SELL = "sell 1 ATOM at 10 USD";

afterEach(() => jest.restoreAllMocks());

test.each(["--mnemonic-file absent", "--hd-path m/44'/60'/0'/0/0", "--key-type ethereum"])(
  "without --node, %s cannot send as the usual account, and is said to be unused where it does no harm",
  async (option) => {
    const cli = commandLine();
    const [flag] = option.split(" ");
    await cli.text(SELL);
    for (const line of [SELL, "cancel --all", "fill 1", "deploy"]) {
      const { code, stderr } = await cli.run(`${line} ${option}`);
      expect([code, stderr]).toEqual([1, expect.stringContaining(`limitbook: ${flag} needs --node`)]);
    }
    expect((await cli.json("orders")).orders).toHaveLength(1);
    for (const line of ["book ATOM USD", `${SELL} --from taker`]) {
      expect(await cli.run(`${line} ${option}`)).toMatchObject({
        code: 0,
        stderr: `warning: ${flag} has no effect without --node\n`,
      });
    }
  },
);

test("the other options for a node give a warning, unless the command reads them itself", async () => {
  const cli = commandLine();
  const FEES = "--gas-price 0.5uusd --gas-multiplier 2";
  expect((await cli.json(`${SELL} --prefix osmo ${FEES}`)).warnings).toEqual(
    ["--prefix", "--gas-price", "--gas-multiplier"].map((flag) => `${flag} has no effect without --node`),
  );
  await cli.text("pool create 100 ATOM 1000 USD");
  expect(await cli.run(`keeper ATOM/USD --once ${FEES}`)).toMatchObject({ code: 0, stderr: "" });
});

test.each(["LIMITBOOK_MNEMONIC", "LIMITBOOK_MNEMONIC_FILE"])(
  "%s gives a warning when the usual account sends",
  async (name) => {
    const cli = commandLine();
    jest.replaceProperty(process, "env", { ...process.env, [name]: "secret", LIMITBOOK_GAS_PRICE: "1uusd" });
    expect((await cli.json(SELL)).warnings).toEqual([
      expect.stringMatching(`^${name} has no effect.* maker as the sender`),
    ]);
    for (const line of [`${SELL} --from maker`, "orders"]) expect((await cli.run(line)).stderr).toBe("");
  },
);
