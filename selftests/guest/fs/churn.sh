# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Workloads on the area "a" while it is recorded, resized and switched.

# shellcheck source=selftests/lib/area.sh
. "$PAGELAB_SRC/selftests/lib/area.sh"

is_recorded()
{
	pagelab stat a --json | jq -e .recording >/dev/null
}

start_churn()
{
	pagelab record a -o churn.plt >record.log 2>&1 &
	recorder=$!
	eventually is_recorded || bail_out "no recording: $(<record.log)"
	churn a "$1" >churn.log 2>&1 &
	churner=$!
}

# stop_churn NAME: two assertions.
stop_churn()
{
	local result=0

	kill -TERM "$churner"
	wait "$churner" || result=$?
	like "$1: every resize and switch was made" "$result $(<churn.log)" '^0 [0-9]{2,}$'

	kill -TERM "$recorder"
	wait "$recorder"
	result=$(pagelab compare churn.plt --policy lru --no-opt --json 2>warnings |
		jq '.live | .faults > 0 and .faults == .replayed_faults')
	is "$1: the recording replays exactly" "$result$(<warnings)" true
}
