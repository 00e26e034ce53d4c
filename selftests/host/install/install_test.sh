#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# make install puts everything in place, and make uninstall takes only that away.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

version=$(pagelab --version | cut -d' ' -f2)

# "-o" keeps the program that other tests are running from being relinked.
make_here()
{
	make -s -C "$PAGELAB_SRC" BUILD="$PAGELAB_BUILD" -o "$PAGELAB_BUILD/pagelab" "$@"
}

headers_stand_alone()
{
	local header

	for header in "$1"/{pagelab,linux}/*.h; do
		cc -fsyntax-only -D_GNU_SOURCE -I"$1" -x c - <<<"#include <${header#"$1"/}>"
	done
}

every_command_has_a_page()
{
	local command

	for command in $(pagelab --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
		man -M "$1" -w "pagelab-$command"
		grep -q "pagelab.\?-$command" "$1/man1/pagelab.1"
	done
}

stage="$PWD/a stage"
mkdir -p "$stage/usr/local/bin"
touch "$stage/usr/local/bin/other"
umask 077
check "make install" make_here install DESTDIR="$stage"
prefix=$stage/usr/local source=$stage/usr/src/pagelab-$version
is "the tool runs" "$("$prefix/bin/pagelab" --version)" "pagelab $version"
is "everyone can read every file" "$(find "$stage" ! -perm -444)" ""
check "each header compiles alone" headers_stand_alone "$prefix/include"
check "every command has a man page" every_command_has_a_page "$prefix/share/man"
check "completion is there" test -s "$prefix/share/bash-completion/completions/pagelab"
like "dkms.conf has the version" "$(<"$source/dkms.conf")" "PACKAGE_VERSION=\"$version\""
check "the module's source is whole" diff -r "$PAGELAB_SRC/module" "$source/module"
check "make uninstall" make_here uninstall DESTDIR="$stage"
is "only what was there before is left" \
	"$(find "$stage" \( -type f -o -name '*pagelab*' \) -printf %f)" other

check "a private prefix" make_here install PREFIX=/opt/p DESTDIR="$PWD/private"
is "holds everything" "$(find private -type f ! -path 'private/opt/p/*')" ""
tap_done
