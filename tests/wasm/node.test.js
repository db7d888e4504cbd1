// The installed package in Node, against the native build.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import init from "@sqlite.org/sqlite-wasm";
import { register } from "sqlite-rabinkarp-wasm";

import { nativeRows, nativeRun } from "./native.js";
import { openCopy, rowsOf } from "./app/rows.js";

const moduleUrl = new URL(import.meta.resolve("sqlite-rabinkarp-wasm/rabinkarp.wasm"));
const [answersSql, write, read] = ["answers", "write", "read"].map((name) =>
  readFileSync(`tests/cross/${name}.sql`, "utf8"),
);
const answers = nativeRows(answersSql);
const stored = nativeRows(write + read);

const sqlite3 = await init();
await register(sqlite3);
sqlite3.config.warn = () => {}; // it logs every failing statement

function rows(sql, host = sqlite3) {
  const db = new host.oo1.DB();
  try {
    return rowsOf(host, db, sql);
  } finally {
    db.close();
  }
}

/** These releases have a script for Node, but do not export it. */
async function initOther(name) {
  const script = `../node_modules/${name}/sqlite-wasm/jswasm/sqlite3-node.mjs`;
  return (await import(script)).default({ print() {} });
}

test("the package has its version, licences, manual and types, and is small", () => {
  const manifest = JSON.parse(readFileSync(new URL("package.json", moduleUrl)));
  assert.equal(rows("SELECT rk_version(), rk_kernel()"), `${manifest.version}|wasm\n`);
  for (const file of ["LICENSE", "LICENSE-UNICODE", "README.md", manifest.exports["."].types]) {
    assert(existsSync(new URL(file, moduleUrl)), file);
  }
  assert(gzipSync(readFileSync(moduleUrl)).length < 250_000);
});

test("every function answers as in the native build", () => {
  assert.equal(rows(answersSql), answers);
});

test("RABINKARP_SIEVE is read, and changes no answer", (t) => {
  t.after(() => delete process.env.RABINKARP_SIEVE);
  process.env.RABINKARP_SIEVE = "off";
  assert.equal(rows(answersSql), answers);
  process.env.RABINKARP_SIEVE = "maybe";
  assert.throws(() => rows("SELECT 1"), /RABINKARP_SIEVE is 'maybe'/);
});

test("a database with an index and a kept set moves to and from the native build", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "rabinkarp-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "stored.db");

  nativeRows(write, { file });
  assert.equal(rowsOf(sqlite3, openCopy(sqlite3, readFileSync(file)), read), stored);

  const db = new sqlite3.oo1.DB();
  db.exec(write);
  writeFileSync(file, sqlite3.capi.sqlite3_js_db_export(db));
  assert.equal(nativeRows(read, { file }), stored);
});

