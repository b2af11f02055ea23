// Runs the `console` blocks of a page, with as much of a shell as they use. In output, … stands for any text.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { blocksOf } from "../../support/shell-examples";
import { launch, post, rpcHeaders } from "./command";
import { freePort, scratch } from "../../support/scratch";

/** For the few options that the pages give to curl. */
function curlInNode(args) {
  const after = (flag) => args[args.indexOf(flag) + 1];
  const [name, value] = after("-H").split(": ");
  const headers = { authorization: rpcHeaders(after("--user")).authorization, [name]: value };
  return post(
    args.find((arg) => arg.startsWith("http")),
    headers,
    after("-d"),
  ).then(({ text }) => text);
}

/** Returns how many commands ran. */
export async function runConsoleBlocks(page, curl = curlInNode) {
  const directory = scratch();
  const blocks = blocksOf(page, "console")
    .join("")
    .replace(/\b988[89]\b/g, await freePort());
  const entries = blocks.replaceAll("\\\n", "").split(/^\$ /m).slice(1);
  const variables = {};
  const background = [];

  async function run(line) {
    const [program, ...args] = line
      .match(/'[^']*'|"[^"]*"|\S+/g)
      .map((word) =>
        word
          .replace(/^(['"])(.*)\1$/, "$2")
          .replace(/^\$\(cat (.*)\)$/, (_, file) => readFileSync(join(directory, file), "utf8")),
      );
    if (program === "curl") return curl(args);
    expect(program).toBe("limitbook");
    if (args.at(-1) === "&") {
      const process = launch(args.slice(0, -1), directory);
      background.push(process);
      await process.says(/\n/);
      return process.output.stdout;
    }
    const { code, stdout, stderr } = await launch(args, directory).ended;
    if (code !== 0) throw new Error(`${line}\n${stderr}`);
    return stdout;
  }

  try {
    for (const entry of entries) {
      const [, line, rest] = /^(.*)\n([^]*)$/.exec(
        entry.replace(/\$([A-Z_]+)/g, (_, name) => variables[name]),
      );
      const [, name, command, literal] = /^(\w+)=(?:\$\((.*)\)|(.*))$/.exec(line) ?? [];
      const file = /^cat > (\S+) <<EOF$/.exec(line)?.[1];
      if (name) variables[name] = literal ?? (await run(command)).trim();
      else if (file) writeFileSync(join(directory, file), rest.replace(/EOF\n$/, ""));
      else {
        const pattern = rest.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", "[^]*");
        expect(await run(line)).toMatch(new RegExp(`^${pattern}$`));
      }
    }
  } finally {
    for (const { child } of background) child.kill();
    await Promise.all(background.map(({ ended }) => ended));
  }
  return entries.length;
}
