#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016 # commands are for the inner shells
#
# pagelab run: what the command sees, and what is left afterwards.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

MAGIC=504c4142
db=/scratch/db
in_area=(pagelab run --capacity 16 --dir "$db")

no_area()
{
	[ -z "$(ls /sys/fs/pagelab)" ]
}

make_file $db/data 20

run "${in_area[@]}" --policy fifo --shadows lru,mark -- \
	sh -c "cat $db/data $db/data >/dev/null; echo done"
like "the table follows the command's output" "$status $out" \
	'^0 done.*fifo .* 40 .*opt .* 24 '
check "the area is gone" no_area

run "${in_area[@]}" --json -o loop.plt --name loop -- sh -c "
	echo \$PAGELAB_AREA; cat $db/data >/dev/null
	pagelab set \$PAGELAB_AREA capacity=20; cat $db/data $db/data >/dev/null"
is "--json leaves stdout to the result, which follows a resize from inside" \
	"$err $(jq -c '[.requests, .pages, .live.faults, .live.replayed_faults]' <<<"$out")" \
	"loop [60,20,24,24]"
is "-o keeps the recording" \
	"$(pagelab compare loop.plt --json | jq -c .live)" "$(jq -c .live <<<"$out")"

mkdir -p $db/sub $db/mounted
mount -t tmpfs mounted $db/mounted
run env -C $db/sub "${in_area[@]}" -o ../inside.plt -- \
	sh -c 'stat -fc %t . ..; echo kept >new; echo also >../mounted/new'
like "a working directory inside DIR is on the area" "$status $out" \
	"^0 $MAGIC.$MAGIC.*opt"
is "writes reach the lower directory and the mounts below it" \
	"$(cat $db/sub/new $db/mounted/new | xargs)" "kept also"
is "-o may lie inside DIR" \
	"$(pagelab compare $db/inside.plt --json | jq .requests)" 1
check "a mount below DIR leaves no area behind" no_area
umount $db/mounted

run "${in_area[@]}" -- sh -c "cat $db/data >/dev/null; exit 7"
like "a failed command is compared too" "$status $out" '^7 .*opt'
run "${in_area[@]}" -- sh -c 'kill -USR1 $$'
is "a signal gives 128 and its number" "$status" 138
refuses "a missing command" 127 'nonesuch: command not found' \
	"${in_area[@]}" -- nonesuch
refuses "a file that is no program" 126 'Permission denied' \
	"${in_area[@]}" -- $db/data
refuses "a command that asks for nothing" 0 'requested no page' \
	"${in_area[@]}" -- true
refuses "an unknown policy" 2 'unknown policy "nonesuch"' \
	"${in_area[@]}" --shadows fifo,nonesuch -o loop.plt -- touch ran
check "runs nothing and spares an old recording" test ! -e ran -a -s loop.plt
refuses "a user who is not root" 1 'CAP_SYS_ADMIN; use sudo' \
	setpriv --reuid 65534 "${in_area[@]}" -- true

mkdir tiny
mount -t tmpfs -o size=8k,nosuid tiny tiny
refuses "data that cannot be written is a failure" 1 'cannot write what cp left.*No space' \
	pagelab run --capacity 1M --dir tiny -- cp $db/data tiny
run pagelab run --capacity 1M --dir tiny -- findmnt -nt pagelab -o VFS-OPTIONS
like "the area is as restricted as what it covers" "$out" nosuid
umount tiny

groupadd -g 4243 testers
useradd -u 4242 -g 65534 -G testers -d /home/tester -M tester
run env SUDO_UID=4242 SUDO_GID=65534 "${in_area[@]}" -o owned.plt -- \
	sh -c 'echo $(id -u) $(id -G) $HOME $USER $(grep CapPrm /proc/self/status)'
is "under sudo the command is the invoking user's, groups and all" "$out" \
	"4242 65534 4243 /home/tester tester CapPrm: 0000000000000000"
is "and so is the recording" "$(stat -c %u:%g owned.plt)" 4242:65534
run env SUDO_UID=4242 SUDO_GID=65534 "${in_area[@]}" --user root -- id -u
is "--user overrides that" "$out" 0
userdel tester
groupdel testers

mkfifo ready go
"${in_area[@]}" --name held -- \
	sh -c "echo unsynced >$db/late; echo >ready; exec sleep 600" >held.out &
read -r _ <ready
unlike "the mount is private" "$(</proc/self/mounts)" ' pagelab '
check "but the area can be reached by name" pagelab set held policy=clock
refuses "and its name is taken" 1 'held' "${in_area[@]}" --name held -- true
kill -TERM $!
wait $!
like "SIGTERM goes to the command, and nothing is lost" \
	"$? $(<$db/late) $(<held.out)" '^143 unsynced .*opt'

# script(1) gives it a terminal, which turns the byte 3 into SIGINT.
# shellcheck disable=SC2094 # the terminal stays open until the table is there
{
	read -r _ <ready
	printf '\3'
	eventually grep -qs opt terminal.out
} | env --default-signal script -qec "exec ${in_area[*]} -- \
	sh -c 'cat $db/data >/dev/null; echo >ready; exec sleep 600'" \
	/dev/null >terminal.out
like "Ctrl-C ends the command, and the table follows" \
	"$? $(<terminal.out)" '^130 .*opt'
check "signals leave no area behind" no_area

run "${in_area[@]}" -- sh -c "(cd $db; read -r _ <$PWD/go; echo late >orphan) &"
like "a process that is left running keeps the area" "$status $err" \
	'^0 .*left processes running.*lasts until they exit'
echo >go
check "until it exits" eventually no_area
check "and its writes arrive" eventually grep -qs late $db/orphan
tap_done
