// Usage: node check-link.js SQLITE_SCRIPT MODULE
// Fails the build unless MODULE links into that SQLite and runs there.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { register } from "./index.js";

const [script, module] = process.argv.slice(2);
/** @type {import("./types.js").Sqlite3} */
const sqlite3 = await (await import(pathToFileURL(script).href)).default();
try {
  await register(sqlite3, readFileSync(module));
  new sqlite3.oo1.DB().exec("SELECT rk_version()");
} catch (error) {
  console.error(`${error}\nWhat SQLite does not export must be defined in ext/packaging/wasm/*.c.`);
  process.exitCode = 1;
}
