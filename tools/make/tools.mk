# SPDX-License-Identifier: GPL-2.0
#
# The tool, its library and the policy plug-ins that it loads.

PKG_CONFIG ?= pkg-config
PL_PACKAGES := libnl-genl-3.0 json-c libzstd zlib liblzma ncursesw

# The libraries' headers are system headers: their warnings are not ours.
PL_PKG_CFLAGS := $(patsubst -I%,-isystem %,$(filter-out -D_XOPEN_SOURCE%,\
	$(shell $(PKG_CONFIG) --cflags $(PL_PACKAGES) 2>/dev/null)))
PL_LIBS := $(shell $(PKG_CONFIG) --libs $(PL_PACKAGES) 2>/dev/null) -lm -ldl

CFLAGS ?= -O2 -g
PL_CPPFLAGS = -D_GNU_SOURCE -Iinclude -Iinclude/uapi -Itools/pagelab \
	$(PL_PKG_CFLAGS) $(CPPFLAGS)
PL_CFLAGS = -std=gnu11 -pthread -Wall -Wextra -Wno-unused-parameter \
	-Wmissing-prototypes -Wstrict-prototypes $(if $(WERROR),-Werror) \
	$(CFLAGS) $(EXTRA_CFLAGS)

# Two neighbouring links stored as one vector make the next load of one wait.
$(BUILD)/obj/module/policy/%.o: private PL_CFLAGS += -fno-tree-slp-vectorize

# Recipes for every program of the project.  Plug-ins call pl_* functions in
# the program that loads them, hence -rdynamic.
PL_COMPILE = $(CC) $(PL_CPPFLAGS) $(PL_CFLAGS) -MMD -MP
PL_LINK = mkdir -p $(@D) && $(CC) $(PL_CFLAGS) $(LDFLAGS) -rdynamic -o $@ \
	$(filter %.o,$^) $(filter %.a,$^) -Wl,--as-needed $(PL_LIBS) $(LDLIBS)

# $(call objects,SOURCES)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)

PL_MAIN := tools/pagelab/main.c
PL_LIB := $(BUILD)/libpagelab.a
PL_LIB_SRCS := $(filter-out $(PL_MAIN),\
	$(call find,tools/pagelab module/engine module/policy,%.c))
PL_LIB_OBJS := $(call objects,$(PL_LIB_SRCS))

.PHONY: tools plugins
tools: $(BUILD)/pagelab $(PL_LIB)

$(BUILD)/obj/flags: FORCE
	@$(PKG_CONFIG) --print-errors --short-errors --exists $(PL_PACKAGES) || \
		{ echo 'Run "tools/vm/setup build" to install the libraries.' >&2; exit 1; }
	$(call remember,$(FLAGS_IN_FORCE))

# Expanded here, so that no target's own additions count as a change.
FLAGS_IN_FORCE := $(PL_COMPILE) $(LDFLAGS) $(PL_LIBS) $(LDLIBS)

$(BUILD)/obj/members: FORCE
	$(call remember,$(PL_LIB_SRCS))

$(BUILD)/obj/%.o: %.c $(BUILD)/obj/flags
	$(call say,CC) mkdir -p $(@D) && $(PL_COMPILE) -c -o $@ $<

# "q" keeps members of one name from different folders.
$(PL_LIB): $(PL_LIB_OBJS) $(BUILD)/obj/members
	$(call say,AR) rm -f $@ && $(AR) qcs $@ $(PL_LIB_OBJS)

# From objects, not the archive: a plug-in may call what the tool does not.
$(BUILD)/pagelab: $(call objects,$(PL_MAIN)) $(PL_LIB_OBJS) $(BUILD)/obj/members
	$(call say,LD) $(PL_LINK)

# A test module that includes <linux/module.h> itself is for the kernel alone.
PLUGIN_SRCS := $(wildcard tools/examples/*.c selftests/guest/*/modules/*.c)
PLUGIN_SO_SRCS := $(shell grep -L '<linux/module\.h>' $(PLUGIN_SRCS) - </dev/null | grep '\.c$$')
PLUGIN_FLAGS = -DPAGELAB_PLUGIN -fPIC -shared $(LDFLAGS)

plugins: $(patsubst %.c,$(BUILD)/plugins/%.so,$(notdir $(PLUGIN_SO_SRCS)))

PERCENT := %

$(BUILD)/plugins/%.so: $$(filter $$(PERCENT)/$$*.c,$(PLUGIN_SO_SRCS)) $(BUILD)/obj/flags
	$(call say,CC) mkdir -p $(@D) $(BUILD)/obj/plugins && \
		$(PL_COMPILE) -MF $(BUILD)/obj/plugins/$*.d $(PLUGIN_FLAGS) -o $@ $<
