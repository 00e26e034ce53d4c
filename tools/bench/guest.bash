# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the benchmarks that run in a guest.

# on_each_kernel [NAME|OPTION...]: on the host, run this script in each guest of
# $KERNEL, with the variables NAME and the OPTIONs of tools/vm/run, and exit. In
# a guest, return.
on_each_kernel()
{
	local kernel word options=() status=0

	[ -z "${PAGELAB_KERNEL-}" ] || return 0
	for word; do
		[[ $word = -* ]] || word=--env=$word=${!word}
		options+=("$word")
	done
	for kernel in ${KERNEL:-6.1 6.12}; do
		"$PAGELAB_SRC/tools/vm/run" --kernel "$kernel" "${options[@]}" \
			-- "$(realpath "$0")" </dev/null || status=1
	done
	exit $status
}
