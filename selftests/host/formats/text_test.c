// SPDX-License-Identifier: GPL-2.0
/* Small files in every text format, and what each must be read as. */
#include "render.h"

#include <kselftest_harness.h>

struct example {
	const char *text;
	const char *expected;
	struct pl_trace_options options;
};

static void check(struct __test_metadata *_metadata,
		  const struct example *examples, size_t n)
{
	for (; n--; examples++) {
		char *got = render(examples->text, strlen(examples->text),
				   &examples->options);

		EXPECT_TRUE(matches(got, examples->expected))
			TH_LOG("\n%s\ngot      %s\nexpected %s", examples->text,
			       got, examples->expected);
		free(got);
	}
}

#define E(text_, expected_, ...) \
	{ .text = text_, .expected = expected_, .options = { __VA_ARGS__ } }

#define CHECK(...)							\
	do {								\
		static const struct example all[] = { __VA_ARGS__ };	\
									\
		check(_metadata, all, ARRAY_SIZE(all));			\
	} while (0)

TEST(reference_strings)
{
	CHECK(E("1 2 3 4 1 2 5", "refs: 1 2 3 4 1 2 5"),
	      E("1,2, 3;4\t5\n\n6 # seven\n#8\n9#", "refs: 1 2 3 4 5 6 9"),
	      E("y x 2 1 0 x", "refs: y x 2 1 0 x"),
	      E("x\n2\n1\nx\n", "refs: x 2 1 x"),
	      E("alpha beta\ngamma alpha\n", "refs: alpha beta gamma alpha"),
	      E("0x1F 0x1f 0X1f 31 031 +31 31.0", "refs: 31 31 31 31 31 31 31"),
	      E("18446744073709551615 0", "refs: 18446744073709551615 0"),
	      E("18446744073709551616 0", "refs: 18446744073709551616 0"),
	      E("000000000000000000000007 7\n", "refs: 7 7"),
	      E("1\n*\n2\n*\n", "refs: 1 2"),
	      E("a {b c\nd} {} {e}a", "refs: a b+c+d e a"),
	      E("{1,2}\n{3,4}\n", "refs: 1+2 3+4"),
	      E("@capacity 3\na b\n@drop a\n@CAPACITY 8K # less\nc\n@drop z",
		"refs: @3 a b -a @2 c"),
	      E("@capacity,2,\n1,2,3\n@drop,1,2\n", "refs: @2 1 2 3 -1 -2"),
	      E("\"a b\" 'c,d' \"e\"\"f\" \"1\"", "refs: a b c,d e\"f 1~"),
	      E("100 4095 4096 0x2000", "refs: 0 0 1 2", .unit = "byte"),
	      E("0100 0432 0101", "refs: 1 4 1", .unit = "byte", .page_size = 100),
	      E("page 1 2", "refs: page 1 2 ! line 1: \"page\" is unlike~",
		.format = "refs"));
}

TEST(as_typed)
{
	CHECK(E("[1, 2, 3]", "refs: 1 2 3"),
	      E("[\n  1,\n  2\n]\n", "refs: 1 2"),
	      E("['A', 'B', \"A\"]", "refs: A B A"),
	      E("(7, 0, 1)", "refs: 7 0 1"),
	      E("1.007000000000000000e+03\n0E+00\n2.0E+01\n", "refs: 1007 0 20"),
	      E("7, 0, 1.", "refs: 7 0 1"),
	      E("A, B, C.", "refs: A B C"),
	      E("“A”, ‘B’，Ｃ、１\u00a02", "refs: A B C 1 2"),
	      E("```text\n1 2 3\n```\n", "refs: 1 2 3"),
	      E("1 2 3 4\n1 2 5 1\n2 3 4 5\n", "refs: 1 2 3 4 1 2 5 1 2 3 4 5"),
	      E("1,2,3\n4,5,6\n7\n", "refs: 1 2 3 4 5 6 7"),
	      E("1 2 3\n4 5\n6 7\n", "refs: 1 2 3 4 5 6 7"),
	      E("1 2 3;\n4 5;\n6 7 8 9;\n", "refs: 1 2 3 4 5 6 7 8 9"),
	      E("A,B\nC,A\nB,D\n", "refs: A B C A B D"),
	      E("7,0,1,2,0,3,0,4\n2,3,0,3,2,1,2,0\n", "refs: 7 0 1 2 0 3 0 4 2~"),
	      E("\"1,024\"\n\"2,048\"\n7\n", "refs: 1024 2048 7"));
}

