// SPDX-License-Identifier: GPL-2.0
/* From names, addresses and byte ranges to requests for pages. */
#include "trace/format/parser.h"
#include "util/memory.h"

int pl_parser_name_too_long(const struct pl_parser *parser, struct pl_slice name)
{
	return pl_parser_fail(parser, "the name \"%s\" is longer than %d bytes",
			      pl_excerpt(name).text, PL_MAX_NAME);
}

static int check_name(struct pl_parser *parser, struct pl_slice name)
{
	if (name.len > PL_MAX_NAME)
		return pl_parser_name_too_long(parser, name);
	if (memchr(name.at, 0, name.len))
		return pl_parser_fail(parser,
				      "a zero byte in text; the file is damaged, or needs --encoding");
	if (parser->legacy && !pl_is_ascii(name)) {
		pl_trace_note(parser->trace, true,
			      "the text is not UTF-8 and was read as Windows-1252; if it is something else, give --encoding");
		parser->legacy = false;
	}
	return 0;
}

int pl_parser_file(struct pl_parser *parser, struct pl_slice name, u32 *number)
{
	struct pl_trace *trace = parser->trace;
	const char *last = trace->names.files[parser->file].name;
	char *copy;
	int err;

	*number = PL_FILE_NUMBERS;
	if (!name.len)
		return 0;
	if (!last || !pl_slice_equal(name, pl_slice_of(last))) {
		err = check_name(parser, name);
		if (err)
			return err;
		copy = pl_must(strndup(name.at, name.len));
		parser->file = pl_build_file(trace,
					     pl_build_word(trace, copy, name.len),
					     copy);
		free(copy);
	}
	*number = parser->file;
	return 0;
}

int pl_parser_word(struct pl_parser *parser, struct pl_slice word,
		   struct pl_page_name *page)
{
	int err = check_name(parser, word);

	if (err)
		return err;
	page->file = PL_FILE_WORDS;
	page->index = pl_build_word(parser->trace, word.at, word.len);
	return 0;
}

static int beyond_the_end(const struct pl_parser *parser)
{
	return pl_parser_fail(parser,
			      "the request reaches beyond 2^64; check the line, and --unit");
}

static int too_large(const struct pl_parser *parser)
{
	return pl_parser_fail(parser,
			      "one request is for more than %u pages, which is the limit",
			      PL_MAX_REQUEST_PAGES);
}

int pl_parser_index(struct pl_parser *parser, u64 number, u64 *index)
{
	if (__builtin_mul_overflow(number, parser->unit ?: 1, index))
		return beyond_the_end(parser);
	if (parser->unit)
		*index /= parser->trace->page_size;
	return 0;
}

/* Finds the pages at both ends of @access, which is not empty. */
static bool find_ends(const struct pl_parser *parser,
		      const struct pl_access *access, u64 *first, u64 *last)
{
	u64 size = access->size;

	*first = access->start;
	if (!parser->unit)
		return !__builtin_add_overflow(*first, (access->count ?: 1) - 1, last);
	if (access->count &&
	    __builtin_mul_overflow(access->count, parser->unit, &size))
		return false;
	if (__builtin_mul_overflow(*first, parser->unit, first) ||
	    __builtin_add_overflow(*first, size - 1, last))
		return false;
	*first /= parser->trace->page_size;
	*last /= parser->trace->page_size;
	return true;
}

int pl_parser_access(struct pl_parser *parser, const struct pl_access *access)
{
	u64 first, last;
	u32 file;
	int err;

	if (access->op == PL_OP_NONE || (!access->count && !access->size)) {
		parser->skipped++;
		return 0;
	}
	if (!find_ends(parser, access, &first, &last))
		return beyond_the_end(parser);
	if (last - first >= PL_MAX_REQUEST_PAGES)
		return too_large(parser);
	err = pl_parser_file(parser, access->file, &file);
	if (err)
		return err;
	if (access->timed)
		pl_build_time(parser->trace, access->time_ns);
	pl_build_request(parser->trace, file, first, last - first + 1,
			 access->op == PL_OP_WRITE ? PL_REF_WRITE : 0);
	return 0;
}

void pl_parser_open_set(struct pl_parser *parser)
{
	if (!parser->set.serial++)
		pl_names_init(&parser->set.members);
	parser->set.len = 0;
}

int pl_parser_join(struct pl_parser *parser, struct pl_page_name page,
		   unsigned int flags)
{
	struct pl_set *set = &parser->set;
	size_t known = set->members.pages.len;
	size_t member = pl_number(&set->members.pages, page.file, page.index);

	if (member < known && set->serials[member] == set->serial) {
		pl_trace_note(parser->trace, true,
			      "a set names a page twice, which counts once; {a b c} is one request, not a list of them");
		return 0;
	}
	if (set->len == PL_MAX_REQUEST_PAGES)
		return too_large(parser);
	pl_make_room(set->serials, set->room, member + 1);
	set->serials[member] = set->serial;
	pl_build_request(parser->trace, page.file, page.index, 1,
			 flags | (set->len++ ? PL_REF_JOINED : 0));
	return 0;
}

enum pl_op pl_op_by_name(struct pl_slice name)
{
	if (pl_slice_among(name, "r read l load get gets rd"))
		return PL_OP_READ;
	if (pl_slice_among(name, "w write s store set put wr"))
		return PL_OP_WRITE;
	if (pl_slice_among(name, "sync datasync fsync flush trim discard"))
		return PL_OP_NONE;
	return PL_OP_UNKNOWN;
}

enum pl_op pl_op_by_scsi_code(u64 code)
{
	switch (code) {
	case 0x08: case 0x28: case 0x88: case 0xa8:
		return PL_OP_READ;
	case 0x0a: case 0x2a: case 0x8a: case 0xaa:
	case 0x2e: case 0x8e: case 0xae: /* write and verify */
		return PL_OP_WRITE;
	default:
		return PL_OP_UNKNOWN;
	}
}
