# SPDX-License-Identifier: GPL-2.0
#
# The selftests.  In a topic's folder NAME_test.c is a test, any other .c file
# is linked into its tests, and each progs/NAME.c is a program of its own.
# What is in lib/ and lib/progs/ serves every topic in the same ways.

TEST_SRCS := $(wildcard selftests/*/*/*_test.c)
TEST_PROG_SRCS := $(wildcard selftests/*/*/progs/*.c selftests/lib/progs/*.c)
TEST_BINS := $(patsubst %.c,$(BUILD)/%,$(TEST_SRCS))
TEST_PROGS := $(patsubst %.c,$(BUILD)/%,$(TEST_PROG_SRCS))
TEST_LIB := $(BUILD)/selftests/libtest.a
TEST_LIB_OBJS := $(call objects,$(wildcard selftests/lib/*.c))
KSELFTEST := $(BUILD)/kselftest

# $(call topic_objects,TEST)
topic_objects = $(call objects,$(filter-out %_test.c,$(wildcard $(dir $1)*.c)))

# The harness gives a test 30 s, which a busy machine can use up. The runner has
# a limit of its own.
$(KSELFTEST)/kselftest_harness.h: tools/make/check.mk
	@source=$$(tools/vm/kernel source) && mkdir -p $(@D) && \
		cp "$$source"/kselftest.h $(@D) && \
		sed 's/^\(.define TEST_TIMEOUT_DEFAULT\) .*/\1 1800/' "$$source"/$(@F) >$@

TEST_CPPFLAGS := -isystem $(KSELFTEST) -Iselftests/lib -Iselftests
$(BUILD)/obj/selftests/%.o: private PL_CPPFLAGS += $(TEST_CPPFLAGS)
$(call objects,$(call find,selftests,%.c)): $(KSELFTEST)/kselftest_harness.h

# The harness's FIXTURE_SETUP() defines a global function and no prototype.
$(BUILD)/obj/selftests/%_test.o: private PL_CFLAGS += -Wno-missing-prototypes

$(TEST_LIB): $(TEST_LIB_OBJS)
	$(call say,AR) mkdir -p $(@D) && rm -f $@ && $(AR) qcs $@ $^

$(TEST_BINS): $(BUILD)/%: $(BUILD)/obj/%.o $$(call topic_objects,$$*) $(TEST_LIB) $(PL_LIB)
	$(call say,LD) $(PL_LINK)

$(TEST_PROGS): $(BUILD)/%: $(BUILD)/obj/%.o $(TEST_LIB) $(PL_LIB)
	$(call say,LD) $(PL_LINK)

# With TESTS, only the programs of the topics that it names are built.
ifeq ($(TESTS),)
WANTED_TESTS := $(TEST_BINS) $(TEST_PROGS)
else
CHOSEN := $(shell selftests/run --only '$(TESTS)' --list)
WANTED_TESTS := $(patsubst %.c,$(BUILD)/selftests/%,$(filter %.c,$(CHOSEN))) \
	$(filter $(patsubst %,$(BUILD)/selftests/%progs/%,lib/ $(dir $(CHOSEN))),$(TEST_PROGS))
endif

.PHONY: selftests check check-host check-guest check-vm check-debug lint
selftests: tools plugins $(WANTED_TESTS)

check: SUITES = host 6.1 6.12 vm
check-host: SUITES = host
check-guest: SUITES = $(or $(KERNEL),6.1 6.12)
check-vm: SUITES = vm
check-debug: SUITES = debug

check check-host check-guest check-vm check-debug:
	@tools/vm/setup $(if $(filter debug,$(SUITES)),debug,check)
	@$(MAKE) $(JOBS) selftests
	@PAGELAB_BUILD='$(abspath $(BUILD))' PAGELAB_TRACES='$(PAGELAB_TRACES)' \
		selftests/run $(if $(TESTS),--only '$(TESTS)') \
		$(if $(filter 1,$(V)),--verbose) $(SUITES)

lint:
	@tools/vm/setup lint
	@BUILD='$(BUILD)' tools/make/lint $(FILES)

# For tools/make/lint.
.PHONY: print-cppflags
print-cppflags: $(KSELFTEST)/kselftest_harness.h
	@echo $(PL_CPPFLAGS) $(TEST_CPPFLAGS)