TEST(titles)
{
	CHECK(E("Reference string: 7 0 1", "refs: 7 0 1 ! ~\"Reference string:\"~"),
	      E("refs = [7, 0, 1]", "refs: 7 0 1 ! ~"),
	      E("refs=[7,0,1]", "refs: 7 0 1 ! ~"),
	      E("Exercise 3\n\n7, 0, 1, 2\n", "refs: 7 0 1 2 ! line 1: ~Exercise 3~"),
	      E("Page reference string\n7 0 1\n", "refs: 7 0 1 ! ~"),
	      E("Frames: 3\nPages: A B C A\n", "refs: A B C A ! line 1~ ! line 2~"),
	      E("page,7,0,1,2\n", "refs: 7 0 1 2 ! ~"),
	      E("Reference string,7,0,1,2\n", "refs: 7 0 1 2 ! ~"),
	      E("page\n7\n0\n", "refs: 7 0 ! ~", .format = "refs"),
	      E("Seite\nA\nB\nA\n", "refs: A B A ! ~"),
	      E("Homework 1\n1\n2\n3\n", "~: 1 2 3~"),
	      E("My own trace\nfoo\nbar\nfoo\n", "refs: foo bar foo ! ~"),
	      E("Trace: foo bar foo\n", "refs: foo bar foo ! ~"),
	      E("foo 1 2 3\n4 5 6\n", "refs: foo 1 2 3 4 5 6 ! ~\"foo\" is unlike~"),
	      E("1 2 3 then: 4 5", "error: t:1: \"then:\" does not look like~"),
	      E("{foo bar}\n1 2 3 4 5\n", "refs: foo+bar 1 2 3 4 5~"),
	      E("Title\n1 2\n@capacity x\n", "error: t:3: ~"));
}

TEST(doubtful_reference_strings)
{
	CHECK(E("1\n2\nN/A\n3\n", "refs: 1 2 N/A 3 ! line 3: \"N/A\" is unlike~"),
	      E("1 2 3 -1", "refs: 1 2 3 -1 ! line 1: \"-1\" is unlike~"),
	      E("NaN\n1\n2\n", "refs: 1 2 ! line 1: took \"NaN\"~"),
	      E("1\n2\npage\n3\n", "refs: 1 2 page 3 ! line 3: \"page\" is unlike~"),
	      E("foo\npage\nbar\n", "refs: foo page bar"),
	      E("7-0-1-2", "refs: 7-0-1-2 ! there is just one name~"),
	      E("a A b", "refs: a A b ! a letter comes in both cases~"),
	      E("{1, 2, 1}", "refs: 1+2 ! a set names a page twice~"),
	      E("0x7fff1234\n0x7fff1238\n", "refs: ~ ! ~give --unit byte"),
	      E("1 2 3", "refs: 1 2 3 ! ~say so with --unit", .page_size = 512),
	      E("caf\xe9 th\xe9 caf\xe9", "refs: café thé café ! ~give --encoding"),
	      E("\x83\x7b \x83\x7d", "refs: ボ マ", .encoding = "CP932"),
	      E("# caf\xe9\n1 2", "refs: 1 2"));
}

TEST(bad_reference_strings)
{
	CHECK(E("", "error: t: is empty"),
	      E("# nothing\n@capacity 3\n", "error: t: holds no requests~"),
	      E("1\n{2 3\n4\n", "error: t:2: ~never closed~"),
	      E("1\n\n{2 {3}}", "error: t:3: a set inside a set~"),
	      E("1 2}", "error: t:1: \"}\" closes nothing"),
	      E("[[1, 2], [3]]", "error: t:1: a second \"[\"~"),
	      E("[1, 2", "error: t:1: ~never closed~"),
	      E("1\n@capacity 0\n", "error: t:2: @capacity: ~"),
	      E("1\n@drop\n", "error: t:2: @drop needs~"),
	      E("1\n@resize 3\n", "error: t:2: \"@resize 3\" is neither~"),
	      E("{1\n@drop 1\n}", "error: t:2: \"@drop\" inside a set~"),
	      E("1 \"2\n3\"", "error: t:1: a quote is not closed~"),
	      E("1\n2\n\x1b[0m", "error: t:3: the byte 0x1b~"),
	      E("1\n1.23E+11\n", "error: t:2: ~lost digits~"),
	      E("1\n#N/A\n2\n", "error: t:2: \"#N/A\" is a spreadsheet's error~"),
	      E("12\n1,024\n7\n", "error: t:2: \"1,024\" may be one number or several~"),
	      E("<html><body>Not found</body></html>", "error: t:1: ~--format refs"),
	      E("{\"pages\": [1, 2]}", "error: t:1: ~"),
	      E("1 a", "error: t:1: \"a\" is not a number~", .unit = "byte"),
	      E("1 2", "error: unknown encoding \"klingon\"~", .encoding = "klingon"));
}

