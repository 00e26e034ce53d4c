#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What pagelab report says. How it looks is for browser_test.sh.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

here=$PAGELAB_SRC/selftests/host/curves

# section ID FILE: its words, on one line.
section()
{
	sed -n "/<section id=\"$1\"/,/<\/section>/{s/<[^>]*>/ /g; s/&#39;/'/g; p}" "$2" |
		tr -s ' \n' ' '
}

echo 1 2 3 4 1 2 5 1 2 3 4 5 >belady
pagelab report belady --capacity 3 --policy lru,fifo -o belady.html
like "the summary" "$(section summary belady.html)" \
	"lru faults on 83.3% .* would fault on 58.3%.* 30.0% of those.*fifo would have 10.0% fewer.* closes 33.3% .*need 4 pages.*Belady's anomaly"
like "policies are ranked against OPT" "$(section policies belady.html)" \
	'opt the optimum 7 58.3% 1.000 fifo best 9 75.0% 1.286 lru 10 83.3% 1.429'
like "the ages" "$(section locality belady.html)" \
	'lru hits: 16.7% at 2 .*lru faults: 16.7% at 3 lru faults: 25.0% at 4 .*other 41.7%'
like "without files, pages fault most" "$(section files belady.html)" \
	'pages on which lru.* 1 2 20.0% 1 3 '
check "stdout gets the same page" \
	cmp belady.html <(pagelab report belady --capacity 3 --policy lru,fifo --threads 1)

pagelab report - -o one.html <<<a
like "one request" "$(section summary one.html)" 'lru is optimal here'
unlike "divides nothing by zero" "$(<one.html)" '\<-?(nan|inf)\>'

# lru faults 12 times, but 3 times with twice the memory.
printf '@capacity 8\na\n@capacity 2\nb c a b c a b c a b c\n' |
	pagelab report - -o resized.html
like "memory is judged by the capacities that the requests met" \
	"$(section summary resized.html)" 'Twice the memory would save lru 75.0%'

plt-from-text <"$PAGELAB_SRC/selftests/host/replay/data/v1.txt" >area.plt
pagelab report area.plt -o area.html
like "a recording's count is confirmed" "$(section summary area.html)" \
	'kernel counted 5 faults\. Replaying the recording gives exactly'
like "and ranked" "$(section policies area.html)" 'from 1 to 3 pages.*kernel as recorded 5 '
pagelab report area.plt --capacity 2 -o other.html
unlike "but not at another capacity" "$(section policies other.html)" kernel

LC_ALL=C awk -f "$here/data/area.awk" | plt-from-text >names.plt
pagelab report names.plt -o names.html 2>stderr
faults=$(pagelab compare names.plt --policy fifo --json 2>/dev/null | jq .results[0].faults)
is "the files' faults add up to compare's" \
	"$(sed -n '/id="files"/,$p' names.html | grep -A2 'class="name"' | tr -d , |
		sed -n 's/^<td>\([0-9]*\)<.*/\1/p' | jq -s add)" "${faults:-none}"
like "time runs by the clock" "$(section time names.html)" \
	'15 time in seconds .* faults a second .* 600 capacity in pages'
like "a gap is said on the page" "$(<names.html)" 'class="warning">[^<]*17 events'
like "and on stderr" "$(<stderr)" '17 events'

refuses "a bad size" 2 abc pagelab report belady --capacity abc
refuses "a bad policy" 2 'unknown policy' pagelab report belady --policy lur
refuses "a missing folder" 1 'no/such' pagelab report belady -o no/such.html
refuses "to overwrite the trace" 2 'trace itself' pagelab report belady -o ./belady
echo old >kept.html
refuses "a missing trace" 1 missing pagelab report missing -o kept.html
is "a failure keeps the old file" "$(<kept.html)" old
like "a terminal gets advice, not HTML" \
	"$(script -qec 'pagelab report belady' /dev/null </dev/null)" 'name a file for it'

tap_done
