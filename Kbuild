# SPDX-License-Identifier: GPL-2.0

obj-m := pagelab.o
pagelab-y := $(patsubst %.c,%.o,$(sort $(shell cd $(src) && find module -name '*.c')))

ccflags-y := -I$(src)/include -I$(src)/include/uapi -I$(src)/module