TEST(headers)
{
	CHECK(E("page\n1\n2\n1\n", "csv/page: 1 2 1"),
	      E("Page No.\nA\nB\n", "csv/Page No.: A B"),
	      E("page\nx\n2\n1\n", "csv/page: x 2 1"),
	      E("Report\npage\n1\n2\n", "csv/page: 1 2"),
	      E("Seite\n1\n2\n", "csv/Seite: 1 2"),
	      E("Seite\n1\n", "~: 1~"),
	      E("page,\n1,\n2,\n", "csv/page: 1 2"),
	      E("Seite;\n1;\n2;\n", "csv/Seite: 1 2"),
	      E("page\n12\n1,024\n", "csv/page: 12 1024"),
	      E("time,page\n10,1\n11,2\n", "csv/page: 1 2"),
	      E("TIME;PAGE\n0,5;1\n0,7;2\n", "csv/PAGE: 1 2"),
	      E("time\tpage\n10\t1\n", "tsv/page: 1"),
	      E("time  page\n  10     1\n  11     2\n", "csv/page: 1 2"),
	      E("| t | page |\n|---|---|\n| 5 | 1 |\n| 6 | 2 |\n", "csv/page: 1 2~"),
	      E("# time,page\n10,1\n11,2\n", "csv/page: 1 2"),
	      E("#,page\n1,7\n2,8\n", "csv/page: 7 8"),
	      E("2024\ntime,page\n10,1\n11,2\n", "csv/page: 1 2"),
	      E("Page references\nPage\nA\nB\n", "csv/Page: A B"),
	      E("op page\nR 0x1F\nW 0x20\n", "csv/page: 31 32w"),
	      E("time page size n\n5 7 9 0\n6 8 9 1\n7 7 9 2\n", "csv/page: 7 8 7"),
	      E("sep=;\ntime;page\n10;1\n", "csv/page: 1"),
	      E("Lab 4, group 2\n\ntime,page\n10,1\n11,2\n", "csv/page: 1 2"),
	      E("Page trace,,\n,,\nstep,page,note\n1,7,\n2,8,x\n,,\n", "csv/page: 7 8"),
	      E("time,page\ns,-\n10,1\n11,2\n", "csv/page: 1 2 ! line 2: took~"),
	      E("time,page\n10,1\ntime,page\n11,2\n", "csv/page: 1 2"),
	      E("time,page\n10,1\n11,2\nTotal,3\n", "csv/page: 1 2 ! ~totals"),
	      E("key,size\na,1\nb,2\nTotal,3\n", "csv/key: a b ! ~totals"),
	      E(",0\n0,7\n1,8\n", "csv/0: 7 8", .column = "2"),
	      E("time,id,size\n1,7,10\n2,8,10\n", "csv/id: 7 8"),
	      E("a,b\n1,2\n3,4\n", "csv/b: 2 4", .column = "B"),
	      E("a,b\n1,2\n3,4\n", "csv/b: 2 4", .column = "2"),
	      E("who,what\nann,x1\nbob,x2\n", "csv/what: x1 x2", .column = "what"),
	      E("who,what\nann,x1\nbob,x2\n", "csv/2: what x1 x2 ! ~is a header~",
		.column = "2"),
	      E("Zeit;Gr\366\337e\n1;2\n", "csv/Größe: 2", .column = "größe"));
}

TEST(cells)
{
	CHECK(E("1,2\n3,4\n", "csv/2: 2 4", .column = "2"),
	      E("R 12\nW 13\n", "csv/2: 12 13w"),
	      E("page 1\npage 2\npage 1\n", "csv/2: 1 2 1"),
	      E("\"note\",\"page\"\n\"a,\"\"b\"\"\nc\",\"1\"\n,\" 0x2 \"\n", "csv/page: 1 2"),
	      E("note,page\n\"he said “no”, twice\",1\n好，好,2\n", "csv/page: 1 2"),
	      E("key,op\nfoo,GET\nFoo,set\n7,get\n", "csv/key: foo Foow 7"),
	      E("key\n\"'=1+1\"\n\"a\"\"b\"\n", "csv/key: =1+1 a\"b"),
	      E("page,op\nx,R\n1,W\n2,R\n", "csv/page: x 1w 2"),
	      E("page,op\n1,read\n2,sync\n3,frob\n", "csv/page: 1 3 ! line 4: ~"),
	      E("page,joined\n1,0\n2,1\n\n3,1\n1,0\n", "csv/page: 1+2+3 1"),
	      E("time,page,note\n1,7,a\n2,8\n", "csv/page: 7 8 ! line 3 has only 2~"));
}

