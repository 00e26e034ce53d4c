#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The labs say what the tool does.  selftests/vm/labs goes on into the kernel.
# shellcheck disable=SC2016 # the quoted text is Markdown
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/lab.sh"

for page in "$PAGELAB_SRC"/Documentation/{labs/{[1-9]-*,answers}.md,teaching.md}; do
	lab_follow "$page" '## In the kernel'
done
lab_follow "$PAGELAB_SRC/README.md"

# verdict LINE...: what becomes of a block with these lines.
verdict()
{
	local page

	page=$(mktemp)
	printf '%s\n' '```console' "$@" '```' >"$page"
	(lab_follow "$page") | sed -n 's/^\(ok\|not ok\) .*/\1/p'
}

is "dots stand for lines" "$(verdict '$ seq 5' 1 ... 4 5)" ok
is "a wrong line fails" "$(verdict '$ seq 2' 1 3)" 'not ok'
is "a line too many fails" "$(verdict '$ seq 2' 1)" 'not ok'
is "the end of a line is not a line" "$(verdict '$ seq 9 10' ... 0)" 'not ok'
is "a star is a star" "$(verdict '$ echo a' '*')" 'not ok'
is "a failed command fails" "$(verdict '$ false | cat')" 'not ok'
tap_done
