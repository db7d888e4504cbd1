# The tests of what `make wasm` writes, and the playground. Both use the package as a user would:
# installed by npm beside SQLite's.

WASM_APP := $(BUILD)/wasm/app
WASM_PROBE := $(BUILD)/wasm/probe
WASM_INSTALLED := $(WASM_APP)/node_modules/sqlite-rabinkarp-wasm/package.json

# The scripts run from a copy inside the app, where their imports resolve.
WASM_COPY_SCRIPTS = rm -rf $(WASM_APP)/$@ && cp -R tests/wasm $(WASM_APP)/$@
wasm_run = $(WASM_COPY_SCRIPTS) && \
    EXTENSION="$(abspath $(EXTENSION))" node --test-reporter=spec $(WASM_APP)/$@/$(1)

.PHONY: wasm-test browser-test playground wasm-bench

wasm-test: $(WASM_INSTALLED) $(EXTENSION) $(WASM_PROBE).wasm $(WASM_PROBE).so ## Test the WebAssembly package in Node
	@$(NEED) sqlite3
	@$(call wasm_run,node.test.js)

browser-test: $(WASM_INSTALLED) $(EXTENSION) ## Test it, and the playground, in headless Chromium
	@$(NEED) sqlite3
	@command -v "$${CHROMIUM:-chromium}" >/dev/null || $(NEED) chromium
	@$(call wasm_run,browser.test.js)

playground: $(WASM_INSTALLED) ## Serve a page that searches your files as you type (PORT=8080)
	@node docs/playground/serve.mjs $(WASM_APP)/node_modules $(or $(PORT),8080)

# What the benchmark's section `browser` runs.
wasm-bench: $(WASM_INSTALLED)
	@$(WASM_COPY_SCRIPTS)

$(WASM_APP)/package.json:
	@$(NEED_NPM)
	@mkdir -p $(@D) && echo '{"type": "module"}' >$@
	$(NPM_INSTALL) --prefix $(@D) @sqlite.org/sqlite-wasm@$(WASM_SQLITE_VERSION) \
	    older-sqlite@npm:@sqlite.org/sqlite-wasm@3.46.1-build5 \
	    too-old-sqlite@npm:@sqlite.org/sqlite-wasm@3.44.2-build3 \
	    playwright-core@1.64.1 vite@8.3.4 || { rm $@ && false; }

$(WASM_INSTALLED): $(BUILD)/dist/sqlite-rabinkarp-wasm-$(VERSION).tgz | $(WASM_APP)/package.json
	@rm -rf $(@D)
	$(NPM_INSTALL) --prefix $(WASM_APP) --no-save --prefer-offline "$(abspath $<)"
	@touch $@

$(WASM_PROBE).wasm: tests/wasm/probe.c $(BUILD)/wasm/rabinkarp.wasm
	$(WASM_CC) -fno-builtin -c $< -o $(WASM_PROBE).o
	$(WASM_LD) $(WASM_PROBE).o $(WASM_SHIM_OBJECTS) -o $@

$(WASM_PROBE).so: tests/wasm/probe.c | wasm-need
	$(CC) -std=c11 -fno-builtin -shared -fPIC $(WARNINGS) $< -o $@
