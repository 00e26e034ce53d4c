#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The commands that need the module catch mistakes before they look for it.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# mistake REGEX ARGUMENT...
mistake()
{
	refuses "${*:2}" 2 "$1" pagelab "${@:2}"
}

mistake 'with --capacity' run --dir . -- true
mistake '"10%" is not a size' run --capacity 10% --dir . -- true
mistake 'with --dir' run --capacity 1M -- true
mistake 'command after --' run --capacity 1M --dir .
mistake 'put -- before a command' run --capacity 1M --dir . true
mistake 'name a file' run --capacity 1M --dir . -o - -- true
mistake 'either an AREA or a --cgroup' record -o x
mistake 'either an AREA or a --cgroup' record a --cgroup b -o x
mistake 'with -o FILE' record a
mistake 'goes with --cgroup' record a -o x --sample 0.1
mistake 'up to 1' record --cgroup b -o x --sample 2
mistake 'above 0' record a -o x --duration 0
mistake 'from 64K to 1G' record a -o x --ring-size 1K
mistake 'both need stdout' record a -o - --json
mistake 'missing' set a
mistake 'give policy=' set a lru
mistake 'from 1 to 65536' set a window=0
mistake 'either a --cgroup or a --schedule' follow a
mistake 'go with --cgroup' follow a --schedule x --share 50%
mistake '--share: .*up to 1' follow a --cgroup b --share 150%
mistake 'not both' top a --cgroup b
mistake 'at least 10ms' top --interval 0
mistake 'unknown policy' top --cgroup b --policy nonesuch

touch file
refuses "a missing directory" 1 'none: No such file' \
	pagelab run --capacity 1M --dir none -- true
refuses "a file for a directory" 1 'not a directory' \
	pagelab run --capacity 1M --dir file -- true
refuses "the root" 1 'cannot cover /' pagelab run --capacity 1M --dir / -- true
refuses "an unknown user" 1 'no user "no one"' \
	pagelab run --capacity 1M --dir . --user 'no one' -- true
tap_done
