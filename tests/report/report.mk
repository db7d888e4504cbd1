# The report as a browser shows it. tests/report.test checks its settings and errors.

.PHONY: report-test report-picture

report-test: $(EXTENSION) ## Check the HTML report in headless Chromium
	@$(NEED) chromium sqlite3
	@MAKE='$(MAKE)' tests/report/run.sh check "$(abspath $(BUILD))"

report-picture: $(EXTENSION) ## Take the README's picture of the report again
	@$(NEED) chromium sqlite3 fonts-dejavu-core pngquant
	@MAKE='$(MAKE)' tests/report/run.sh picture "$(abspath $(BUILD))"
