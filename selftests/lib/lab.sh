# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Runs a page of the documentation as a reader would.  Needs tap.sh.
#
# In a block fenced as "console", a line that starts with "$ " is a command; it
# goes on after a backslash or a pipe, and inside single quotes.  The lines
# below it are all that it may print, where "..." stands for any lines.  It must
# succeed.  A block fenced as "c NAME" is saved as the file NAME.

lab_command='' lab_pattern='' lab_expected='' lab_place=''

lab_command_goes_on()
{
	local quotes=${lab_command//[^\']/}

	[[ $lab_command = *[\\\|] ]] || ((${#quotes} % 2))
}

lab_expect()
{
	lab_expected+=$1$'\n'
	if [ "$1" = ... ]; then
		lab_pattern+="?(*\$'\\n')"
	else
		printf -v lab_pattern '%s%q%q' "$lab_pattern" "$1" $'\n'
	fi
}

lab_run_command()
{
	local name="$lab_place ${lab_command%%$'\n'*}" printed result

	[ -n "$lab_command" ] || return 0
	printed=$(bash -o pipefail -c "$lab_command" 2>&1 </dev/null && echo .)
	result=$?
	printed=${printed%.}
	if [ $result = 0 ] && eval "[[ \$printed = ${lab_pattern:-\"\"} ]]"; then
		pass "${name//#/}"
	else
		fail "${name//#/}" "status $result; it printed:" "$printed" \
			"but the page says:" "$lab_expected"
	fi
	lab_command='' lab_pattern='' lab_expected=''
}

# lab_follow FILE [HEADING]: follow FILE, in a new folder, up to any HEADING.
lab_follow()
{
	local line fence='' number=0 before=${tap_count:?}

	mkdir "${1##*/}.d" && cd "${1##*/}.d" || return
	while IFS= read -r line && [ "$line" != "${2-$'\n'}" ]; do
		number=$((number + 1))
		if [[ $line = '```'* ]]; then
			lab_run_command
			fence=${line#'```'}
			[[ $fence != 'c '* ]] || : >"${fence#c }"
		elif [[ $fence = 'c '* ]]; then
			printf '%s\n' "$line" >>"${fence#c }"
		elif [ "$fence" != console ]; then
			continue
		elif lab_command_goes_on; then
			lab_command+=$'\n'$line
		elif [[ $line = '$ '* ]]; then
			lab_run_command
			lab_command=${line#'$ '} lab_place=${1##*/}:$number
		else
			lab_expect "$line"
		fi
	done <"$1"
	cd .. || return
	[ "$tap_count" -gt "$before" ] || fail "${1##*/} has commands"
}
