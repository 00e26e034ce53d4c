#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What all commands have in common, and that the manual keeps up with them.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

man=$PAGELAB_SRC/Documentation/man

# undocumented COMMAND: the options in its --help that no page tells of.
undocumented()
{
	local option pages

	pages=$(cat "$man/pagelab-$1.1" "$man/pagelab.1" | sed 's/\\-/-/g')
	pagelab "$1" --help | sed -nE 's/^  (    |-., )(--[a-z-]+).*/\2/p' |
	while read -r option; do
		grep -qE -e "$option([^a-z-]|\$)" <<<"$pages" || echo "$option"
	done
}

while read -r command summary; do
	is "the page of $command has its summary and options" \
		"$(sed -n '/^.SH NAME/{n;p}' "$man/pagelab-$command.1")$(undocumented "$command")" \
		"pagelab-$command \\- $summary"
	is "pagelab(1) says the same of $command" \
		"$(sed -n "/^.SH COMMANDS/,/^.SH S/{/^.BR pagelab..$command (1)/{n;p}}" "$man/pagelab.1")" \
		"${summary^}."
done < <(pagelab --help | grep '^  ')

is "help COMMAND is its --help" "$(pagelab help step)" "$(pagelab step --help)"
refuses "no command" 2 'usage: pagelab COMMAND' pagelab
refuses "an unknown command stays text" 2 'unknown command "\\x1b"' pagelab $'\e'

for command in compare mrc report smooth step; do
	refuses "$command checks --policy before it reads" 2 '--policy: unknown' \
		pagelab $command absent --policy lur
done
for command in compare mrc analyze report smooth step 'play .'; do
	# shellcheck disable=SC2086 # play has two operands
	refuses "$command checks --capacity before it reads" 2 '--capacity: "x"' \
		pagelab $command absent --capacity x
done

tap_done
