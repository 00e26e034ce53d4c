# SPDX-License-Identifier: GPL-2.0
#
# libFuzzer targets, in a build of their own: build/fuzz/fuzz-NAME.  They are one
# program, which goes by the name that it is called by.

FUZZ_TARGETS := refs csv msr arc address lackey blkparse fio oracle-general \
	vscsi plt events detect
FUZZ_CC ?= clang
FUZZ_CFLAGS := -O1 -gline-tables-only -fno-sanitize-recover=all \
	-fsanitize=address,undefined,fuzzer-no-link
FUZZ_SRCS := $(wildcard selftests/host/fuzz/*.c) \
	$(filter-out %/cli.c %/stream.c,$(call find,tools/pagelab/trace,%.c)) \
	$(patsubst %,tools/pagelab/util/%.c,memory message text values) \
	$(patsubst %,module/engine/%.c,error size)

.PHONY: fuzzers fuzz
fuzzers:
	@$(MAKE) $(JOBS) BUILD='$(BUILD)/fuzz' CC='$(FUZZ_CC)' \
		CFLAGS='$(FUZZ_CFLAGS)' EXTRA_CFLAGS= \
		$(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz-%)

$(BUILD)/fuzzer: private LDFLAGS += -fsanitize=fuzzer
$(BUILD)/fuzzer: $(call objects,$(FUZZ_SRCS))
	$(call say,LD) $(PL_LINK)

$(BUILD)/fuzz-%: $(BUILD)/fuzzer
	@ln -sf fuzzer $@

fuzz: tools fuzzers
	@for target in $(or $(ONLY),$(FUZZ_TARGETS)); do \
		PAGELAB_BUILD='$(abspath $(BUILD))' selftests/host/fuzz/fuzz.sh $$target \
			'$(BUILD)/fuzz/corpus' -max_total_time=$(or $(SECONDS_EACH),60) || exit; \
	done
