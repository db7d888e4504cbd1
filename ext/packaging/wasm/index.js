// Links rabinkarp into a running SQLite WebAssembly build, which cannot load extensions itself.
//
// rabinkarp.wasm is a position-independent module. It shares SQLite's memory and function table and
// imports SQLite's exports, so no call between the two passes through JavaScript.

/** Nothing guards the stack's end, so the tests want the deepest calls to take under a quarter. */
const STACK_SIZE = 512 * 1024;

/** @type {WeakMap<object, Promise<void>>} */
const registrations = new WeakMap();

/**
 * @param {URL | string | BufferSource | WebAssembly.Module} source
 * @returns {Promise<WebAssembly.Module>}
 */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  const isAddress = typeof source === "string" || source instanceof URL;
  try {
    return await WebAssembly.compile(isAddress ? await download(source) : source);
  } catch (cause) {
    const advice =
      cause instanceof WebAssembly.CompileError
        ? "it must be rabinkarp.wasm, and the engine must have WebAssembly SIMD"
        : "pass register() the address or the bytes of rabinkarp.wasm";
    throw new Error(`rabinkarp: cannot load ${isAddress ? source : "the module"}; ${advice}`, {
      cause,
    });
  }
}

/**
 * @param {URL | string} address
 * @returns {Promise<BufferSource>}
 */
async function download(address) {
  // Node cannot fetch a file. Unlike an import, this way to its modules is hidden from bundlers.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files && String(address).startsWith("file:")) {
    return new Uint8Array(await files.readFile(new URL(address)));
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return response.arrayBuffer();
}

/**
 * What the module asks of its loader, by the WebAssembly convention for dynamic linking.
 * @param {WebAssembly.Module} module
 */
function needsOf(module) {
  const [section] = WebAssembly.Module.customSections(module, "dylink.0");
  if (!section) throw new Error("rabinkarp: the module is not rabinkarp.wasm");
  const bytes = new Uint8Array(section);
  let at = 0;
  /** @returns {number} the next LEB128 number */
  const next = () => (bytes[at] < 0x80 ? bytes[at++] : (bytes[at++] & 0x7f) + 0x80 * next());
  const [, , dataSize, alignmentBits, slots] = Array.from({ length: 5 }, next);
  return { dataSize, alignment: Math.max(2 ** alignmentBits, 16), slots };
}

/**
 * C's getenv(), over Node's environment. A browser has none.
 * @param {import("./types.js").Sqlite3["wasm"]} wasm
 * @returns {(name: number) => number}
 */
function getenvFor(wasm) {
  /** @type {Map<string, number>} */
  const copies = new Map();
  return (name) => {
    const value = globalThis.process?.env?.[wasm.cstrToJs(name) ?? ""];
    if (value === undefined) return 0;
    if (!copies.has(value)) copies.set(value, Number(wasm.allocCString(value, false)));
    return copies.get(value) ?? 0;
  };
}

/**
 * @param {import("./types.js").Sqlite3} sqlite3
 * @param {WebAssembly.Module} module
 */
async function link({ wasm, version }, module) {
  const { dataSize, alignment, slots } = needsOf(module);
  const imports = WebAssembly.Module.imports(module);
  const provided = { ...wasm.exports, getenv: getenvFor(wasm) };
  const lacking = imports
    .filter(({ module, kind }) => kind === "function" || module.startsWith("GOT."))
    .map(({ name }) => name)
    .filter((name) => !(name in provided));
  if (lacking.length > 0) {
    const names = [...new Set(lacking)].join(", ");
    throw new Error(`rabinkarp: this build of SQLite ${version.libVersion} lacks ${names}`);
  }

  const size = alignment + STACK_SIZE + dataSize;
  const block = wasm.alloc(size);
  if (typeof block !== "number") throw new Error("rabinkarp: SQLite must be a 32-bit build");
  wasm.heap8u().fill(0, block, block + size);
  const stackTop = Math.ceil((block + STACK_SIZE) / alignment) * alignment;

  const table = wasm.functionTable();
  /** @param {unknown} exported */
  const pointerTo = (exported) => table.grow(1, exported);
  /** @param {number} value */
  const variable = (value) => new WebAssembly.Global({ value: "i32", mutable: true }, value);
  const { exports } = await WebAssembly.instantiate(module, {
    env: {
      ...provided,
      memory: Reflect.get(wasm, "memory"), // SQLite's types leave it out
      __indirect_function_table: table,
      __stack_pointer: variable(stackTop), // it grows down, and the data lie above
      __memory_base: stackTop,
      __table_base: table.grow(slots),
    },
    "GOT.func": Object.fromEntries(
      imports
        .filter(({ module }) => module === "GOT.func")
        .map(({ name }) => [name, variable(pointerTo(wasm.exports[name]))]),
    ),
  });
  /** @type {Function | undefined} */ (exports.__wasm_apply_data_relocs)?.();
  /** @type {Function | undefined} */ (exports.__wasm_call_ctors)?.();

  const code = wasm.exports.sqlite3_auto_extension(pointerTo(exports.sqlite3_rabinkarp_init));
  if (code !== 0) throw new Error(`rabinkarp: sqlite3_auto_extension() failed with code ${code}`);
}

/** @type {typeof import("./types.js").register} */
export async function register(sqlite3, source = new URL("rabinkarp.wasm", import.meta.url)) {
  if (!sqlite3?.wasm?.exports) {
    throw new TypeError("rabinkarp: register() takes the result of `await sqlite3InitModule()`");
  }
  if (!registrations.has(sqlite3)) {
    const registration = compile(source).then((module) => link(sqlite3, module));
    registrations.set(sqlite3, registration);
    registration.catch(() => registrations.delete(sqlite3));
  }
  await registrations.get(sqlite3);
}
