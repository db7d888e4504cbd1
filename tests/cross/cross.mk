# `make cross`: builds for other platforms on an x86-64 Debian machine, and tests under emulation.

CROSS := $(BUILD)/cross
CROSS_PLATFORMS := arm64 x86-64-baseline x86-32 arm32 s390x musl windows
CROSS_UNIT_PERCENT ?= 10

# $(call cross_platform,NAME,TRIPLET,EMULATOR,TIERS,PACKAGES)
define cross_platform
cross-$(1) $(CROSS)/$(1)/%: CROSS_CC = $(2)-gcc
cross-$(1): CROSS_RUN = $(strip $(3))
cross-$(1): CROSS_TIERS = $(strip $(4))
cross-need-$(1): CROSS_PACKAGES = $(5)
endef
cross_qemu = $(eval $(call cross_platform,$(1),$(2),qemu-$(3) -L /usr/$(2),$(4), \
               qemu-user gcc-$(2) libc6-dev-$(5)-cross))

$(call cross_qemu,arm64,aarch64-linux-gnu,aarch64,scalar neon,arm64)
$(call cross_qemu,x86-32,i686-linux-gnu,i386,scalar,i386)
$(call cross_qemu,arm32,arm-linux-gnueabihf,arm,scalar,armhf)
$(call cross_qemu,s390x,s390x-linux-gnu,s390x,scalar,s390x)
$(eval $(call cross_platform,x86-64-baseline,x86_64-linux-gnu,qemu-x86_64 -cpu qemu64,scalar,qemu-user))
$(eval $(call cross_platform,musl,musl,env,native,musl-tools))
$(eval $(call cross_platform,windows,x86_64-w64-mingw32,wine,native, \
                gcc-mingw-w64-x86-64-win32 wine wine64))

CROSS_SQLITE = $(BUILD)/better-sqlite3/node_modules/better-sqlite3
CROSS_BUILD = $(CROSS_CC) -isystem $(CROSS_SQLITE)/deps/sqlite3 $(WARNINGS) -Werror
CROSS_UNIT_SOURCES := $(wildcard tests/unit/*.c) $(filter-out ext/sql/%,$(SOURCES))
CROSS_LINUX := $(filter-out windows,$(CROSS_PLATFORMS))
CROSS_TEST = tests/cross/run.sh $(EXTENSION) $< '$(CROSS_RUN)' '$(CROSS_TIERS)' $(CROSS_UNIT_PERCENT)

.PHONY: cross cross-wasm $(CROSS_PLATFORMS:%=cross-%)
.PRECIOUS: $(CROSS)/%/sqlite3.o

cross: $(CROSS_PLATFORMS:%=cross-%) cross-wasm ## Build and test for every other platform (or cross-arm64, ...)

$(CROSS_LINUX:%=cross-%): cross-%: $(CROSS)/%/rabinkarp.so $(CROSS)/%/host.exe $(CROSS)/%/unit \
                             $(EXTENSION)
	@$(CROSS_TEST)

# The property tests need mmap() for their guard pages.
cross-windows: $(CROSS)/windows/rabinkarp.dll $(CROSS)/windows/host.exe $(EXTENSION)
	@$(CROSS_TEST)

# Only the property tests, since `make wasm-test` compares the answers.
cross-wasm: $(CROSS)/wasm/unit.wasm
	@node --no-warnings tests/wasm/wasi/run.mjs $< $(CROSS_UNIT_PERCENT)

$(CROSS)/wasm/unit.wasm: $(CROSS_UNIT_SOURCES) $(wildcard tests/unit/*.h) $(HEADERS)
	@$(NEED_NPM)
	@$(NEED) clang lld wasi-libc libclang-rt-dev-wasm32
	@mkdir -p $(@D)
	clang --target=wasm32-wasi $(WASM_CFLAGS) -Werror -Iext -Itests/wasm/wasi \
	    -Wl,--stack-first,-z,stack-size=8388608 $(CROSS_UNIT_SOURCES) -o $@

cross-need-%: $(CROSS_SQLITE)/package.json
	@$(NEED) sqlite3 $(CROSS_PACKAGES)
	@mkdir -p $(CROSS)/$*

$(CROSS)/%/rabinkarp.so: $(BUILD)/dist/rabinkarp.c | cross-need-%
	$(CROSS_BUILD) -O2 -shared -fPIC $< -o $@

# GCC does not align the stack for wide vectors on Windows, hence the assembler's option.
$(CROSS)/%/rabinkarp.dll: $(BUILD)/dist/rabinkarp.c | cross-need-%
	$(CROSS_BUILD) -O2 -shared -static-libgcc -Wa,-muse-unaligned-vector-move $< -o $@

$(CROSS)/%/unit: $(CROSS_UNIT_SOURCES) $(wildcard tests/unit/*.h) $(HEADERS) | cross-need-%
	$(CROSS_BUILD) -std=c11 -O2 -Iext $(CROSS_UNIT_SOURCES) -o $@

$(CROSS)/%/sqlite3.o: | cross-need-%
	$(CROSS_CC) -w -c $(CROSS_SQLITE)/deps/sqlite3/sqlite3.c -o $@

$(CROSS)/%/host.exe: tests/packages/host.c $(CROSS)/%/sqlite3.o
	$(CROSS_BUILD) -Iext $^ -o $@
