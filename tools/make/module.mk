# SPDX-License-Identifier: GPL-2.0
#
# Kbuild writes beside its sources, so it is given a mirror of symbolic links
# under $(BUILD), one for each kernel.

KDIR ?= /lib/modules/$(shell uname -r)/build
KRELEASE_OF_KDIR := $(shell cut -sd'"' -f2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)
KMOD = $(abspath $(BUILD))/kmod/$(KRELEASE_OF_KDIR)
PLUGIN_HDRS := $(wildcard tools/examples/*.h selftests/guest/*/modules/*.h)

# A kernel chooses its own compiler and flags: ours must not leak into it.
# BTF is left out because it would need pahole.
KBUILD = env -u CC -u EXTRA_CFLAGS -u BUILD $(MAKE) $(if $(filter 1,$(V)),,-s) \
	-C $(KDIR) CONFIG_DEBUG_INFO_BTF_MODULES= $(if $(WERROR),KCFLAGS=-Werror) $(KBUILD_ARGS)

.PHONY: module guest kmod-mirror kmod plugin-modules
kmod plugin-modules: MAKEOVERRIDES :=

module: kmod
	@cp $(KMOD)/pagelab.ko $(BUILD)/pagelab.ko
	@echo '$(BUILD)/pagelab.ko is built for $(KRELEASE_OF_KDIR)'

kmod-mirror:
	@test -n '$(KRELEASE_OF_KDIR)' || { \
		echo 'No kernel headers in $(KDIR): install them, or set KDIR.' >&2; exit 1; }
	@mkdir -p $(KMOD)/plugins
	@find $(KMOD) -xtype l -delete
	@cp -rsf $(abspath Kbuild include module) $(KMOD)

kmod: kmod-mirror
	+@$(KBUILD) M=$(KMOD) $(or $(KBUILD_GOALS),modules)

plugin-modules: kmod
ifneq ($(PLUGIN_SRCS),)
	@cp -sf $(abspath $(PLUGIN_SRCS) $(PLUGIN_HDRS)) $(KMOD)/plugins
	@printf '%s\n' 'obj-m := $(notdir $(PLUGIN_SRCS:.c=.o))' \
		'ccflags-y := -I$(KMOD)/include -I$(KMOD)/include/uapi -DPAGELAB_PLUGIN' \
		>$(KMOD)/plugins/Kbuild
	+@$(KBUILD) M=$(KMOD)/plugins KBUILD_EXTRA_SYMBOLS=$(KMOD)/Module.symvers modules
endif

# What tools/vm/run needs.  Kbuild takes seconds to find nothing to do, so it
# is asked only after a change.
GUEST_INPUTS := Kbuild $(call find,include module,%.c %.h) $(PLUGIN_SRCS) $(PLUGIN_HDRS)

guest: tools plugins $(KMOD)/built

$(KMOD)/inputs: FORCE
	$(call remember,$(GUEST_INPUTS) $(KDIR))

$(KMOD)/built: $(KMOD)/inputs $(GUEST_INPUTS)
	@echo '  KBUILD  $(KRELEASE_OF_KDIR)'; touch $@.start
	+@$(MAKE) plugin-modules
	@mv $@.start $@
