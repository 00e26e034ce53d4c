# SPDX-License-Identifier: GPL-2.0
#
# libFuzzer targets, in a build of their own: build/fuzz/fuzz-NAME.  They are one
# program, which goes by the name that it is called by.

FUZZ_TARGETS := refs csv msr arc address lackey blkparse fio oracle-general \
	vscsi plt events detect
FUZZ_CC ?= clang
FUZZ_CFLAGS := -O1 -gline-tables-only -fno-sanitize-recover=all \
	-fsanitize=address,undefined,fuzzer-no-link

# What sees a trace's bytes is instrumented; the rest is the ordinary library.
FUZZ_SRCS := $(call find,selftests/host/fuzz tools/pagelab/trace,%.c) \
	module/engine/size.c tools/pagelab/util/memory.c tools/pagelab/util/text.c

.PHONY: fuzzers fuzz
fuzzers: tools
	@$(MAKE) $(JOBS) BUILD='$(BUILD)/fuzz' CC='$(FUZZ_CC)' \
		CFLAGS='$(FUZZ_CFLAGS)' EXTRA_CFLAGS= FUZZ_LIB='$(PL_LIB)' \
		$(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz-%)

# Where vm.mmap_rnd_bits is 32, a position-independent program may be loaded
# on the heap of clang 14's ASan, and crashes.
$(BUILD)/fuzzer: private LDFLAGS += -fsanitize=fuzzer -no-pie
$(BUILD)/fuzzer: $(call objects,$(FUZZ_SRCS)) $(FUZZ_LIB)
	$(call say,LD) $(PL_LINK)

$(BUILD)/fuzz-%: $(BUILD)/fuzzer
	@ln -sf fuzzer $@

fuzz: fuzzers
	@for target in $(or $(ONLY),$(FUZZ_TARGETS)); do \
		PAGELAB_BUILD='$(abspath $(BUILD))' selftests/host/fuzz/fuzz.sh $$target \
			'$(BUILD)/fuzz/corpus' -max_total_time=$(or $(SECONDS_EACH),60) || exit; \
	done
