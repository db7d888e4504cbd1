# `make bench`: the extension's speed and memory beside its peers. main.c says how to run one row.

BENCH := $(BUILD)/bench
BENCH_OBJECTS := $(patsubst tests/bench/%.c,$(BENCH)/objects/%.o, \
                   $(wildcard tests/bench/*.c tests/bench/sections/*.c))
BENCH_STRINGZILLA := $(BENCH)/npm/node_modules/stringzilla/include
BENCH_CRATES := /usr/share/cargo/registry

# A peer is built when its library is here: once for this CPU and, on x86-64, once for AVX2 only.
BENCH_PEERS := glibc reader textbook kmp \
    $(if $(wildcard $(BENCH_STRINGZILLA)),stringzilla) \
    $(if $(wildcard /usr/include/hs/hs.h),hyperscan) \
    $(if $(wildcard /usr/include/edlib.h),edlib) \
    $(if $(and $(wildcard $(BENCH_CRATES)/memchr-2*),$(shell command -v cargo)),memchr)
BENCH_CPUS := native $(if $(filter x86_64,$(shell uname -m)),haswell)

.PHONY: bench bench-setup bench-build

bench: bench-setup ## Measure speed and memory beside the peers (ONLY=section,... ROW=text)
	@$(MAKE) --no-print-directory -s bench-build
	@$(BENCH)/bench $(or $(ONLY),all) $(if $(ROW),'$(ROW)')

bench-setup: ## Fetch the benchmark's peers and texts, as far as they can be had
	@tests/bench/setup.sh $(NEED) $(BENCH)

bench-build: $(EXTENSION) $(BENCH)/bench \
    $(foreach cpu,$(BENCH_CPUS),$(BENCH_PEERS:%=$(BENCH)/peers/%.$(cpu).so))

$(BENCH)/bench: $(BENCH_OBJECTS)
	$(CC) $(LDFLAGS) $^ -lsqlite3 -ldl -lm -o $@

$(BENCH)/objects/%.o: tests/bench/%.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 -g -MMD -MP $(WARNINGS) -DBUILD_DIR='"$(abspath $(BUILD))"' -c $< -o $@

# $(1) is the CPU to build for.
define bench_peer_rules
$(BENCH)/peers/%.$(1).so: tests/bench/peers/%.c tests/bench/peers/peer.h
	@mkdir -p $$(@D)
	$(CC) -std=c11 -O3 -march=$(1) -shared -fPIC $(WARNINGS) -isystem $(BENCH_STRINGZILLA) \
	    $$< $$(if $$(filter hyperscan,$$*),-lhs) $$(if $$(filter edlib,$$*),-ledlib) -o $$@

$(BENCH)/peers/memchr.$(1).so: tests/bench/peers/memchr.rs tests/bench/peers/Cargo.toml
	@mkdir -p $$(@D) $(BENCH)/cargo/$(1)
	cp $$^ $(BENCH)/cargo/$(1)
	cd $(BENCH)/cargo/$(1) && RUSTFLAGS='-C target-cpu=$(1)' \
	    MEMCHR_VERSION=$(lastword $(subst -, ,$(wildcard $(BENCH_CRATES)/memchr-2*))) \
	    cargo build --quiet --offline --release --target-dir target \
	    --config 'source.crates-io.replace-with="debian"' \
	    --config 'source.debian.directory="$(BENCH_CRATES)"' && \
	    cp target/release/libpeer.so $$(abspath $$@) || echo 'memchr did not build and is skipped'
endef
$(foreach cpu,$(BENCH_CPUS),$(eval $(call bench_peer_rules,$(cpu))))

-include $(BENCH_OBJECTS:.o=.d)
