#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A short, seeded run of every fuzzer under ASan and UBSan.  "make fuzz" runs
# them for longer.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

command -v clang >/dev/null || skip_all "libFuzzer needs clang"
# Spelled as make had it, lest the library be built anew under another name.
run make -C "$PAGELAB_SRC" fuzzers BUILD="${PAGELAB_BUILD#"$PAGELAB_SRC"/}"
[ "$status" = 0 ] || bail_out "cannot build the fuzzers: $err"

for fuzzer in "$PAGELAB_BUILD"/fuzz/fuzz-*; do
	target=${fuzzer##*/fuzz-}
	run "$PAGELAB_SRC/selftests/host/fuzz/fuzz.sh" "$target" . -seed=1 -runs=2000
	if [[ $status = 0 && $err = *'Done 2000 runs'* ]]; then
		pass "$target"
	else
		fail "$target" "$(tail -n 60 <<<"$err")"
	fi
done

tap_done