/** The ```sql blocks of a page, but for those that need the shell's commands or its files. */
function examplesOf(page) {
  return [...readFileSync(page, "utf8").matchAll(/^ *```sql\n(.*?)^ *```/gms)]
    .map(([, sql]) => sql.replace(/^\.load .*$/m, ""))
    .filter((sql) => !/^\.|\b(readfile|writefile|fsdir)\(/m.test(sql));
}

const manual = readdirSync("docs").filter((name) => name.endsWith(".md"));
for (const page of ["README.md", ...manual.map((name) => `docs/${name}`)]) {
  const sql = examplesOf(page).join("\n");
  if (sql) test(`the examples of ${page}`, () => assert.equal(rows(sql), nativeRows(sql)));
}

test("errors have the native build's words", () => {
  for (const sql of [
    "SELECT rk_find('a', 'a', 1, 0)",
    "SELECT rk_find('a', 'a', '99999999999999999999')",
    "SELECT rk_count('a', 'a', 'it''s')",
    "SELECT rk_revcomp('AC' || char(1))",
    "SELECT rk_revcomp('ACé')",
    "SELECT rk_decode(x'EAEEF8EAE020F1EFE8F2')",
    "SELECT rk_count(x'61', x'61', 'loose')",
    "SELECT * FROM rk_near('ACGT', 'AXG', 1, 'iupac')",
    `CREATE VIRTUAL TABLE s USING rk_set("it's", word)`,
    `CREATE TABLE t(a); CREATE VIRTUAL TABLE x USING rk_index(t, "b""c")`,
    "SELECT * FROM rk_hashes('abc', 0)",
    "SELECT rk_replace(zeroblob(100000), x'00', zeroblob(100000))",
  ]) {
    const [, message] = nativeRun(sql).stderr.match(/error near line 1: (.*?)( \(\d+\))?$/m);
    const hasMessage = (error) => error.message.endsWith(`: ${message}`);
    assert.throws(() => rows(sql), hasMessage, sql);
  }
});

test("the shim answers as SQLite and libc do", async () => {
  const other = await init();
  await register(other, readFileSync(new URL("../../probe.wasm", import.meta.url)));
  const library = new URL("../../probe.so", import.meta.url).pathname;
  assert.equal(rows("SELECT probe()", other), nativeRows("SELECT probe()", { library }));
});

test("that probe covers every printf conversion in the extension", () => {
  const conversionsIn = (file) =>
    (readFileSync(file, "utf8").match(/\/\*[^]*?\*\/|'\\?.'|"(\\.|[^"\\\n])*"/g) ?? [])
      .filter((token) => token.startsWith('"'))
      .flatMap((text) => text.match(/%[-+#!,\d.*l]*[c-ginopqrsuwxzEGQSTX%]/g) ?? []);
  const probed = conversionsIn("tests/wasm/probe.c");
  const used = conversionsIn(new URL("../../../dist/rabinkarp.c", import.meta.url));
  assert(used.includes("%lld"));
  assert.deepEqual(
    used.filter((conversion) => !probed.includes(conversion)),
    [],
  );
});

test("an index gives back every type of value as it is stored", () => {
  const sql = `CREATE TABLE t(name, value); CREATE VIRTUAL TABLE x USING rk_index(t, name, value);
               INSERT INTO t SELECT 'row', column1 FROM (VALUES (NULL), (1 << 62), (0.5), (''),
                 ('a' || char(0) || 'é'), (x''), (x'00FF'), (zeroblob(2)));
               SELECT typeof(value), hex(value) FROM x('row')`;
  assert.equal(rows(sql), nativeRows(sql));
});

test("PRAGMA integrity_check looks into an index", () => {
  const db = new sqlite3.oo1.DB();
  db.exec(write);
  assert.equal(db.selectValue("PRAGMA integrity_check"), "ok");
  const { sqlite3_db_config, SQLITE_DBCONFIG_ENABLE_TRIGGER } = sqlite3.capi;
  sqlite3_db_config(db.pointer, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, 0);
  db.exec("UPDATE notes SET body = 'changed behind its back' WHERE id = 1");
  assert.match(db.selectValue("PRAGMA integrity_check"), /notes_index/);
});

test("a table function may stand in a view where the schema is not trusted", () => {
  const sql = `CREATE VIEW v AS SELECT pos FROM rk_matches('banana', 'ana');
               PRAGMA trusted_schema = OFF; SELECT * FROM v`;
  assert.equal(rows(sql), "2\n4\n");
});

test("it goes on working when the memory grows", () => {
  const before = sqlite3.wasm.memory.buffer.byteLength;
  assert.equal(
    rows(`SELECT rk_find(hex(zeroblob(${before})) || 'é', 'É', 'nocase')`),
    `${2 * before + 1}\n`,
  );
  assert(sqlite3.wasm.memory.buffer.byteLength > before);
});

test("the stack has room to spare", async (t) => {
  const other = await init();
  const alloc = t.mock.method(other.wasm, "alloc");
  await register(other);
  const stackEnd = alloc.mock.calls[0].result;
  alloc.mock.restore();
  assert.equal(rows(answersSql + write + read, other), answers + stored);
  const untouched = other.wasm
    .heap8u()
    .subarray(stackEnd)
    .findIndex((byte) => byte !== 0);
  t.diagnostic(`${512 - Math.floor(untouched / 1024)} of 512 KiB were used`);
  assert(untouched > 384 * 1024);
});

test("only databases opened after register() have it, and a second call does nothing", async () => {
  const other = await init();
  const earlier = new other.oo1.DB();
  await Promise.all([register(other), register(other)]);
  const slots = other.wasm.functionTable().length;
  await register(other);
  assert.equal(other.wasm.functionTable().length, slots);
  assert.equal(rows("SELECT rk_count('banana', 'ana')", other), "2\n");
  assert.throws(() => earlier.exec("SELECT rk_version()"), /function: rk_version/);
});

test("the module may be given by address, as bytes or compiled", async () => {
  const bytes = readFileSync(moduleUrl);
  for (const source of [moduleUrl.href, bytes, new WebAssembly.Module(bytes)]) {
    const other = await init();
    await register(other, source);
    assert.equal(rows("SELECT rk_kernel()", other), "wasm\n");
  }
});

test("a mistake is named, and register() can be tried again", async () => {
  const other = await init();
  await assert.rejects(register(init()), /takes the result of `await sqlite3InitModule\(\)`/);
  await assert.rejects(register(other, new URL("gone.wasm", moduleUrl)), /cannot load file:.*gone/);
  await assert.rejects(register(other, Buffer.from("<!doctype html>")), /must be rabinkarp.wasm/);
  const sqliteItself = import.meta.resolve("@sqlite.org/sqlite-wasm/sqlite3.wasm");
  await assert.rejects(register(other, sqliteItself), /is not rabinkarp.wasm/);
  await register(other);
  assert.equal(rows("SELECT rk_kernel()", other), "wasm\n");
});

test("an older SQLite gives the same answers", async () => {
  const older = await initOther("older-sqlite");
  await register(older);
  assert.equal(rows(answersSql + write + read, older), answers + stored);
});

test("one that is too old is told what it lacks", async () => {
  const tooOld = await initOther("too-old-sqlite");
  await assert.rejects(register(tooOld), /SQLite 3.44.2 lacks .*sqlite3__wasm_vtab_config/);
});
