# `make report`: a folder's shared passages as one HTML page. docs/copies.md has the settings.

REPORT ?= $(BUILD)/report.html
REPORT_SETTINGS := FOLDER TEMPLATE ENCODING MIN_LEN MOST OPTIONS PAIRS

.PHONY: report

# Values reach the shell through the environment and SQLite in hex, so any file name will do.
$(foreach name,$(REPORT_SETTINGS),$(eval report: export RK_$(name) = $$(value $(name))))
report: export RK_REPORT = $(REPORT)

# zsh leaves the ~ of FOLDER=~/essays as it is. A run that fails leaves the last page as it was.
# The sqlite3 shell stops at a folder that it may not read, but only find says which.
report: $(EXTENSION) ## Show the passages that the files in FOLDER share, as HTML (TEMPLATE, REPORT)
	@[ -n "$$RK_FOLDER" ] || { echo "Usage: make report FOLDER=a/folder [TEMPLATE=a/file]"; exit 1; } >&2
	@setting() { v=$$(printenv RK_$$1); case $$v in "~/"*) v=$$HOME$${v#?};; esac; printf %s "$$v"; }; \
	[ -d "$$(setting FOLDER)" ] || { printf 'There is no folder %s\n' "$$RK_FOLDER" >&2; exit 1; }; \
	(cd -- "$$(setting FOLDER)" && find . >/dev/null) || exit 1; \
	set -- -batch -init /dev/null -cmd '.load $(EXTENSION)'; \
	for name in $(REPORT_SETTINGS); do \
	    hex=$$(setting $$name | od -An -v -tx1 | tr -d ' \n'); \
	    [ -z "$$hex" ] || set -- "$$@" -cmd \
	        ".parameter set :$$(echo $$name | tr A-Z a-z) \"CAST(x'$$hex' AS TEXT)\""; \
	done; \
	page=$$(sqlite3 "$$@" <ext/report/report.sql) && printf '%s\n' "$$page" >"$$(setting REPORT)"
	@printf 'Open %s in a browser.\n' "$$RK_REPORT"
