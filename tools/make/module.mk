# SPDX-License-Identifier: GPL-2.0
#
# Kbuild writes beside its sources, so it is given a mirror of symbolic links
# under $(BUILD), one for each kernel.

HOST_KDIR := /lib/modules/$(shell uname -r)/build

# KERNEL=6.1 stands for that guest's KDIR.
ifneq ($(filter plugin module,$(MAKECMDGOALS)),)
GUEST_KERNEL := $(or $(KERNEL),$(if $(filter plugin,$(MAKECMDGOALS)),6.12))
KDIR ?= $(if $(GUEST_KERNEL),$(shell tools/vm/kernel $(GUEST_KERNEL))/build,$(HOST_KDIR))
endif
KDIR ?= $(HOST_KDIR)
KRELEASE_OF_KDIR := $(shell cut -sd'"' -f2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)
KMOD = $(abspath $(BUILD))/kmod/$(KRELEASE_OF_KDIR)
KMOD_LOCK = flock $(KMOD)/.lock
PLUGIN_HDRS := $(wildcard tools/examples/*.h selftests/guest/*/modules/*.h)

# A kernel chooses its own compiler and flags: ours must not leak into it.
# BTF is left out: it is slow to make, and nothing here reads it.
KBUILD = $(KMOD_LOCK) env -u CC -u EXTRA_CFLAGS -u BUILD $(MAKE) $(if $(filter 1,$(V)),,-s) \
	-C $(KDIR) CONFIG_DEBUG_INFO_BTF_MODULES= $(if $(WERROR),KCFLAGS=-Werror) $(KBUILD_ARGS)

.PHONY: module guest kmod-mirror kmod plugin-modules plugin
kmod plugin-modules plugin: MAKEOVERRIDES :=

module: kmod
	@cp $(KMOD)/pagelab.ko $(BUILD)/pagelab.ko
	@echo '$(BUILD)/pagelab.ko is built for $(KRELEASE_OF_KDIR)'

kmod-mirror:
	@test -n '$(KRELEASE_OF_KDIR)' || { \
		echo 'No kernel headers in $(KDIR): install them, or set KDIR.' >&2; exit 1; }
	@mkdir -p $(KMOD)
	@$(KMOD_LOCK) sh -c 'find $(KMOD) -xtype l -delete && \
		cp -rsf $(abspath Kbuild include module) $(KMOD)'

kmod: kmod-mirror
	+@$(KBUILD) M=$(KMOD) $(or $(KBUILD_GOALS),modules)

# $(call build_plugins,FOLDER,FILES): a module in $(KMOD)/FOLDER for each .c file.
build_plugins = mkdir -p $(KMOD)/$1 && cp -sf $(abspath $2) $(KMOD)/$1 && \
	printf '%s\n' 'obj-m := $(notdir $(patsubst %.c,%.o,$(filter %.c,$2)))' \
		'ccflags-y := -I$(KMOD)/include -I$(KMOD)/include/uapi -DPAGELAB_PLUGIN' \
		>$(KMOD)/$1/Kbuild && \
	$(KBUILD) M=$(KMOD)/$1 KBUILD_EXTRA_SYMBOLS=$(KMOD)/Module.symvers modules

plugin-modules: kmod
	+@$(call build_plugins,plugins,$(PLUGIN_SRCS) $(PLUGIN_HDRS))

# A policy from outside the tree: its .so and .ko are left beside it.
plugin: kmod
	@test -f '$(filter %.c,$(SRC))' || { \
		echo 'Name the policy: make plugin SRC=/path/to/mine.c' >&2; exit 1; }
	@$(CC) $(PL_CPPFLAGS) $(PL_CFLAGS) $(PLUGIN_FLAGS) -o $(SRC:.c=.so) $(SRC)
	+@$(call build_plugins,outside,$(SRC) $(wildcard $(dir $(SRC))*.h))
	@cp $(KMOD)/outside/$(notdir $(SRC:.c=.ko)) $(SRC:.c=.ko)
	@echo '$(SRC:.c=.so) is built, and $(SRC:.c=.ko) for $(KRELEASE_OF_KDIR)'

# What tools/vm/run needs.  Kbuild takes seconds to find nothing to do, so it
# is asked only after a change.
GUEST_INPUTS := Kbuild $(call find,include module,%.c %.h) $(PLUGIN_SRCS) $(PLUGIN_HDRS)

guest: tools plugins $(KMOD)/built

$(KMOD)/inputs: FORCE
	$(call remember,$(CURDIR) $(KDIR) $(GUEST_INPUTS))

$(KMOD)/built: $(KMOD)/inputs $(GUEST_INPUTS)
	@echo 'building the module for $(KRELEASE_OF_KDIR)'; touch $@.start
	+@$(MAKE) plugin-modules
	@mv $@.start $@
