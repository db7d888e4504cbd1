// Usage: node serve.mjs NODE_MODULES PORT
// Serves the playground on loopback, with the two packages it imports and the manual.
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

/**
 * A folder is sent as the names of its files.
 * @param {Record<string, string>} folders
 * @param {string} path
 */
async function contentAt(folders, path) {
  const prefix = Object.keys(folders).find((each) => path.startsWith(each)) ?? "";
  const file = join(folders[prefix], path.slice(prefix.length));
  return path.endsWith("/") ? JSON.stringify(await readdir(file)) : readFile(file);
}

/**
 * @param {string} site the folder that has index.html
 * @param {string} modules
 * @param {number} port 0 for any that is free
 */
export async function serve(site, modules, port) {
  const folders = {
    "/sqlite/": join(modules, "@sqlite.org/sqlite-wasm/dist"),
    "/rabinkarp/": join(modules, "sqlite-rabinkarp-wasm"),
    "/manual/": join(script, "../.."),
    "/": site,
  };
  const server = createServer(async (request, response) => {
    try {
      const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1"); // has no ".." left
      const path = pathname === "/" ? "/index.html" : pathname;
      const content = await contentAt(folders, path);
      response
        .writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "text/plain" })
        .end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}/` };
}

if (process.argv[1] === script) {
  try {
    const { url } = await serve(join(script, ".."), process.argv[2], Number(process.argv[3]));
    console.log(`The playground is at ${url}. Ctrl-C stops it.`);
  } catch (error) {
    console.error(`${error}\nChoose another port with: make playground PORT=8081`);
    process.exitCode = 1;
  }
}
