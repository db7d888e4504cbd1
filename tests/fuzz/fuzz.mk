# libFuzzer targets, under ASan and UBSan. Each file in targets/ is one.

FUZZ := $(BUILD)/fuzz
FUZZ_TARGETS ?= $(basename $(notdir $(wildcard tests/fuzz/targets/*.c)))
FUZZ_SECONDS ?= 300
FUZZ_RUNS ?= 10000
FUZZ_FLAGS := -O1 -g -DSQLITE_CORE -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_OPTIONS = -max_len=400 -len_control=0 -timeout=30 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
               -artifact_prefix=$(FUZZ)/$$target-
FUZZ_EACH = for target in $(FUZZ_TARGETS); do \
                $(1) 2>$(FUZZ)/$$target.log || { tail -40 $(FUZZ)/$$target.log; exit 1; }; \
                sed -n "s/.*executed_units: *\(.*\)/$$target: \1 inputs/p" $(FUZZ)/$$target.log; \
            done

.PHONY: fuzz fuzz-smoke fuzzers

fuzz: fuzzers ## Fuzz every target, for FUZZ_SECONDS in all (FUZZ_TARGETS for some)
	@mkdir -p $(FUZZ_TARGETS:%=$(FUZZ)/corpus/%)
	@$(call FUZZ_EACH,$(FUZZ)/$$target-fuzzer $(FUZZ_OPTIONS) $(FUZZ)/corpus/$$target \
	    -max_total_time=$$((($(FUZZ_SECONDS) - 1) / $(words $(FUZZ_TARGETS)) + 1)))

fuzz-smoke: fuzzers ## Fuzz every target briefly, from a fixed seed
	@$(call FUZZ_EACH,$(FUZZ)/$$target-fuzzer $(FUZZ_OPTIONS) -seed=1 -runs=$(FUZZ_RUNS))

# Only the extension guides the fuzzer, and not the model. Tracing its comparisons would slow the
# kernels, and tie a seeded run to the addresses it happens to get.
fuzzers:
	@$(NEED) clang libclang-rt-dev
	@$(MAKE) -s CC=clang BUILD=$(FUZZ) $(FUZZ_TARGETS:%=$(FUZZ)/%-fuzzer) \
	    CFLAGS='$(FUZZ_FLAGS) -fsanitize-coverage=inline-8bit-counters,pc-table'

FUZZ_COMPILE = $(CC) -std=c11 -Iext $(WARNINGS) $(CPPFLAGS) $(FUZZ_FLAGS)
FUZZ_SHARED := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/fuzz/*.c))
FUZZ_HEADERS := $(wildcard tests/*.h tests/fuzz/*.h) $(HEADERS)

$(FUZZ_SHARED): $(BUILD)/%.o: %.c $(FUZZ_HEADERS)
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -c $< -o $@

$(BUILD)/%-fuzzer: tests/fuzz/targets/%.c $(FUZZ_HEADERS) $(FUZZ_SHARED) $(OBJECTS)
	$(FUZZ_COMPILE) -c $< -o $@.o
	$(CC) $(FUZZ_FLAGS) -fsanitize=fuzzer $@.o $(FUZZ_SHARED) $(OBJECTS) -lsqlite3 -o $@
