# What is too slow for `make bench`: a program of its own, with the sections of large/.

BENCH_LARGE_OBJECTS := $(patsubst tests/bench/%.c,$(BUILD)/bench/objects/%.o, \
    $(wildcard tests/bench/*.c tests/bench/large/*.c) tests/bench/sections/index_corpora.c)

.PHONY: bench-large

# The empty filter keeps every row, and leaves the saved report of `make bench` alone.
bench-large: $(EXTENSION) $(BUILD)/bench/bench-large ## Measure the index on 4 GB (needs 8 GB of disk)
	@$(BUILD)/bench/bench-large all ''

$(BUILD)/bench/bench-large: $(BENCH_LARGE_OBJECTS)
	$(CC) $(LDFLAGS) $^ -lsqlite3 -ldl -lm -o $@

-include $(BENCH_LARGE_OBJECTS:.o=.d)
