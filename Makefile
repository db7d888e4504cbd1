# `make` builds the extension; `make help` lists the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
            -Wmissing-prototypes -Wvla
NEED := ext/tool/need.sh

# `make V=1` shows the commands.
ifneq ($(V),1)
.SILENT:
endif

VERSION := $(shell sed -n 's/.*RABINKARP_VERSION "\(.*\)"/\1/p' ext/rabinkarp.h)
FOLDERS := $(shell find ext/sql ext/core ext/simd -type d | sort)
SOURCES := $(wildcard $(FOLDERS:%=%/*.c))
HEADERS := ext/rabinkarp.h $(wildcard $(FOLDERS:%=%/*.h))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
SYSTEM := $(shell uname -s)

ifeq ($(SYSTEM),Darwin)
# Apple's SQLite cannot load extensions, and neither can one built with Apple's headers.
override CPPFLAGS += $(patsubst %,-isystem %/include,$(shell brew --prefix sqlite 2>/dev/null))
EXTENSION := $(BUILD)/rabinkarp.dylib
SHARED := -dynamiclib -install_name @rpath/rabinkarp.dylib
else
EXTENSION := $(BUILD)/rabinkarp.so
SHARED := -shared -Wl,-soname,rabinkarp.so
endif

.PHONY: all setup demo unicode shell clean help

all: $(EXTENSION) ## Build the extension (the default)

$(EXTENSION): $(OBJECTS)
	$(CC) $(CFLAGS) $(SHARED) $(LDFLAGS) $^ -o $@
	@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo Built $@)

$(BUILD)/ext/%.o: ext/%.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -Iext -fPIC -fvisibility=hidden -MMD -MP $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

setup: ## Install what building and testing need, if it is missing
	@$(NEED) gcc libc6-dev libsqlite3-dev sqlite3 tcl libsqlite3-tcl unicode-data

demo: $(EXTENSION) ## Search the project's own files from the sqlite3 shell
	@sqlite3 -bail -cmd '.load $(EXTENSION)' < docs/demo.sql

shell: $(EXTENSION) ## Open sqlite3 with the extension loaded (DB=file to open a database)
	@sqlite3 -cmd '.load $(EXTENSION)' $(DB)

unicode: ## Generate the Unicode tables again from Debian's unicode-data
	@mkdir -p $(BUILD)
	ext/tool/unicode_tables.py /usr/share/unicode > $(BUILD)/unicode_tables.h
	mv $(BUILD)/unicode_tables.h ext/core/

clean: ## Remove everything that was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1|/p' $(MAKEFILE_LIST) | awk -F'|' '{printf "  %-14s %s\n", $$1, $$2}'

-include $(wildcard tests/*.mk tests/*/*.mk ext/*/*.mk)
-include $(OBJECTS:.o=.d)
