# SPDX-License-Identifier: GPL-2.0
#
# Each tools/bench/NAME.sh is a benchmark; each NAME.c is a program on its PATH.

BENCH_SRCS := $(wildcard tools/bench/*.c)
BENCH_PROGS := $(patsubst tools/bench/%.c,$(BUILD)/bench/%,$(BENCH_SRCS))
BENCH_SCRIPTS := $(if $(ONLY),tools/bench/$(ONLY).sh,$(sort $(wildcard tools/bench/*.sh)))

.PHONY: bench bench-progs
bench-progs: $(BENCH_PROGS)

$(BENCH_PROGS): $(BUILD)/bench/%: $(BUILD)/obj/tools/bench/%.o $(PL_LIB)
	$(call say,LD) $(PL_LINK)

bench:
	@tools/vm/setup bench
	@$(MAKE) $(JOBS) tools plugins bench-progs
	@export PAGELAB_SRC='$(CURDIR)' PAGELAB_BUILD='$(abspath $(BUILD))' \
		PAGELAB_TRACES='$(PAGELAB_TRACES)' PEER='$(PEER)' \
		PATH='$(abspath $(BUILD)):$(abspath $(BUILD))/bench':"$$PATH"; \
	status=0; \
	for script in $(BENCH_SCRIPTS); do \
		echo "== $$script"; $$script || status=1; \
	done; \
	exit $$status
