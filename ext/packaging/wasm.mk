# `make wasm`: the npm package for SQLite's own WebAssembly build, as docs/browser.md describes it.

WASM := $(BUILD)/wasm
WASM_MODULE := $(WASM)/rabinkarp.wasm
WASM_PACKAGE := $(BUILD)/dist/sqlite-rabinkarp-wasm-$(VERSION).tgz
WASM_SHIM_OBJECTS := $(patsubst ext/packaging/wasm/%.c,$(WASM)/%.o,$(wildcard ext/packaging/wasm/*.c))
WASM_FILES := $(addprefix ext/packaging/wasm/,package.json index.js types.d.ts)
WASI_INCLUDE ?= /usr/include/wasm32-wasi
WASM_SQLITE_VERSION := 3.55.0-build1
WASM_SQLITE := $(WASM)/host/node_modules/@sqlite.org/sqlite-wasm

# The halves of a product are faster than an emulated __int128.
WASM_CFLAGS := -std=c11 -O2 -msimd128 -mbulk-memory -mmutable-globals -msign-ext \
    -U__SIZEOF_INT128__ $(WARNINGS)
# Clang 14 makes position-independent code only for Emscripten's target, of which nothing else is
# needed. wasi-libc lends only its headers.
WASM_CC := clang --target=wasm32-unknown-emscripten $(WASM_CFLAGS) -fPIC -fvisibility=hidden \
    -DSQLITE_CORE -nostdlibinc -isystem $(WASI_INCLUDE) -idirafter /usr/include
WASM_LD := wasm-ld --experimental-pic --shared -Bsymbolic --fatal-warnings --strip-all \
    --compress-relocations

.PHONY: wasm wasm-need

wasm: $(WASM_PACKAGE) ## Write the npm package for SQLite's WebAssembly build to build/dist

wasm-need:
	@$(NEED) clang lld wasi-libc libsqlite3-dev
	@mkdir -p $(WASM)

$(WASM)/rabinkarp.o: $(BUILD)/dist/rabinkarp.c | wasm-need
	$(WASM_CC) -c $< -o $@

# Without -fno-builtin, a loop in strlen() may be compiled to a call of strlen().
$(WASM)/%.o: ext/packaging/wasm/%.c | wasm-need
	$(WASM_CC) -fno-builtin -c $< -o $@

$(WASM_SQLITE)/package.json:
	@$(NEED_NPM)
	$(NPM_INSTALL) --prefix $(WASM)/host @sqlite.org/sqlite-wasm@$(WASM_SQLITE_VERSION)

$(WASM_MODULE): $(WASM)/rabinkarp.o $(WASM_SHIM_OBJECTS) | $(WASM_SQLITE)/package.json
	$(WASM_LD) $^ -o $@.part
	@node ext/packaging/wasm/check-link.js $(WASM_SQLITE)/dist/node.mjs $@.part && mv $@.part $@

$(WASM_PACKAGE): $(WASM_MODULE) $(WASM_FILES) $(LICENCES) docs/browser.md
	@rm -rf $(WASM)/package $(@D)/sqlite-rabinkarp-wasm-*.tgz && mkdir -p $(WASM)/package
	@cp $(WASM_MODULE) $(WASM_FILES) $(LICENCES) $(WASM)/package
	@cp docs/browser.md $(WASM)/package/README.md
	cd $(WASM)/package && npm pkg set version=$(VERSION) && \
	    npm pack --silent --pack-destination "$(abspath $(@D))"
