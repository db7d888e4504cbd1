// The database, which lives in a worker because only there can SQLite keep it in OPFS.
import init from "/sqlite/index.mjs";
import { register } from "/rabinkarp/index.js";

// Ranking reads every file that matches, so the cache may take 256 MB.
const SETUP = `
  PRAGMA cache_size = -256000;
  CREATE TABLE IF NOT EXISTS files(id INTEGER PRIMARY KEY, name UNIQUE, size, body);
  CREATE VIRTUAL TABLE IF NOT EXISTS files_index USING rk_index(files, name, body);`;

// Files named after a word come first. Snippets are cut only for the rows that are shown.
const SEARCH = `
  WITH words(patterns) AS (SELECT rk_set(value) FROM json_each(?)),
  best AS MATERIALIZED (
    SELECT files_index.rowid AS id, count(*) OVER () AS found,
           rk_contains(name, patterns, 'loose') AS named, rk_count(body, patterns, 'loose') AS hits
    FROM words, files_index(patterns, 'loose, all')
    ORDER BY named DESC, hits DESC, id LIMIT 20)
  SELECT rk_highlight(name, patterns, '<mark>', '</mark>', 'loose, html') AS name,
         rk_snippet(body, patterns, '<mark>', '</mark>', 200, 'loose, html') AS snippet, hits, found
  FROM words, best JOIN files USING (id) ORDER BY named DESC, hits DESC, id`;

/** @typedef {import("@sqlite.org/sqlite-wasm").Database} Database */

/** @returns {Promise<{ db: Database, isKept: boolean }>} */
async function open() {
  const sqlite3 = await init();
  await register(sqlite3);
  // Another tab may hold the files, and a private window may have none.
  const pool = await sqlite3.installOpfsSAHPoolVfs({}).catch(() => null);
  const db = pool ? new pool.OpfsSAHPoolDb("/playground.db") : new sqlite3.oo1.DB();
  db.exec(SETUP);
  return { db, isKept: pool !== null };
}

/**
 * @param {Database} db
 * @param {File[]} files
 * @returns {Promise<string[]>} why any of them was left out
 */
async function add(db, files) {
  const problems = [];
  db.exec("BEGIN");
  for (const file of files) {
    try {
      db.exec({
        sql: "REPLACE INTO files(name, size, body) VALUES (?, ?, rk_decode(?))",
        bind: [file.name, file.size, await file.arrayBuffer()],
      });
    } catch (error) {
      problems.push(`${file.name}: ${String(error).replace(/^.*result code \d+: /, "")}`);
    }
  }
  db.exec("COMMIT");
  return problems;
}

/**
 * @param {Database} db
 * @param {string} query words, and phrases in double quotes
 */
function search(db, query) {
  const words = [...query.matchAll(/"([^"]*)"?|\S+/g)].map(([word, phrase]) => phrase ?? word);
  return db.selectObjects(SEARCH, [JSON.stringify(words.length > 0 ? words : [""])]);
}

const opening = open();

/** @typedef {{ query: string, files?: File[], clear?: boolean }} Request */
/** @typedef {Awaited<ReturnType<typeof answer>>} Answer */

/** @param {Request} request */
async function answer({ query, files = [], clear }) {
  const { db, isKept } = await opening;
  if (clear)
    db.exec("DELETE FROM files; INSERT INTO files_index(files_index) VALUES ('rebuild'); VACUUM");
  const problems = await add(db, files);
  const start = performance.now();
  const rows = search(db, query);
  const milliseconds = performance.now() - start;
  const [count, bytes] = db.selectArray("SELECT count(*), total(size) FROM files") ?? [];
  return { rows, milliseconds, problems, count: Number(count), bytes: Number(bytes), isKept };
}

/** @param {MessageEvent<Request>} event */
self.onmessage = ({ data }) =>
  answer(data).then(postMessage, (error) => postMessage(String(error)));
