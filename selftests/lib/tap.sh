# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# TAP for tests in bash.  A test sources this file, makes its assertions and
# calls tap_done; one that ends sooner prints no plan and so fails.  The runner
# starts each test in an empty folder, which is also its $TMPDIR.
#
#	#!/bin/bash
#	. "$PAGELAB_SRC/selftests/lib/tap.sh"
#
#	run pagelab compare - --capacity 3 <<<'a b c a'
#	is "compare succeeds" "$status" 0
#	like "the table has OPT" "$out" 'opt +3'
#	tap_done

tap_count=0 tap_failures=0
status='' out='' err=''
echo "TAP version 13"

# diag TEXT...: a comment in the log, which is shown if the test fails.
diag()
{
	local text

	for text; do
		[ -z "$text" ] || echo "# ${text//$'\n'/$'\n'# }"
	done
}

# pass NAME
pass()
{
	echo "ok $((++tap_count)) $1"
}

# fail NAME [DETAIL...]
fail()
{
	echo "not ok $((++tap_count)) $1"
	tap_failures=$((tap_failures + 1))
	diag "${@:2}"
}

# skip NAME REASON
skip()
{
	pass "$1 # SKIP ${2:?a skip needs a reason}"
}

# skip_all REASON: end the test before its first assertion.
skip_all()
{
	echo "1..0 # SKIP ${1:?a skip needs a reason}"
	exit 0
}

# bail_out REASON: the test cannot go on, and fails.
bail_out()
{
	echo "Bail out! $*"
	exit 1
}

# run COMMAND...: set $status, $out and $err.  Asserts nothing.
run()
{
	local file=${TMPDIR:-/tmp}/.tap.$BASHPID

	status=0
	"$@" >"$file.out" 2>"$file.err" || status=$?
	out=$(<"$file.out") err=$(<"$file.err")
}

# check NAME COMMAND...: COMMAND succeeds.  It runs in a subshell under "set -e",
# so in a function every line is an assertion.
check()
{
	local file=${TMPDIR:-/tmp}/.tap.$BASHPID.check options=$- result

	# Bash ignores "set -e" inside a condition, so this must not be one.
	set +e
	(
		set -eE
		trap '[ "${FUNCNAME[0]}" = check ] || echo "line $LINENO: $BASH_COMMAND" >&2' ERR
		"${@:2}"
	) >"$file" 2>&1
	result=$?
	[[ $options != *e* ]] || set -e
	if [ $result = 0 ]; then
		pass "$1"
	else
		fail "$1" "${*:2}: status $result" "$(<"$file")"
	fi
}

# is NAME GOT EXPECTED
is()
{
	if [ "$2" = "${3?}" ]; then
		pass "$1"
	else
		fail "$1" "got:      $2" "expected: $3"
	fi
}

# like NAME GOT REGEX
like()
{
	if [[ $2 =~ ${3:?} ]]; then
		pass "$1"
	else
		fail "$1" "got:      $2" "expected: /$3/"
	fi
}

# unlike NAME GOT REGEX
unlike()
{
	if [[ $2 =~ ${3:?} ]]; then
		fail "$1" "got:        $2" "unexpected: /$3/"
	else
		pass "$1"
	fi
}

# refuses NAME STATUS REGEX COMMAND...: COMMAND exits with STATUS and explains
# itself on stderr.
refuses()
{
	run "${@:4}"
	if [[ $status = "$2" && $err =~ ${3:?} ]]; then
		pass "$1"
	else
		fail "$1" "got:      status $status: $err" "expected: status $2: /$3/" "$out"
	fi
}

# tap_done: print the plan and exit.
tap_done()
{
	echo "1..$tap_count"
	exit $((tap_failures > 0))
}
