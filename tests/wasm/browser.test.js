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
