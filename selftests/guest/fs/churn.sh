# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Workloads on the area "a" while it is recorded, resized and switched.

# shellcheck source=selftests/lib/area.sh
. "$PAGELAB_SRC/selftests/lib/area.sh"

start_churn()
{
	pagelab record a -o churn.plt >record.log 2>&1 &
	recorder=$!
	eventually is_recorded a || bail_out "no recording: $(<record.log)"
	: >changes
	churn a "$1" >changes 2>churn.log &
	churner=$!
	eventually test -s changes || bail_out "no changes: $(<churn.log)"
}

# under_churn COMMAND...: repeat it until ten changes were made meanwhile, which
# on a fast machine takes more than one run.
under_churn()
{
	local goal=$(($(wc -l <changes) + 10))

	"$@"
	while [ "$(wc -l <changes)" -lt $goal ]; do
		kill -0 "$churner"
		"$@"
	done
}

# stop_churn NAME: two assertions.
stop_churn()
{
	local result=0

	kill -TERM "$churner"
	wait "$churner" || result=$?
	like "$1: every resize and switch was made" \
		"$result $(wc -l <changes)$(<churn.log)" '^0 [0-9]{2,}$'

	kill -TERM "$recorder"
	wait "$recorder"
	result=$(pagelab compare churn.plt --policy lru --no-opt --json 2>warnings |
		jq '.live | .faults > 0 and .faults == .replayed_faults')
	is "$1: the recording replays exactly" "$result$(<warnings)" true
}
