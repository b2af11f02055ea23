// The page's own files, as the build left them. Only those that were there at the start can be asked for.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { buildDirectory } from "../client/packaged-code";
import type { Reply } from "./http";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** The build puts a hash of its content in a name, and a gzipped copy beside the file. */
const HASHED = /-[A-Z\d]{8}\.\w+$/;

export function pageFiles(): (path: string, takesGzip: boolean) => Reply | undefined {
  const directory = join(buildDirectory(), "host/web/assets");
  if (!existsSync(join(directory, "index.html")))
    throw new Error('the page has not been built; run "npm run build"');
  // Read at once, so that a new build cannot take a file from under an open page.
  const files = new Map(readdirSync(directory).map((name) => [name, readFileSync(join(directory, name))]));
  return (path, takesGzip) => {
    const name = path === "/" ? "index.html" : path.slice(1);
    const [type, plain] = [TYPES[extname(name)], files.get(name)];
    if (!type || !plain) return undefined;
    const packed = takesGzip ? files.get(`${name}.gz`) : undefined;
    const headers = {
      vary: "accept-encoding",
      ...(packed && { "content-encoding": "gzip" }),
      // A browser asks for the icon again whenever the title changes.
      ...(name === "icon.svg" && { "cache-control": "max-age=3600" }),
      ...(HASHED.test(name) && { "cache-control": "max-age=31536000, immutable" }),
    };
    return { type, body: packed ?? plain, headers };
  };
}