TEST(byte_ranges)
{
	CHECK(E("offset,size\n0,4096\n4095,2\n8192,0\n", "csv/offset: 0 0+1"),
	      E("offset,size\n0,1024\n", "csv/offset: 0+1", .page_size = 512),
	      E("offset,size\n0,8192\n", "csv/offset: 0", .size_column = "none"),
	      E("offset,size\n5,8192\n", "csv/offset: 5", .unit = "page"),
	      E("address\n0x1fff\n8192\n", "csv/address: 1 2"),
	      E("addr\n7ff00\n10000\nab000\n", "csv/addr: 127 16 171"),
	      E("lbn,size\n7,1024\n", "csv/lbn: 7"),
	      E("lbn,size,op\n7,1024,2a\n", "csv/lbn: 0+1w", .size_column = "size"),
	      E("sector,sectors\n8,16\n", "csv/sector: 1+2"),
	      E("block,nblocks\n8,2\n", "csv/block: 8+9"),
	      E("block,size\n1,8192\n", "csv/block: 2+3", .unit = "8K"),
	      E("x,4096,8192\n", "csv/2: 1+2", .column = "2", .size_column = "3"),
	      E("file,page\na,1\nb,1\na,1\n", "csv/page: a:1 b:1 a:1"),
	      E("file,page\na,1\nb,1\n", "csv/page: 1 1", .file_column = "none"),
	      E("1,2,7\n1,3,7\n", "csv/3: 1:2:7 1:3:7", .column = "3",
		.file_column = "1,2"));
}

TEST(bad_tables)
{
	CHECK(E("1,2,3\n4,5,6\n", "error: t:1: cannot tell~--column~--format refs~"),
	      E("1 17\n2 33\n3 17\n", "error: t:1: cannot tell~"),
	      E("1 17 4096 0\n2 33 4096 0\n3 17 512 0\n4 1 512 0\n", "error: ~cannot tell~"),
	      E("page numbers\n1 2\n3 4\n5 6\n", "error: ~cannot tell~"),
	      E("a,b\n1,2\n", "error: ~the columns are a, b; ~--column~"),
	      E("time,latency2\n1,2\n3,4\n", "error: ~cannot tell~"),
	      E("block,offset\n1,2\n", "error: ~cannot tell~"),
	      E("1,024\n2,048\n", "error: ~--format refs~"),
	      E("a,b\n1,2\n", "error: ~--column c matches no column~", .column = "c"),
	      E("a,b\n1,2\n", "error: ~--column 0 matches no~", .column = "0"),
	      E("a,a\n1,2\n", "error: ~several columns~", .column = "a"),
	      E("page\n", "error: t: holds no requests~"),
	      E("time,page,size\n", "error: t: holds no requests~"),
	      E("page\nabout 7\n1\n2\n", "error: t:2: \"about 7\" is not a number~"),
	      E("page\nabc\n1\n2\n", "error: t:2: \"abc\" is not a number~--column"),
	      E("t,page\n1,1\n\"\n\",2\n3,abc\n", "error: t:5: \"abc\" is not a~"),
	      E("t,page\n1,1\n2,\n", "error: t:3: column 2 is empty~"),
	      E("t,page\n1,1\n2,-1\n", "error: t:3: \"-1\" is not a whole~"),
	      E("t;page\n1;1.000\n2;2.500\n", "error: t:2: \"1.000\" is not a whole~"),
	      E("t,page\n1,1.23E+11\n", "error: t:2: ~lost digits~"),
	      E("page,t\n1,1\n#N/A,2\n", "error: t:3: \"#N/A\" is not a number~"),
	      E("t,page\n1,1\n2,1,024\n", "error: t:3: 3 cells in a table of 2~"),
	      E("t,page\n1,1\n\"2,2\n3,3\n", "error: t:3: a quote is never closed"),
	      E("page,x\n1,frob\n", "error: t:2: \"frob\" is neither~", .op_column = "x"),
	      E("key,size\n1,2\n", "error: ~give --unit~", .size_column = "size"),
	      E("offset,size\n0,17179869185\n", "error: t:2: ~more than 4194304 pages~"),
	      E("offset,size\n18446744073709551615,2\n", "error: t:2: ~beyond 2^64~"));
}

