# `make report`: a folder's shared passages as one HTML page. docs/copies.md has the settings.

REPORT ?= $(BUILD)/report.html
REPORT_SETTINGS := FOLDER TEMPLATE ENCODING MIN_LEN MOST OPTIONS PAIRS

.PHONY: report

# Values reach the shell through the environment and SQLite in hex, so any file name will do.
$(foreach name,$(REPORT_SETTINGS),$(eval report: export RK_$(name) = $$(value $(name))))
report: export RK_REPORT = $(REPORT)

report: $(EXTENSION) ## Show the passages that the files in FOLDER share, as HTML (TEMPLATE, REPORT)
	@[ -d "$$RK_FOLDER" ] || { echo "Usage: make report FOLDER=a/folder [TEMPLATE=a/file]"; exit 1; } >&2
	@set -- -batch -init /dev/null -cmd '.load $(EXTENSION)'; \
	for name in $(REPORT_SETTINGS); do \
	    hex=$$(printf %s "$$(printenv RK_$$name)" | od -An -v -tx1 | tr -d ' \n'); \
	    [ -z "$$hex" ] || set -- "$$@" -cmd \
	        ".parameter set :$$(echo $$name | tr A-Z a-z) \"CAST(x'$$hex' AS TEXT)\""; \
	done; \
	sqlite3 "$$@" <ext/report/report.sql >"$$RK_REPORT" || { rm -f "$$RK_REPORT"; exit 1; }
	@echo "Open $$RK_REPORT in a browser."
