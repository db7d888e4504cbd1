# The tests and linters of what `make dist` writes.

# Its source has a current SQLite's amalgamation too, which the cross builds use.
BETTER_SQLITE := $(BUILD)/better-sqlite3/node_modules/better-sqlite3
NODE_ADDON := $(BETTER_SQLITE)/build/Release/better_sqlite3.node
NODE_LINTERS := $(BUILD)/node-linters
PYTHON_SOURCES := $(wildcard ext/tool/*.py ext/packaging/python/*.py ext/packaging/python/*/*.py)

.PHONY: dist-test lint-packages

dist-test: dist $(NODE_ADDON) $(NEWER_NODE) ## Install each package outside the checkout and search through it
	@$(NEED) clang git sqlite3 python3 python3-pip python3-venv lintian \
	    python3-apsw python3-sqlalchemy sqlite-utils
	@WARNINGS='$(WARNINGS)' tests/packages/run.sh $(VERSION) "$(abspath $(DIST))" \
	    "$(abspath $(EXTENSION))" "$(abspath $(BETTER_SQLITE))" "$(NEWER_NODE)"

$(BETTER_SQLITE)/package.json:
	@$(NEED_NPM)
	$(NPM_INSTALL) --prefix $(BUILD)/better-sqlite3 better-sqlite3@12

# Built against the headers that came with Node, so nothing more is downloaded.
$(NODE_ADDON): | $(BETTER_SQLITE)/package.json
	@$(NEED) g++
	cd $(BETTER_SQLITE) && MAKEFLAGS= CFLAGS='-O0 -w' CXXFLAGS='-O0 -w' \
	    npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" \
	    npm run --silent build-release >/dev/null

$(NODE_LINTERS)/node_modules/@sqlite.org:
	@$(NEED_NPM)
	$(NPM_INSTALL) --prefix $(NODE_LINTERS) eslint@9 @eslint/js@9 globals@15 typescript@5.9 \
	    @types/node@20.19 @sqlite.org/sqlite-wasm@$(WASM_SQLITE_VERSION)

# The JavaScript is checked in a copy beside the linters, where its imports resolve.
lint-packages: $(NODE_LINTERS)/node_modules/@sqlite.org ## Lint and type-check the Python and JavaScript
	@$(NEED) flake8 mypy
	flake8 --max-line-length 100 $(PYTHON_SOURCES)
	mypy --strict --cache-dir $(BUILD)/mypy $(PYTHON_SOURCES)
	@rm -rf $(NODE_LINTERS)/tree && mkdir $(NODE_LINTERS)/tree
	@tar -c docs ext tests | tar -x -C $(NODE_LINTERS)/tree
	@cp tests/packages/eslint.config.mjs tests/packages/tsconfig.json $(NODE_LINTERS)/tree
	cd $(NODE_LINTERS)/tree && ../node_modules/.bin/eslint --max-warnings 0 .
	cd $(NODE_LINTERS)/tree && ../node_modules/.bin/tsc
