// node tools/schema/write.mjs [--check]: writes schema/ from the descriptions in contracts/, or checks it.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { parseArgs } from "node:util";
import { schemaFiles } from "./builder.mjs";

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
const { contractVersion: version } = JSON.parse(readFileSync("package.json", "utf8"));

for (const file of readdirSync(new URL("contracts", import.meta.url))) {
  const { default: contract } = await import(`./contracts/${file}`);
  for (const [path, schema] of Object.entries(schemaFiles({ name: basename(file, ".mjs"), version, ...contract }))) {
    const text = `${JSON.stringify(schema, null, 2)}\n`;
    if (!check) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
      console.error(`${path} is out of date: run "npm run schema"`);
      process.exitCode = 1;
    }
  }
}
