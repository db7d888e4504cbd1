# `make lint`: formatters, linters and both compilers, with every warning an error.

# Found by git, so that nothing under build/ is checked.
tracked = $(shell git ls-files $(1))

.PHONY: lint format

lint: ## Check format, lint and warnings, and that the Unicode tables are current
	@$(NEED) git gcc clang clang-format clang-tidy shellcheck flake8 mypy unicode-data
	@$(MAKE) --no-print-directory -s lint-sources

.PHONY: lint-sources lint-compilers

# One file at a time, because from the second on clang-tidy 14 no longer knows va_start.
lint-sources: lint-compilers
	clang-format --dry-run --Werror $(call tracked,'*.c' '*.h')
	printf '%s\n' $(call tracked,'*.c') | xargs -P 2 -n 1 sh -c \
	    'clang-tidy --quiet "$$@" -- -std=c11 -Iext' clang-tidy
	shellcheck .ci/run $(call tracked,'*.sh')
	flake8 --max-line-length 100 $(call tracked,'*.py')
	mypy --strict --cache-dir $(BUILD)/mypy $(call tracked,'ext/tool/*.py' 'tests/audit/*.py')
	ext/tool/unicode_tables.py /usr/share/unicode | cmp - ext/core/unicode_tables.h
	ext/tool/encoding_tables.py | cmp - ext/core/decode/encoding_tables.h

lint-compilers:
	for compiler in gcc clang; do \
	    $(MAKE) CC=$$compiler CFLAGS='-O2 -Werror' BUILD=$(BUILD)/lint/$$compiler \
	        all $(BUILD)/lint/$$compiler/unit $(BUILD)/lint/$$compiler/bench/bench || exit; \
	done

format: ## Format the C sources
	clang-format -i $(call tracked,'*.c' '*.h')
