# Programs that Debian has in too old a version. Without micromamba, the tests use those on the PATH.

FORGE := $(abspath $(BUILD))/conda-forge
CURRENT_SHELL := $(FORGE)/envs/sqlite/bin/sqlite3
NEWER_NODE := $(FORGE)/envs/nodejs/bin/node

# $(call from_forge,PACKAGE,VERSION)
from_forge = if command -v micromamba >/dev/null; \
    then micromamba create -q -y -r $(FORGE) -p $(FORGE)/envs/$(1) --override-channels -c conda-forge $(1)=$(2); \
    else echo "Without micromamba, the system's $(@F) stands in for $(1) $(2)."; fi

$(CURRENT_SHELL):
	@$(call from_forge,sqlite,3.53)

# One that has node:sqlite.
$(NEWER_NODE):
	@$(call from_forge,nodejs,24)
