#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The runner and tap.sh let no broken test pass.
# shellcheck disable=SC2016 # the quoted text is the script under test
. "$PAGELAB_SRC/selftests/lib/tap.sh"

mkdir -p root/host/topic

runner()
{
	run "$PAGELAB_SRC/selftests/run" --root root --logs logs "$@"
}

# verdict NAME "STATUS: CLOSING LINE" SCRIPT
verdict()
{
	echo "$3" >root/host/topic/one_test.sh
	runner host
	is "$1" "$status: ${out##*$'\n'}" "$2"
}

# asserts NAME PASSED FAILED STATEMENTS
asserts()
{
	verdict "$1" "$(($3 > 0)): $2 passed, $3 failed, 0 skipped" \
		". \"\$PAGELAB_SRC/selftests/lib/tap.sh\"; $4; tap_done"
}

runner host
like "an empty suite fails" "$status $out" '^1 .*ran no test'

verdict "passes and skips are counted apart" "0: 1 passed, 0 failed, 1 skipped" \
	'printf "1..2\nok 1 a\nok 2 b # SKIP why\n"'
verdict "'not ok' fails, whatever the status" "1: 1 passed, 1 failed, 0 skipped" \
	'printf "1..2\nok 1\nnot ok 2\n"'
verdict "a plan that is not met fails" "1: 1 passed, 1 failed, 0 skipped" \
	'printf "1..2\nok 1\n"'
verdict "so does no plan" "1: 1 passed, 1 failed, 0 skipped" 'echo ok 1'
verdict "so does an empty plan" "1: 0 passed, 1 failed, 0 skipped" 'echo 1..0'
verdict "so does silence" "1: 0 passed, 1 failed, 0 skipped" true
verdict "so does a crash after the last result" "1: 1 passed, 1 failed, 0 skipped" \
	'printf "1..1\nok 1\n"; kill -KILL $$'
verdict "so does bailing out" "1: 1 passed, 1 failed, 0 skipped" \
	'printf "1..1\nok 1\nBail out!\n"'
verdict "a suite that only skips ran no test" "1: 0 passed, 1 failed, 1 skipped" \
	'echo "1..0 # SKIP why"'

echo 'sleep 100' >root/host/topic/one_test.sh
PAGELAB_TEST_TIMEOUT=1 runner host
like "a test that hangs is stopped and fails" "$status $out" '^1 .*timed out'

runner --only nothing host
like "a pattern that matches nothing fails" "$status $out" '^1 .*no test matches'

asserts "true assertions pass" 5 0 \
	'is a 1 1; like b abc ^a; unlike c abc ^b; check d true; refuses e 2 nowhere ls /nowhere'
asserts "false ones fail" 0 6 \
	'is a 1 2; like b abc ^b; unlike c abc ^a; check d false
	 refuses e 1 nowhere ls /nowhere; refuses f 2 other ls /nowhere'
asserts "check stops at a function's first failure" 0 1 'f() { false; true; }; check a f'
asserts "a value cannot forge a result" 0 1 'is a "$(printf "x\nok 2")" y'

run_vm=$PAGELAB_SRC/tools/vm/run
refuses "an unknown kernel is bad usage" 2 '6.1, 6.12 or debug' "$run_vm" --kernel 5.4
refuses "so is a missing share" 2 'not a directory' "$run_vm" --share nowhere
refuses "so is a missing value" 2 'needs a value' "$run_vm" --timeout
tap_done
