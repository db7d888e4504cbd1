# `make compare-loose`: the option `loose` beside the two tables that people know.

.PHONY: compare-loose

compare-loose: $(EXTENSION) ## List where `loose` differs from ICU and from PostgreSQL's unaccent
	@$(NEED) python3-icu postgresql-15
	@tests/audit/compare_loose.py $(abspath $(EXTENSION)) /usr/share/postgresql/15/tsearch_data/unaccent.rules
