#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The report and an SVG plot, as Chromium lays them out.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

browser=$(command -v chromium chromium-browser | head -1)
[ -n "$browser" ] || skip_all "chromium is not installed"

data=$PAGELAB_SRC/selftests/host/curves/data
trace=$'<a>&\xef\xbf\xbf\xff.plt'
LC_ALL=C awk -f "$data/area.awk" | plt-from-text >"$trace"
pagelab report "$trace" -o report.html 2>/dev/null || bail_out "report failed"
pagelab mrc "$trace" --policy lru,fifo,opt -o plot.svg 2>/dev/null || bail_out "mrc failed"
cp "$data/inspect.html" .

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
	--disable-background-networking --disable-component-update
	--host-resolver-rules="MAP * ~NOTFOUND"
	--allow-file-access-from-files --user-data-dir="$PWD/profile")
[ "$EUID" != 0 ] || flags+=(--no-sandbox)

# Chromium puts a socket in TMPDIR, and a socket's path must be short.
HOME=$PWD TMPDIR=/tmp "$browser" "${flags[@]}" --dump-dom "file://$PWD/inspect.html" 2>log |
	sed -n '/^<pre id="result">/{s/<[^>]*>//g; s/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g; p}' >seen.json
[ -s seen.json ] || bail_out "no result from $browser: $(tail -3 log)"

seen()
{
	jq -c "$1" seen.json
}

is "every plot is drawn, with all its series" "$(seen '[.plots[].series]')" '[7,3,1,2,4]'
is "both axes of each have a label" \
	"$(seen '[.plots[], .file | .axes | map(select(. != "")) | length] | unique')" '[2]'
is "no label is cut off or covers another" "$(seen '[.plots[], .file | .unreadable[]]')" '[]'
is "the style applies" "$(seen .styled)" '"grid"'
is "every link leads to a section" "$(seen '.links | unique')" '[true]'
is "a phone need not scroll sideways" "$(seen .overflow)" 0
is "nothing runs or is fetched" "$(seen '[.active, .fetched]')" '[0,0]'
like "names are shown as they are" "$(jq -r '.names | sort[]' seen.json)" \
	'/</td></svg>\\x1b\[31m\\xff.*/<img src=x onerror=alert\(1\)>&amp;".\.idx.*area <script>db'
is "the SVG file is well-formed" "$(seen '[.file_errors, .file.series]')" '[[],3]'
like "and has its name as text" "$(seen .file.title)" '<a>&.*xff\.plt'

tap_done
