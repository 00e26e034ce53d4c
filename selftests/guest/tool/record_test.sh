#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab record: each way for a recording to end, and what is left of it.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

# start FILE [OPTION...]: record in the background, as $recorder.
start()
{
	pagelab record a -o "$@" 2>recorder.err &
	recorder=$!
	eventually test -s "$1" || bail_out "the recorder did not start"
}

# stop SIGNAL: set $status and $err.
stop()
{
	status=0
	kill "-$1" $recorder
	wait $recorder 2>/dev/null || status=$?
	err=$(<recorder.err)
}

# counts FILE: print its requests, and the kernel's and the replayed faults.
counts()
{
	pagelab compare "$1" --json |
		jq -r '"\(.requests) \(.live.faults) \(.live.replayed_faults)"'
}

has_requests()
{
	[[ $(counts "$1" 2>/dev/null) = "$2 "* ]]
}

# 10240 requests, each an event: several times what the smallest ring holds.
flood=(dd if=/scratch/a/small of=/dev/null bs=1 status=none)
scan=(dd if=/scratch/a/data of=/dev/null bs=4k status=none)

make_file /scratch/a.lower/data 40
head -c 10240 /dev/zero >/scratch/a.lower/small
area_mount a capacity=16

run pagelab record a -o cmd.plt --json -- \
	sh -c "${scan[*]}; echo in \$PAGELAB_AREA; exit 3"
is "the status is the command's" "$status:$err" "3:in a"
is "--json sums up" "$(jq -c . <<<"$out")" \
	'{"output":"cmd.plt","requests":40,"faults":40,"lost_events":0}'
is "the recording replays" "$(counts cmd.plt)" "40 40 40"
is "so does one on stdout" \
	"$(pagelab record a -o - -- "${scan[@]}" 2>/dev/null | counts -)" "40 40 40"

run pagelab record /scratch/a -o timed.plt --duration 200ms
is "--duration ends it" "$status $(counts timed.plt)" "0 0 0 0"
run pagelab record a -o short.plt --duration 1ms -- sh -c "
	until pagelab stat a --json | grep -q 'recording\": false'; do :; done
	${scan[*]}; exit 4"
is "but not the command" "$status $(counts short.plt)" "4 0 0 0"

for signal in INT TERM; do
	start $signal.plt
	"${scan[@]}"
	stop $signal
	is "SIG$signal leaves a whole recording" \
		"$status $(counts $signal.plt 2>&1)" "0 40 40 40"
done

start killed.plt
refuses "a second recorder" 1 'cannot record a: .*recorded' \
	pagelab record a -o cmd.plt -- true
is "leaves its old file alone" "$(counts cmd.plt)" "40 40 40"
"${scan[@]}"
check "blocks reach the file while it records" \
	eventually has_requests killed.plt 40
stop KILL
run pagelab compare killed.plt --json
like "what a killed recorder left can be read, and says that it is cut" \
	"$status $(jq .requests <<<"$out") $err" '^0 40 .*warning'

run pagelab record a -o ring.plt --ring-size 64K -- "${flood[@]}"
is "a small ring loses nothing" "$(counts ring.plt)" "10240 3 3"

start lossy.plt --lossy --ring-size 64K
kill -STOP $recorder
check "--lossy does not wait for the recorder" timeout 300 "${flood[@]}"
kill -CONT $recorder
stop INT
like "and admits the gaps" "$status $err" '^0 .*warning: [0-9]+ events did not fit'
run pagelab compare lossy.plt
like "as do results made from it" "$err" 'warning: .*(gap|lost|missing)'

mkdir small
mount -t tmpfs -o size=8k small small
run pagelab record a -o small/full.plt --ring-size 64K -- \
	sh -c "for i in 1 2 3 4; do ${flood[*]}; done; echo finished"
like "a full disk ends the recording, but not the command" "$status $out $err" \
	'^1 finished .*small/full.plt: No space left.*goes on'
umount small

refuses "a file on the recorded area" 1 'is on the area a.*put it elsewhere' \
	pagelab record a -o /scratch/a/self.plt -- true
check "is not left behind" test ! -e /scratch/a/self.plt
refuses "nor may stdout be" 1 'stdout is on the area a' \
	sh -c 'pagelab record a -o - -- true >/scratch/a/self.plt'
refuses "a missing folder" 1 'cannot write none/x.plt: No such file' \
	pagelab record a -o none/x.plt -- true
refuses "a user who is not root" 1 'CAP_SYS_ADMIN; use sudo' \
	setpriv --reuid 65534 pagelab record a -o /dev/null -- true

start gone.plt
"${scan[@]}"
area_unmount a
wait $recorder
is "unmounting ends the recording" "$? $(counts gone.plt 2>&1)" "0 40 40 40"
tap_done
