#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab top, in tmux and as JSON, and pagelab export.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

terminal()
{
	tmux -S "$TMPDIR/tmux" -f /dev/null "$@"
}

on_screen()
{
	screen=$(terminal capture-pane -p)
	[[ $screen =~ $1 ]]
}

# shows NAME REGEX [KEY...]: the screen comes to match after these keys.
shows()
{
	[ $# = 2 ] || terminal send-keys -- "${@:3}"
	eventually on_screen "$2"
	like "$1" "$screen" "$2"
}

# Belady's example.
read_pages()
{
	local page

	for page in 1 2 3 4 1 2 5 1 2 3 4 5; do
		dd if="$1" of=/dev/null bs=4k skip=$page count=1 status=none
	done
}

make_file /scratch/a.lower/data 8
area_mount a capacity=3,shadows=fifo

terminal new-session -d -x 80 -y 24 \
	"pagelab top --interval 300ms; echo status \$?; sleep 600"
shows "the only area is measured" 'a +lru +\[\.{16}\] +0/12K.*So far: 0 requests'
read_pages /scratch/a/data
shows "it has the textbook's counts and ratios" \
	'#{16}\] +12K/12K.*lru +active .* 10 +1.43x.*fifo +shadow 1 .* 9 +1.29x.*opt +offline .* 7 +1.00x'
shows "a digit activates a shadow" 'fifo +active' 1
shows "p takes a policy" 'clock +active' p clocks BSpace Enter
shows "a refusal is shown" 'unknown policy "nonesuch"' p nonesuch Enter
shows "s edits the shadows" 'fifo +shadow 1.*mark +shadow 2' s ,mark Enter
shows "c takes a capacity" '/80K' c 20 Enter
shows "+ grows it" '/100K' +
shows "- undoes that" '/80K' -
area_mount b capacity=5
shows "a new area appears" 'b +lru'
shows "and can be selected" 'b caches /scratch/b.lower.*OPT is not measured' Down
shows "o measures it" 'b caches.*So far' o
area_unmount b
shows "an area may vanish" 'a caches'
terminal resize-window -x 20 -y 4
shows "a tiny window cuts the lines" $'^area  policy  usage\na +clock +\\[#[#.]{4}\n\np policy  1-9 use sh$'
shows "q quits" 'status 0' q
terminal kill-server

run pagelab top a --count 1 --interval 10ms --no-opt
like "--count prints text" "$out" 'a +clock .*OPT is not measured\.$'
run setpriv --reuid 65534 pagelab top --json --count 1 --interval 10ms
is "anybody may see the counters" \
	"$(jq -c '.areas[0] | [.faults, .faults_per_second, .so_far]' <<<"$out")" \
	'[10,0,null]'

has_sample()
{
	sample=$(jq -sc "last.cgroup | select(.so_far.requests >= $1)" samples 2>/dev/null)
	[ -n "$sample" ]
}

# The shell reads by itself, so that no program's pages are requested.
group=/sys/fs/cgroup/top
mkdir $group
echo 64M >$group/memory.max
yes | head -c 40960 | tr '\n' y >/scratch/text
dd if=/scratch/text iflag=nocache count=0 status=none
pagelab top --cgroup $group --policy fifo --json --interval 200ms >samples 2>errors &
eventually has_sample 0
(
	echo $BASHPID >$group/cgroup.procs
	: "$(</scratch/text)"
)
eventually has_sample 10
is "a cgroup has its limit, the kernel's faults and the replayed ones" \
	"$(jq -c '[.limit_bytes, .usage_bytes > 0, .so_far.opt_faults >= 10,
		   .so_far.results[0].ratio]' <<<"$sample")" '[67108864,true,true,1]'
rmdir $group
wait $!
like "top ends with the cgroup" "$? $(<errors)" '^1 .*is gone'

pagelab export -o metrics.prom
is "export has the counters" \
	"$(grep -E '^pagelab_(up|faults_total|capacity_bytes|policy_faults_total.*fifo)' metrics.prom)" \
	'pagelab_up 1
pagelab_capacity_bytes{area="a"} 81920
pagelab_faults_total{area="a"} 10
pagelab_policy_faults_total{area="a",policy="fifo",role="shadow"} 9'
area_unmount a
rmmod pagelab
run pagelab export -o metrics.prom
is "without the module, old counters give way" \
	"$status $(grep -v '^#' metrics.prom)" "1 pagelab_up 0"
tap_done
