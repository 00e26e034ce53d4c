#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A guest that warns or hangs fails the run, though every result was "ok".
# shellcheck disable=SC2016 # the quoted text is for the guest
. "$PAGELAB_SRC/selftests/lib/tap.sh"

mkdir -p root/guest/topic

runner()
{
	run "$PAGELAB_SRC/selftests/run" --root root --logs logs "$@"
}

runner 6.12
like "a guest with no test fails" "$status $out" '^1 .*ran no test'

echo 'insmod "$PAGELAB_MODULES/vm_warn.ko"; echo 1..1; echo ok 1' \
	>root/guest/topic/warn_test.sh
runner 6.12
like "a warning fails the run" "$status $out" '^1 .*status 125.*1 passed, 1 failed'
like "and is shown under its test's name" "$err" 'warn_test.*WARNING:.*vm_warn'

# The test must get as far as its hang: allow as long as the last guest's run.
limit=$(tail -1 logs/6.12/console-turns.log | tr -dc 0-9. | cut -d. -f1)
rm root/guest/topic/*
echo 'echo 1..1; echo ok 1; fsfreeze -f /scratch; touch /scratch/file' \
	>root/guest/topic/hang_test.sh
runner --timeout "$limit" 6.1
like "a hang fails the run" "$status $out" '^1 .*hang_test.*did not finish.*status 124'
like "and the stuck task is shown" "$err" 'task:touch +state:D.*Call Trace'
tap_done
