/* A VFS that fails on request, and the one database file that the index's tests keep on it. */
#ifndef HOSTS_DISK_H
#define HOSTS_DISK_H

#include "../rig.h"

typedef enum { DISK_READ, DISK_WRITE, DISK_GROW, DISK_OTHER } disk_operation;

/* If set, it is called before each operation, which fails unless it returns SQLITE_OK. */
extern int (*on_disk)(disk_operation operation);

/* Makes the VFS the default, with a folder for the file that is removed at exit. */
void install_disk(void);

/* Opens the file, with the linked-in extension, and runs `setup`. */
sqlite3 *open_on_disk(const char *setup);

void delete_file(void);

/* Remembers the file's content, and puts that back. No connection may be open. */
void save_file(void);
void restore_file(void);

#endif
