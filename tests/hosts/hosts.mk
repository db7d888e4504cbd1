# Tests that need a host of their own, or the extension built another way. See docs/testing.md.

HOSTS_SOURCES := $(wildcard tests/hosts/*.c tests/hosts/*/*.c)
HOSTS_WRAPPED := $(shell sed -n 's/^WRAPPED(\(.*\));/\1/p' tests/hosts/spies.c)
HOSTS := TEST_EXTENSION=$(EXTENSION) $(BUILD)/hosts

.PHONY: oom-test interrupt-test limits-test limits-test-large cost-test loading-test fault-tests \
        index-fault-test host-test sanitize sanitize-address sanitize-threads

$(BUILD)/hosts: $(HOSTS_SOURCES) $(wildcard tests/hosts/*.h tests/hosts/*/*.h) $(OBJECTS) | $(EXTENSION)
	$(CC) -std=c11 -Iext $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(filter-out %.h,$^) \
	    $(HOSTS_WRAPPED:%=-Wl,--wrap=%) -lsqlite3 -pthread -o $@

oom-test: $(BUILD)/hosts ## Fail every allocation in turn, in every function and in loading
	@$(HOSTS) failed-allocations
	@$(HOSTS) failed-loads 0
	@$(HOSTS) failed-loads 1

interrupt-test: $(BUILD)/hosts ## Stop every loop, and the slowest calls in 100 ms (MEGABYTES=32)
	@$(HOSTS) stopped-loops
	@$(HOSTS) latency $(MEGABYTES)

limits-test: $(BUILD)/hosts ## Run into the limits on length and memory
	@ulimit -v 200000 && $(HOSTS) limits

limits-test-large: $(BUILD)/hosts ## Try a text of 1 GB and 10 million patterns (needs 8 GB)
	@$(HOSTS) large-limits

cost-test: $(BUILD)/hosts ## Count allocations and preparations in each shape of query
	@$(HOSTS) costs

index-fault-test: $(BUILD)/hosts ## Fail the disk, memory and process under an index (POINTS, SCENE)
	@$(HOSTS) index-faults $(POINTS)
	@$(HOSTS) killed-writers
	@$(HOSTS) index-building

loading-test: $(BUILD)/hosts
	@$(HOSTS) loading

# What is worth running again on another build, or on another SQLite.
fault-tests: oom-test cost-test loading-test
	@$(HOSTS) stopped-loops
	@$(HOSTS) index-faults 4

# ---- A current SQLite, with its assertions on. It takes the place of the system's library under
# the Tcl binding and the C hosts. No packaged build has the assertions, so it is compiled from the
# source that better-sqlite3 carries. A shell accepts no library but its own, and keeps it.

CURRENT := $(abspath $(BUILD))/current-sqlite
CURRENT_OPTIONS := DEBUG ENABLE_STAT4 ENABLE_API_ARMOR ENABLE_COLUMN_METADATA ENABLE_FTS5 \
                   ENABLE_MATH_FUNCTIONS ENABLE_PREUPDATE_HOOK ENABLE_SESSION ENABLE_UNLOCK_NOTIFY

$(CURRENT)/libsqlite3.so.0:
	@$(MAKE) -s $(BETTER_SQLITE)/package.json
	@mkdir -p $(@D)
	$(CC) -w -fPIC -shared -Wl,-soname,$(@F) $(CURRENT_OPTIONS:%=-DSQLITE_%) \
	    $(BETTER_SQLITE)/deps/sqlite3/sqlite3.c -lm -o $@

$(CURRENT)/shell: $(CURRENT)/libsqlite3.so.0 $(CURRENT_SHELL)
	printf '#!/bin/sh\nexec env -u LD_LIBRARY_PATH PATH="%s:$$PATH" sqlite3 "$$@"\n' \
	    $(dir $(CURRENT_SHELL)) >$@ && chmod +x $@

host-test: loading-test cost-test $(CURRENT)/shell ## Test loading and costs, then all on a current SQLite
	@export LD_LIBRARY_PATH=$(CURRENT) TEST_SQLITE3=$(CURRENT)/shell TEST_SCALE=0.1 && \
	    $(TCLSH) tests/hosts/is-current.tcl && $(MAKE) -s test fault-tests

# ---- Sanitizers. Tcl and the shell are not built with them, so their runtime is preloaded.

ADDRESS := $(MAKE) -s CC=gcc BUILD=$(BUILD)/address \
           CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
THREADS := $(BUILD)/threads

sanitize: sanitize-address sanitize-threads ## Run the tests under ASan and UBSan, and threads under TSan

sanitize-address:
	+@$(ADDRESS) $(BUILD)/address/unit fault-tests
	@TEST_BUILD=$(BUILD)/address TEST_SCALE=0.1 LD_PRELOAD=$$(gcc -print-file-name=libasan.so) \
	    $(TCLSH) tests/run.tcl

# GCC 12's ThreadSanitizer cannot cope with the address randomisation of newer kernels.
sanitize-threads:
	@$(MAKE) -s CC=gcc BUILD=$(THREADS) CFLAGS='-O1 -g -fsanitize=thread' $(THREADS)/hosts
	@fixed="setarch -R"; $$fixed true 2>/dev/null || fixed=; \
	    TEST_EXTENSION=$(THREADS)/rabinkarp.so $$fixed $(THREADS)/hosts threads
