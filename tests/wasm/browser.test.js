// The installed package in headless Chromium, which is $CHROMIUM or is found on the PATH.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";
import { build, createServer } from "vite";

import { nativeRows } from "./native.js";

const { serve } = await import(pathToFileURL("docs/playground/serve.mjs"));
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const mainJob = readFileSync("tests/packages/main-job.sql", "utf8");
const browser = await chromium.launch({
  executablePath: execSync('command -v "${CHROMIUM:-chromium}"', { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

async function visit(t, url) {
  const context = await browser.newContext({ viewport: { width: 900, height: 760 } });
  t.after(() => context.close());
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

async function visitFolder(t, folder) {
  const { server, url } = await serve(folder, beside("../node_modules"), 0);
  t.after(() => server.close());
  return visit(t, url);
}

async function expectNativeAnswer(page, runner, sql) {
  const rows = await page.evaluate(
    ([runner, sql]) => globalThis[runner](sql),
    [runner, `SELECT rk_kernel(); ${sql}`],
  );
  assert.equal(rows, `wasm\n${nativeRows(sql)}`);
}

const vite = { root: beside("app"), logLevel: "error", worker: { format: "es" } };

test("a page without a bundler answers as the native build", async (t) => {
  const page = await visitFolder(t, beside("app"));
  await expectNativeAnswer(page, "runInPage", readFileSync("tests/cross/answers.sql", "utf8"));
});

test("a page and a worker, bundled by Vite", async (t) => {
  await build(vite);
  const page = await visitFolder(t, beside("app/dist"));
  await expectNativeAnswer(page, "runInPage", mainJob);
  await expectNativeAnswer(page, "runInWorker", mainJob);
});

test("a page and a worker, on Vite's development server", async (t) => {
  const optimizeDeps = { exclude: ["@sqlite.org/sqlite-wasm", "sqlite-rabinkarp-wasm"] };
  const server = await createServer({ ...vite, optimizeDeps, server: { host: "127.0.0.1" } });
  t.after(() => server.close());
  await server.listen();
  const page = await visit(t, server.resolvedUrls.local[0]);
  await expectNativeAnswer(page, "runInPage", mainJob);
  await expectNativeAnswer(page, "runInWorker", mainJob);
});

test("the playground", async (t) => {
  const page = await visitFolder(t, "docs/playground");
  const text = (selector) => page.locator(selector).allInnerTexts();
  const status = (pattern, tab = page) => tab.locator("#status", { hasText: pattern }).waitFor();
  async function search(query) {
    await page.fill("#query", "");
    await page.locator("#query").pressSequentially(query);
    await page.waitForSelector("#results[aria-busy=false]", { state: "attached" });
    return text("#results h2");
  }
  const file = (name, buffer) => ({ name, mimeType: "text/plain", buffer });

  await t.test("ranks files of any encoding, and names those that are not text", async () => {
    await status("No files yet");
    await page.setInputFiles("#files", [
      file("once.txt", Buffer.from("<b>A caf\xe9</b> by the sea", "latin1")),
      file("twice.txt", Buffer.from("\ufeffCAFÉ after café, by the lake", "utf16le")),
      file("cafe.txt", Buffer.from("")),
      file("scan.pdf", Buffer.from("%PDF-1.7\n\0\0")),
    ]);
    await status("3 of 3 files");
    assert.match(await page.innerText("#problems"), /^scan.pdf: rk_decode: .*PDF/);
    assert.deepEqual(await search("cafe"), ["cafe.txt", "twice.txt", "once.txt"]);
    assert.deepEqual(await text("#results p mark"), ["CAFÉ", "café", "café"]);
    assert.deepEqual(await search("sea caf"), ["once.txt"]);
    assert.deepEqual(await text("#results p"), ["<b>A café</b> by the sea"]);
    assert.deepEqual(await search('"the lake"'), ["twice.txt"]);
    assert.deepEqual(await search('"lake the"'), []);
  });

  await t.test("takes a file that is dropped", async () => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File(["北京 and Łódź"], "dropped.txt"));
      return transfer;
    });
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await status("of 4 files");
    assert.deepEqual(await search("京 lodz"), ["dropped.txt"]);
  });

  await t.test("keeps its files, and tells a second tab that it cannot", async () => {
    await page.reload();
    await status("4 of 4 files");
    assert.deepEqual(await search("lodz"), ["dropped.txt"]);
    const second = await page.context().newPage();
    await second.goto(page.url());
    await status("keeps nothing", second);
    await second.close();
    await page.reload();
    await status("4 of 4 files");
  });

  await t.test("removes them, and searches the manual", async () => {
    await page.click("#clear");
    await status("No files yet");
    await page.click("#manual");
    await status(/of \d+ files/);
    assert.equal((await search("webassembly brows"))[0], "browser.md");
    await page.screenshot({ path: beside("../../playground.png") });
  });
});
