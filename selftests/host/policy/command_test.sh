#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# pagelab policies, and plug-ins as shared objects.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

slru=$PAGELAB_BUILD/plugins/slru.so
rogue=$PAGELAB_BUILD/plugins/rogue.so

# faults POLICY OPTION... <TRACE
faults()
{
	pagelab compare - --json --no-opt --policy "$@" | jq '.results[0].faults'
}

# build NAME INITIALIZERS: NAME.so, a FIFO queue but for the initializers.
build()
{
	"${CC:-cc}" -w -shared -fPIC -I"$PAGELAB_SRC/include" -o "$1.so" -x c - <<-END
		#include <pagelab/list.h>
		PL_POLICY(x, .name = "x", .evict = (void *)abort, .insert = pl_queue_insert,
			  .remove = pl_queue_remove, $2);
		PL_PLUGIN(x);
	END
}

run pagelab policies
is "the list needs no module" "$status:$err" 0:
like "it has parameters" "$out" 'insert=1 \(0 to 1\)'
like "and bounds" "$out" 'smoothness: \(1, d\(k \+ 1\)\)'
like "and limits" "$out" 'at most 65536 pages'

pagelab policies --json >list.json
is "every policy is listed" "$(jq -r '[.policies[].name] | sort | join(" ")' list.json)" \
	"2q arc auto clock dmark eoa equitable fifo fwf lfru lfu lirs lru lru-random mark mru opt partition random s3fifo sieve smoothed-lru step-lru"
is "only opt cannot run live" "$(jq -r '.policies[] | select(.live | not).name' list.json)" opt
for name in $(jq -r '.policies[].name' list.json); do
	grep -q "^| \`${name}[\`:]" "$PAGELAB_SRC/Documentation/policies.md" || echo "$name"
done >undocumented
is "every policy is documented" "$(<undocumented)" ""
is "names choose policies, in any case" \
	"$(pagelab policies CLOCK --json | jq -c '[.policies[].parameters[] | del(.help)]')" \
	'[{"name":"insert","default":1,"min":0,"max":1}]'
refuses "an unknown name" 2 'unknown policy "nope"' pagelab policies nope
refuses "partition's limit" 1 '1 to 65536 pages' \
	pagelab compare - --policy partition --capacity 65537 <<<'a b'
refuses "lfru's limit" 2 'from 2 to 4096' \
	pagelab compare - --policy lfru:window=4097 --capacity 2 <<<'a b'

check "the example has under 60 lines" \
	test "$(wc -l <"$PAGELAB_SRC/tools/examples/slru.c")" -lt 60
cp "$slru" here.so
is "a plug-in is listed, even by a bare name and given twice" \
	"$(pagelab policies slru --plugin here.so --plugin ./here.so --json |
		jq -c '.policies[] | [.plugin, .offline, .live]')" '[true,true,false]'
scan='a b a b 1 2 3 4 5 a b'
is "slru keeps a and b through a scan" "$(faults slru --plugin "$slru" --capacity 4 <<<"$scan")" 7
is "and with kept=0 it is lru" "$(faults slru:kept=0 --plugin "$slru" --capacity 4 <<<"$scan")" 9

echo 'int x;' | "${CC:-cc}" -shared -fPIC -o plain.so -x c -
build taken '.name = "lru"'
build lacking '.evict = NULL'
build old '.abi = 0'
refuses "a missing file" 1 'absent.so: No such file' pagelab policies --plugin absent.so
refuses "a source file" 1 'cannot load plug-in .*slru.c' \
	pagelab policies --plugin "$PAGELAB_SRC/tools/examples/slru.c"
refuses "another shared object" 1 'no symbol pl_plugin' pagelab policies --plugin plain.so
refuses "a name that is taken" 1 '"lru" is taken' pagelab policies --plugin taken.so
refuses "a missing operation" 1 'needs .evict' pagelab policies --plugin lacking.so
refuses "another interface" 1 'compile it again' pagelab policies --plugin old.so

# The rogue is fifo until its first victim, and these pages come in order.
trace='1 2 3 4 1 2 5 1 2 3 4 5'
for sin in 1 2 3 4 5; do
	run faults "rogue:sin=$sin" --plugin "$rogue" --capacity 3 <<<"$trace"
	like "sin $sin is reported" "$err" "policy rogue:sin=$sin .*; lru takes its place"
	is "and lru's count follows" "$out" 10
done
run faults rogue:sin=0 --plugin "$rogue" --capacity 3 <<<"$trace"
is "without a sin it stays fifo" "$out:$err" 9:

tap_done
