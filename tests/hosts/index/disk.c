/* The system's VFS with some of its methods replaced. Nothing is ever synced: that would only take
 * time, since a process may die here but the machine does not. */
#define _POSIX_C_SOURCE 200809L
#include "disk.h"

#include "rabinkarp.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int (*on_disk)(disk_operation operation);

static sqlite3_vfs *system_vfs;
static char folder[200], path[220];

/* A journal has other methods than a database. */
typedef struct {
    sqlite3_io_methods wrapped;
    const sqlite3_io_methods *real;
} method_table;

static method_table tables[4];

static const sqlite3_io_methods *real(const sqlite3_file *file) {
    return ((const method_table *)file->pMethods)->real;
}

static int ask(disk_operation operation) {
    return on_disk ? on_disk(operation) : SQLITE_OK;
}

static int read_file(sqlite3_file *file, void *bytes, int len, sqlite3_int64 offset) {
    const int code = ask(DISK_READ);
    return code ? code : real(file)->xRead(file, bytes, len, offset);
}

static int write_file(sqlite3_file *file, const void *bytes, int len, sqlite3_int64 offset) {
    sqlite3_int64 size = 0;
    real(file)->xFileSize(file, &size);
    const int code = ask(offset + len > size ? DISK_GROW : DISK_WRITE);
    return code ? code : real(file)->xWrite(file, bytes, len, offset);
}

static int truncate_file(sqlite3_file *file, sqlite3_int64 size) {
    const int code = ask(DISK_OTHER);
    return code ? code : real(file)->xTruncate(file, size);
}

static int sync_file(sqlite3_file *file, int flags) {
    (void)file, (void)flags;
    return ask(DISK_OTHER);
}

static int open_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *got) {
    const int code = system_vfs->xOpen(system_vfs, name, file, flags, got);
    method_table *table = tables;
    (void)vfs;

    if (!file->pMethods)
        return code;
    while (table->real && table->real != file->pMethods)
        require(++table < tables + COUNT_OF(tables), "too many kinds of file");
    *table = (method_table){*file->pMethods, file->pMethods};
    table->wrapped.xRead = read_file;
    table->wrapped.xWrite = write_file;
    table->wrapped.xTruncate = truncate_file;
    table->wrapped.xSync = sync_file;
    file->pMethods = &table->wrapped;
    return code;
}

static int remove_file(sqlite3_vfs *vfs, const char *name, int syncs) {
    const int code = ask(DISK_OTHER);
    (void)vfs, (void)syncs;
    return code ? code : system_vfs->xDelete(system_vfs, name, 0);
}

void delete_file(void) {
    static const char *const endings[] = {"", "-journal", "-wal", "-shm"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char name[sizeof path + 10];
        remove(sqlite3_snprintf(sizeof name, name, "%s%s", path, endings[i]));
    }
}

static void remove_folder(void) {
    delete_file();
    rmdir(folder);
}

void install_disk(void) {
    static sqlite3_vfs vfs;
    const char *const parent = getenv("TMPDIR");

    sqlite3_snprintf(sizeof folder, folder, "%s/rabinkarp-XXXXXX", parent ? parent : "/tmp");
    require(mkdtemp(folder), "making a temporary folder");
    sqlite3_snprintf(sizeof path, path, "%s/test.db", folder);
    atexit(remove_folder);

    system_vfs = sqlite3_vfs_find(NULL);
    vfs = *system_vfs;
    vfs.zName = "failing";
    vfs.xOpen = open_file;
    vfs.xDelete = remove_file;
    sqlite3_vfs_register(&vfs, 1);
}

sqlite3 *open_on_disk(const char *setup) {
    return link_extension(open_plain_at(path), setup);
}

static struct {
    char bytes[1 << 20];
    size_t len;
} saved;

void save_file(void) {
    FILE *const file = fopen(path, "rb");
    require(file, path);
    saved.len = fread(saved.bytes, 1, sizeof saved.bytes, file);
    require(saved.len < sizeof saved.bytes && fclose(file) == 0, "saving the database");
}

void restore_file(void) {
    delete_file();
    FILE *const file = fopen(path, "wb");
    require(file && fwrite(saved.bytes, 1, saved.len, file) == saved.len && fclose(file) == 0,
            "restoring the database");
}
