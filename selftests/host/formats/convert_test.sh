#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab convert, as a user sees it.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

data=$PAGELAB_SRC/selftests/host/formats/data

# to FORMAT [OPTION...]: convert standard input, quietly.
to()
{
	pagelab convert - --to "$@" -o - 2>/dev/null
}

# not_kept FILE FORMAT
not_kept()
{
	pagelab convert "$1" --to "$2" -o /dev/null --json 2>/dev/null |
		jq -r '.not_kept | join(" ")'
}

is "oracle-general has next uses from 1, and -1 for never" \
	"$(echo 7 8 7 9 8 | to oracle-general | od -An -v -td4 -w24 | xargs)" \
	"$(echo 0 7 0 4096 3 0 0 8 0 4096 5 0 0 7 0 4096 -1 -1 \
		0 9 0 4096 -1 -1 0 8 0 4096 -1 -1 | xargs)"
is "refs keep sets, resizes and drops" \
	"$(printf '@capacity 3\n1 {2,0x1F}\n@drop 2\n@capacity 1\n1' | to refs | xargs)" \
	'@capacity 3 1 {2 31} @drop 2 @capacity 1 1'
is "csv has a row for each page" "$(head -n 2 "$data/msr.csv" | to csv)" \
	'page,file,op,joined,time_ns
256,"web:0",read,0,12816637200000000000
257,"web:0",read,1,12816637200000000000
0,"web:0",write,0,12816637200015000000
1,"web:0",write,1,12816637200015000000'
is "a recording keeps all that csv shows" \
	"$(to plt <"$data/fio.log" | to csv)" "$(to csv <"$data/fio.log")"

printf 'key\n=SUM(A1)\n@x\n-2+3\n+A1\n\033[2J\n' >formulas.csv
is "names are no formulas, and no escape sequences" "$(to csv <formulas.csv)" \
	"page_name
\"'=SUM(A1)\"
\"'@x\"
\"'-2+3\"
\"'+A1\"
\"\\x1b[2J\""
printf 'a\033[2J,"b""</b>"\n1,2\n' >escape.csv
run pagelab convert escape.csv --to refs -o out
unlike "an error shows no escape sequence" "$err" $'\033'
run pagelab convert escape.csv --to refs -o out --column 1
unlike "nor does a result" "$out" $'\033'
run pagelab convert escape.csv --to refs -o out --column 1 --json
is "JSON has the name as it is" "$(jq -r .column <<<"$out")" $'a\033[2J'

is "plt loses nothing" "$(not_kept "$data/refs.txt" plt)" ''
is "refs lose writes and times" "$(not_kept "$data/msr.csv" refs)" 'writes times'
is "csv loses marks" "$(not_kept "$data/refs.txt" csv)" 'capacity resizes drops'
is "oracle-general loses most" "$(not_kept "$data/msr.csv" oracle-general)" \
	'sets names writes subsecond_times'
run pagelab convert "$data/refs.txt" -o out.csv
like "a loss is a warning" "$status $err" '^0 .*warning: csv cannot hold drops'
like "the output names both formats" "$out" '\(refs\): 18 requests.*out.csv \(csv\)'

mkdir safe
echo old >safe/kept
{ seq 400000; echo '}'; } >broken
for format in plt refs csv oracle-general; do
	refuses "$format: bad input" 1 'broken:400001: ' \
		pagelab convert broken --to $format -o safe/kept
	refuses "$format: a write that fails" 1 'cannot write safe/kept' \
		prlimit --fsize=200 pagelab convert <(pagelab gen uniform) \
		--to $format -o safe/kept
	refuses "$format: a full disk" 1 'No space left' \
		pagelab convert "$data/arc.lis" --to $format -o /dev/full
	is "$format: the old file stays, alone" "$(ls -A safe) $(<safe/kept)" 'kept old'
done
echo 1,2,3 >self
pagelab convert self --to refs -o self >/dev/null
is "a file may replace itself" "$(xargs <self)" '1 2 3'

refuses "no output" 2 '-o FILE' pagelab convert self --to csv
refuses "no format" 2 '--to' pagelab convert self -o out
refuses "a format that is only read" 2 'plt, refs' pagelab convert self --to fio -o out
refuses "an unknown --format" 2 'formats are' pagelab convert self --format x -o a.csv
refuses "an unknown --unit" 2 'sector' pagelab convert self --unit x -o a.csv
for suffix in gz BZ2; do
	refuses "a name in .$suffix" 2 'not be compressed' \
		pagelab convert self --to csv -o a.csv.$suffix
done
refuses "a missing trace" 1 'absent: cannot open' pagelab convert absent -o a.csv
refuses "a folder" 1 'safe: cannot read' pagelab convert safe -o a.csv

tap_done
