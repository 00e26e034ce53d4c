#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
. "$PAGELAB_SRC/selftests/lib/tap.sh"
# shellcheck source=/dev/null
. /usr/share/bash-completion/bash_completion
. "$PAGELAB_SRC/tools/packaging/completion.bash"

# offers LINE: what Tab would offer at the end of LINE, sorted.
offers()
{
	COMP_LINE=$1 COMP_POINT=${#1} COMPREPLY=()
	read -ra COMP_WORDS <<<"$1"
	[[ $1 != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_pagelab 2>/dev/null
	printf '%s\n' "${COMPREPLY[@]}" | sort -u | xargs
}

touch trace.plt
mkdir tree
is "commands" "$(offers 'pagelab do')" doctor
is "options" "$(offers 'pagelab doctor --')" "--help --json"
is "options of another command" "$(offers 'pagelab compare --no-')" --no-opt
is "traces" "$(offers 'pagelab compare tra')" trace.plt
is "a short option's file" "$(offers 'pagelab record -o tra')" trace.plt
is "directories" "$(offers 'pagelab run --dir tr')" tree
is "policies" "$(offers 'pagelab compare --policy fw')" fwf
is "the last policy of a list" "$(offers 'pagelab compare --policy lru,fw')" lru,fwf
is "but not their parameters" "$(offers 'pagelab compare --policy promot')" ""
is "formats" "$(offers 'pagelab compare --format ora')" oracle-general
is "formats to write" "$(offers 'pagelab convert --to r')" refs
is "nothing for a number" "$(offers 'pagelab compare --seed ')" ""
like "the command after --" "$(offers 'pagelab run -- sha256s')" sha256sum
tap_done
