// Usage: node race.js DATABASE OURS RIVAL
// Times two queries in the WebAssembly build for each :pattern in the table `patterns`, as race.c
// does natively. Prints the mean of the best seconds of each, or why it cannot.
import { readFileSync } from "node:fs";

import init from "@sqlite.org/sqlite-wasm";
import { register } from "sqlite-rabinkarp-wasm";

import { openCopy } from "./app/rows.js";

const ROUNDS = 7; // the first few pass while the engine compiles what is hot

const [file, ...queries] = process.argv.slice(2);
const sqlite3 = await init();
await register(sqlite3);

// The rows are copied so that they lie in pages of this build's own size.
const saved = openCopy(sqlite3, readFileSync(file));
const patterns = saved.selectValues("SELECT pattern FROM patterns");
const db = new sqlite3.oo1.DB();
db.exec("CREATE TABLE docs(body)");
for (const body of saved.selectValues("SELECT body FROM docs")) {
  db.exec({ sql: "INSERT INTO docs VALUES (?)", bind: [body] });
}

const entrants = queries.map((sql) => ({
  statement: db.prepare(sql),
  best: patterns.map(() => Infinity),
}));
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, pattern] of patterns.entries()) {
    const [ours, rival] = entrants.map(({ statement, best }) => {
      statement.reset().bind([pattern]);
      const start = performance.now();
      statement.step();
      best[index] = Math.min(best[index], (performance.now() - start) / 1000);
      return statement.get(0);
    });
    if (ours !== rival) {
      console.log(`the answers are ${ours} and ${rival}`);
      process.exit(1);
    }
  }
}
console.log(...entrants.map(({ best }) => best.reduce((a, b) => a + b) / best.length));
