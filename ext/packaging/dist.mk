# `make dist`: the packages that docs/install.md describes.

DIST := $(BUILD)/dist
AMALGAMATION := $(DIST)/rabinkarp.c
STAGE := $(BUILD)/stage
STRIPPED := $(BUILD)/stripped/$(notdir $(EXTENSION))
RELEASE := rabinkarp-$(VERSION)
LICENCES := LICENSE ext/packaging/LICENSE-UNICODE
PYTHON ?= python3
STRIP ?= strip
# Debian's npm conflicts with a Node that came from elsewhere.
NEED_NPM := command -v npm >/dev/null || $(NEED) npm
NPM_INSTALL := npm install --ignore-scripts --no-package-lock --no-audit --no-fund --loglevel=error
NEED_PYTHON := command -v $(PYTHON) >/dev/null || $(NEED) python3

.PHONY: dist amalgamation stripped dist-source dist-deb dist-wheel dist-npm

dist: amalgamation dist-source dist-deb dist-wheel dist-npm ## Write every package to build/dist
	@ls $(DIST)

amalgamation: $(AMALGAMATION) $(DIST)/rabinkarp.h ## Write the extension as one C file in build/dist

$(AMALGAMATION): $(SOURCES) $(HEADERS) $(LICENCES) ext/tool/amalgamate.py ext/tool/c_source.py
	@mkdir -p $(@D)
	@$(NEED_PYTHON)
	@$(PYTHON) -B ext/tool/amalgamate.py ext $(SOURCES) > $@.part && mv $@.part $@

$(DIST)/rabinkarp.h: ext/rabinkarp.h
	@mkdir -p $(@D)
	cp $< $@

stripped: $(STRIPPED)

$(STRIPPED): $(EXTENSION)
	@mkdir -p $(@D)
	$(STRIP) $(if $(filter Darwin,$(SYSTEM)),-x -S,--strip-unneeded -R .comment) $< -o $@

dist-source:
	@rm -rf $(STAGE)/$(RELEASE) $(DIST)/rabinkarp-*.tar.gz && mkdir -p $(STAGE)/$(RELEASE) $(DIST)
	@cp -R Makefile LICENSE docs ext tests $(wildcard *.md .c* .flake8) $(STAGE)/$(RELEASE)
	tar -czf $(DIST)/$(RELEASE).tar.gz --owner=0 --group=0 --exclude=__pycache__ -C $(STAGE) $(RELEASE)

dist-deb: $(STRIPPED)
ifneq ($(shell command -v dpkg-deb),)
	@$(NEED) dpkg-dev
	@rm -rf $(STAGE)/deb $(DIST)/*.deb && mkdir -p $(DIST)
	ext/packaging/deb.sh $< $(VERSION) $(STAGE)/deb $(DIST)
else
	@echo 'There is no dpkg-deb here, so no .deb is made.'
endif

dist-wheel: $(STRIPPED)
	@$(NEED_PYTHON)
	@rm -f $(DIST)/*.whl && mkdir -p $(DIST)
	$(PYTHON) ext/packaging/python/backend.py $< $(DIST)

# So that npm refuses the package where the library would not load.
NPM_LIBC = $(if $(shell getconf GNU_LIBC_VERSION 2>/dev/null),glibc,musl)

dist-npm: $(STRIPPED)
	@$(NEED_NPM)
	@rm -rf $(STAGE)/npm $(DIST)/sqlite-rabinkarp-[0-9]*.tgz && mkdir -p $(STAGE)/npm $(DIST)
	@cp $< $(LICENCES) $(addprefix ext/packaging/node/,package.json index.js types.d.ts) $(STAGE)/npm
	cd $(STAGE)/npm && npm pkg set version=$(VERSION) \
	    "os[0]=$$(node -p process.platform)" "cpu[0]=$$(node -p process.arch)" \
	    $(if $(filter Linux,$(SYSTEM)),"libc[0]=$(NPM_LIBC)") && \
	    npm pack --silent --pack-destination "$(abspath $(DIST))"
