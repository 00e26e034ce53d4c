#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The module, DKMS and pagelab doctor each know the supported kernel series in
# their own way.  They must all mean those that the tests run on.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
# shellcheck source=/dev/null
. "$PAGELAB_SRC/tools/packaging/dkms.conf"

TESTED='6.1 6.12'
sed '/^#include/d' "$PAGELAB_SRC/module/compat.h" >compat.h

module_accepts()
{
	cc -E -DLINUX_VERSION_MAJOR="$1" -DLINUX_VERSION_PATCHLEVEL="$2" compat.h &>/dev/null
}

dkms_accepts()
{
	[[ $1.$2.0-9-amd64 =~ $BUILD_EXCLUSIVE_KERNEL ]]
}

# accepted COMMAND: the series for which "COMMAND MAJOR MINOR" succeeds.
accepted()
{
	local series

	for series in 5.{1,12,15} 6.{0..19} 7.{0,1,12}; do
		! "$1" "${series%.*}" "${series#*.}" || echo "$series"
	done | xargs
}

is "compat.h" "$(accepted module_accepts)" "$TESTED"
is "dkms.conf" "$(accepted dkms_accepts)" "$TESTED"
is "pagelab doctor" "$(accepted doctor-accepts)" "$TESTED"
tap_done