TEST(block_traces)
{
	CHECK(E("10 2 0 0\n5 1 0 1\n", "arc: 10+11 5"),
	      E("1 1 0 0\n2 1 0 0\n1 1 0 0\n", "arc: 1 2 1"),
	      E("7 2 0 0\n8 1 0 1\n", "arc: 0+1 1", .unit = "sector"),
	      E("7 2 0 0\n8 1 0 1\n", "csv/1: 7 8", .column = "1"),
	      E("1 1 0 0\n2 1 0 1\n3 1 0 2\n4 1", "error: t:4: ~format arc~"),
	      E("1 1 0 0\n0 4194305 0 1\n", "error: t:2: ~more than 4194304 pages~"),
	      E("1,a,0,Read,4096,8192,5\n2,a,1,Write,4096,512,5\n3,b,0,READ,4096,1,5\n",
		"msr: a:0:1+a:0:2 a:1:1w b:0:1"),
	      E("Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n"
		"1.28166E+17,a,0,Read,0,1,5\n", "msr: a:0:0"),
	      E("1,a,0,Read,0,1,5\n2,a,0,Read,x,1,5\n", "error: t:2: \"x\" is not a~"),
	      E("8,0 1 1 0.1 9 A W 8 + 8 <- (8,1) 0\n8,0 1 2 0.2 9 Q WS 8 + 16 [a b]\n"
		"8,0 1 3 0.3 9 D WS 8 + 16 [a b]\n8,16 1 4 0.4 9 Q RA 8 + 8 [c]\n"
		"8,0 1 5 0.5 9 Q FWS [d]\n8,0 1 6 0.6 9 Q D 0 + 8 [d]\n"
		"8,0 1 0 0.7 0 m N cfq9 insert\nCPU1 (8,0):\n Reads Queued: 1, 4KiB\n",
		"blkparse: 8,0:1+8,0:2w 8,16:1"),
	      E("8,0 1 1 0.1 9 D R 8 + 8 [a]\n8,0 1 2 0.2 0 C R 8 + 8 [0]\n",
		"blkparse: 8,0:1"),
	      E("8,0 1 1 0.1 9 Q R 8 + 8 [a]\n8,0 1 2 0.2 9 Q R 8 +", "error: t:2: ~"),
	      E("fio version 2 iolog\n/a add\n/a open\n/a read 0 8192\n/a wait 9 0\n"
		"/b write 4096 1\n/a trim 0 4096\n/a close\n", "fio: /a:0+/a:1 /b:1w"),
	      E("fio version 3 iolog\n1 a add\n5 a read 4096 4096\n6 a sync 0 0\n"
		"fio version 3 iolog\n2 a write 0 1\n", "fio: a:1 a:0w"),
	      E("fio version 3 iolog\n5 a read 0 1\n6 a read 40", "error: t:3: ~"),
	      E("fio version 4 iolog\n", "error: t:1: ~version 4~"));
}

TEST(memory_traces)
{
	CHECK(E("I  00001000,3\n L 1ffc,8\n S 3000,4\n M 4000,4\n", "lackey: 1 1+2 3w 4w"),
	      E("==1== Lackey, an example Valgrind tool\nSB 10\nI  1000,3\nhello\n"
		"I am here\n==1==\n", "lackey: 1 ! left out 2 lines~from line 4 on"),
	      E(" L 1000,8\n S 2000,8\n L 30", "error: t:3: ~format lackey~"),
	      E("s 0x1fff 1\nl 0x2000 6\n", "address: 1w 2"),
	      E("s 0x1fff 1\nl 0x2000 6\n", "address: 0w 1", .page_size = 8192),
	      E("0041f7a0 R\n13f5e2c0 W\n", "address: 1055 81758w"),
	      E("0x40: W 0x1000\n0x44: R 0x2000\n#eof\n", "address: 1w 2"),
	      E("l 0x1000 1\nl 0x2000 1\nl 0x30zz 1\n", "error: t:3: ~format address~"),
	      E("l 0x1000 1\n", "error: t: --column does not apply to the format address",
		.format = "address", .column = "2"));
}

TEST_HARNESS_MAIN
