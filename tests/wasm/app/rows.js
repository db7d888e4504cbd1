// Runs SQL in the WebAssembly build and prints it as the sqlite3 shell would, in Node or a browser.

/** SQLite's releases differ in how many digits of a REAL they print. Debian's gives 15. */
function printed({ capi }, statement, column) {
  if (capi.sqlite3_column_type(statement, column) !== capi.SQLITE_FLOAT) {
    return capi.sqlite3_column_text(statement, column) ?? "";
  }
  const number = Number(capi.sqlite3_column_double(statement, column).toPrecision(15));
  return Number.isInteger(number) ? number.toFixed(1) : String(number);
}

export function rowsOf(sqlite3, db, sql) {
  let rows = "";
  let pending = "";
  for (const piece of `${sql};`.split(/(?<=;)/)) {
    pending += piece;
    if (!sqlite3.capi.sqlite3_complete(pending)) continue;
    db.exec({
      sql: pending,
      rowMode: "stmt",
      callback(statement) {
        const columns = Array.from({ length: statement.columnCount }, (_, column) => column);
        rows += `${columns.map((column) => printed(sqlite3, statement, column)).join("|")}\n`;
      },
    });
    pending = "";
  }
  return rows;
}

/** A database in memory, from the bytes of a file. */
export function openCopy({ capi, oo1, wasm }, bytes) {
  const db = new oo1.DB();
  const copy = wasm.allocFromTypedArray(new Uint8Array(bytes));
  const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
  db.checkRc(capi.sqlite3_deserialize(db, "main", copy, bytes.length, bytes.length, flags));
  return db;
}
