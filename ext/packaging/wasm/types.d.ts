import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";

/** What the default export of `@sqlite.org/sqlite-wasm` resolves to. */
export type Sqlite3 = Sqlite3Static;

/**
 * Gives the rk_ functions to every database that `sqlite3` opens from now on. A second call for the
 * same `sqlite3` does nothing.
 *
 * @param source The address, bytes or compiled module of `rabinkarp.wasm`, if it is not beside this
 * package's script.
 */
export function register(
  sqlite3: Sqlite3,
  source?: URL | string | BufferSource | WebAssembly.Module,
): Promise<void>;
