# SPDX-License-Identifier: GPL-2.0
# Prints, for plt-from-text, a recording of a hot index and a scanned table in
# an area that shrinks midway. Every name would do harm if it were not text.
BEGIN {
	print "START count=4096 index=1700000000000000000 value=1 text=<script>db"
	print "CONFIG value=600 count=8 text=fifo"
	print "FILE file=1 text=/<img src=x onerror=alert(1)>&amp;\"'.idx"
	printf "FILE file=2 text=/</td></svg>\033[31m\377\357\277\277"
	for (i = 0; i < 30; i++)
		printf "long"
	print ""
	for (x = i = 1; i <= 20000; i++) {
		if (i == 12000)
			print "CONFIG value=200 count=8 text=fifo"
		x = x * 75 % 65537
		printf "REQUEST time=%d000000 count=1 file=%d index=%d\n", i,
		       i % 4 ? 1 : 2, i % 4 ? x % (1 + i % 400) : i / 4 % 900
	}
	print "LOST value=17"
}
