# SPDX-License-Identifier: GPL-2.0
#
# Sources are found by wildcard: a new file needs no change here.

BUILD ?= build
PAGELAB_TRACES ?= $(abspath ../shared/traces)
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDEXPANSION:

VERSION = $(shell sed -n 's/^.define PAGELAB_VERSION[[:space:]]*"\(.*\)"/\1/p' \
	include/pagelab/version.h)

# $(call find,DIRS,PATTERN): the files under DIRS whose names match.
find = $(sort $(foreach f,$(wildcard $(1:=/*)),\
	$(call find,$f,$2) $(filter $2,$f)))

# $(call say,VERB) opens a recipe line; V=1 shows the command instead.
ifeq ($(V),1)
say =
else
say = @printf '  %-7s %s\n' $1 $@;
endif

# $(call remember,TEXT) is the recipe of a file that is newer than its
# dependents exactly when TEXT has changed.
remember = @mkdir -p $(@D); echo '$(subst ','\'',$1)' >$@.$$$$; \
	if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

# For a nested make: every core, unless the user chose.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all help clean demo FORCE
all: tools plugins

help:
	@cat tools/make/help.txt

clean:
	rm -rf $(BUILD)

demo:
	@tools/vm/setup demo
	@tools/vm/demo

include tools/make/tools.mk
include tools/make/module.mk
include tools/make/check.mk
include tools/make/bench.mk
include tools/make/install.mk
-include $(wildcard tools/bench/*.mk tools/examples/*.mk) $(call find,selftests,%.mk)
-include $(call find,$(BUILD)/obj,%.d)
