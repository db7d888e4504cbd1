# The core's own tests, which need no SQLite. `make test` runs them.

UNIT_SOURCES := $(wildcard tests/unit/*.c)

$(BUILD)/unit: $(UNIT_SOURCES) $(wildcard tests/*.h tests/unit/*.h) $(filter-out $(BUILD)/ext/sql/%,$(OBJECTS))
	$(CC) -std=c11 -Iext $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(filter-out %.h,$^) -o $@
