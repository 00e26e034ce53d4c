# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Completion for pagelab.  Commands, options, policies and formats are asked of
# the tool, so this file knows none of them and cannot go stale.

# _pagelab_offer WORDS [PREFIX]: those that continue $cur after PREFIX.
_pagelab_offer()
{
	mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -P "${2-}" -W "$1" -- "${cur#"${2-}"}")
}

_pagelab_policies()
{
	local names

	names=$("$tool" policies --json 2>/dev/null |
		sed -n 's/^      "name": "\(.*\)",$/\1/p')
	_pagelab_offer "$names" "${cur%"${cur##*,}"}"
}

# The refusal of an unknown format lists the known ones.
_pagelab_formats()
{
	_pagelab_offer "$("$tool" convert - -o - "$1" '?' </dev/null 2>&1 |
		sed -nE 's/,| or\b//g; s/.* (are|takes) //p')"
}

_pagelab_areas()
{
	_pagelab_offer "$(command ls /sys/fs/pagelab 2>/dev/null)"
}

# _pagelab_value OPTION PLACEHOLDER
_pagelab_value()
{
	case "$1 $2" in
	--policy\ * | --shadows\ *)	_pagelab_policies ;;
	*\ AREA)			_pagelab_areas ;;
	*\ DIR | --cgroup\ *)		_filedir -d ;;
	*\ FILE | *\ PATH | *\ TRACE)	_filedir ;;
	*\ FORMAT)			_pagelab_formats "$1" ;;
	esac
}

_pagelab()
{
	local cur prev words cword split tool help options i name placeholder

	_init_completion -s -n : || return
	tool=${words[0]}
	if [ "$cword" = 1 ]; then
		_pagelab_offer "--help --version $("$tool" --help |
			sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')"
		return
	fi
	for ((i = 2; i < cword; i++)); do
		if [ "${words[i]}" = -- ]; then
			_command_offset $((i + 1))
			return
		fi
	done

	# One line an option: its long name, its short one, and its argument.
	help=$("$tool" "${words[1]}" --help 2>/dev/null) || return
	options=$(sed -nE 's/^  (    |(-.), )(--[a-z0-9-]+)( ([^ ]+))?.*/\3 \2. \5/p' <<<"$help")
	while read -r name i placeholder; do
		if [[ -n $placeholder && ($prev = "$name" || $prev. = "$i") ]]; then
			_pagelab_value "$name" "$placeholder"
			return
		fi
	done <<<"$options"
	[ "$split" = false ] || return

	if [[ $cur = -* ]]; then
		_pagelab_offer "$(cut -d' ' -f1 <<<"$options")"
	elif [[ ${help%%$'\n'*} = *AREA* ]]; then
		_pagelab_areas
	else
		_filedir
	fi
}

complete -F _pagelab pagelab
