# `make install`, laid out so that the bare `.load rabinkarp` finds the library.
#
# SQLite asks the loader for rabinkarp.so. Outside the system's own folder the loader looks only in
# ldconfig's cache, which lists the files named lib*, each under its soname. So the file is
# librabinkarp.so, and rabinkarp.so is its soname and a link to it.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

LIBRARY := $(notdir $(EXTENSION))
LDCONFIG := PATH="$$PATH:/usr/sbin:/sbin" ldconfig
# A staged install leaves the cache to the package manager.
REFRESH_CACHE = $(if $(DESTDIR)$(filter-out Linux,$(SYSTEM)),true,$(LDCONFIG) 2>/dev/null || true)

.PHONY: install uninstall

install: $(EXTENSION) ## Install for `.load rabinkarp` from any folder (PREFIX, DESTDIR)
	install -d "$(DESTDIR)$(LIBDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(DATADIR)/rabinkarp"
	install -m 644 ext/rabinkarp.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 ext/report/report.sql "$(DESTDIR)$(DATADIR)/rabinkarp"
	install -m 755 $(EXTENSION) "$(DESTDIR)$(LIBDIR)/lib$(LIBRARY)"
	ln -sf lib$(LIBRARY) "$(DESTDIR)$(LIBDIR)/$(LIBRARY)"
	@$(REFRESH_CACHE)
	@[ -n "$(DESTDIR)" ] || $(LDCONFIG) -p 2>/dev/null | grep -qF " $(LIBDIR)/$(LIBRARY)" || \
	    echo "If the loader does not search $(LIBDIR), use: .load '$(LIBDIR)/rabinkarp'"

uninstall: ## Remove what `make install` put in place
	rm -f "$(DESTDIR)$(LIBDIR)/$(LIBRARY)" "$(DESTDIR)$(LIBDIR)/lib$(LIBRARY)" \
	    "$(DESTDIR)$(INCLUDEDIR)/rabinkarp.h" "$(DESTDIR)$(DATADIR)/rabinkarp/report.sql"
	@rmdir "$(DESTDIR)$(DATADIR)/rabinkarp" 2>/dev/null || true
	@$(REFRESH_CACHE)
