// The native build, whose answers the WebAssembly one must give. The tests start in the checkout.
import { spawnSync } from "node:child_process";

export function nativeRun(sql, { file = ":memory:", library = process.env.EXTENSION } = {}) {
  const load = `.load '${library}' sqlite3_rabinkarp_init`;
  const options = { input: `${sql}\n;`, encoding: "utf8", maxBuffer: Infinity };
  return spawnSync("sqlite3", ["-batch", "-init", "/dev/null", "-cmd", load, file], options);
}

export function nativeRows(sql, options) {
  const { status, stdout, stderr, error } = nativeRun(sql, options);
  if (status !== 0) throw error ?? new Error(stderr);
  return stdout;
}
