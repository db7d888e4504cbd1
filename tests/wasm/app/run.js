import init from "@sqlite.org/sqlite-wasm";
import { register } from "sqlite-rabinkarp-wasm";

import { rowsOf } from "./rows.js";

export async function run(sql) {
  const sqlite3 = await init();
  await register(sqlite3);
  return rowsOf(sqlite3, new sqlite3.oo1.DB(), sql);
}
