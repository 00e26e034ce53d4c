// SPDX-License-Identifier: GPL-2.0
#include "trace/format/columns.h"
#include "trace/format/heading.h"
#include "util/memory.h"
#include "util/text.h"

#define MAX_LISTED 12

struct choice {
	struct pl_parser *parser;
	const struct pl_layout *layout;
	struct pl_columns *columns;
};

static struct pl_slice heading_text(const struct choice *choice, size_t column)
{
	return pl_row_cell(&choice->layout->header, column);
}

static const struct pl_heading *heading(const struct choice *choice, size_t column)
{
	return pl_heading(heading_text(choice, column));
}

/* What --column would take for it. */
static struct pl_excerpt label(const struct choice *choice, size_t column)
{
	struct pl_slice text = heading_text(choice, column);
	struct pl_excerpt label = pl_excerpt(text);

	if (!text.len)
		snprintf(label.text, sizeof(label.text), "%zu", column + 1);
	return label;
}

/* Fails with @cause, the columns that there are, and @advice. */
static int fail_listing(const struct choice *choice, const char *cause,
			const char *advice)
{
	size_t width = choice->layout->width, i;
	char list[MAX_LISTED * (sizeof(struct pl_excerpt) + 2) + 8], *end = list;

	if (!choice->layout->header.count)
		return pl_parser_fail(choice->parser,
				      "%s: the table has %zu column%s and no header; %s",
				      cause, width, pl_plural(width), advice);
	for (i = 0; i < width && i < MAX_LISTED; i++)
		end = stpcpy(stpcpy(end, i ? ", " : ""), label(choice, i).text);
	strcpy(end, i < width ? ", ..." : "");
	return pl_parser_fail(choice->parser, "%s: the columns are %s; %s", cause,
			      list, advice);
}

/* Finds the column that @flag calls @name, a heading or a number. */
static int find_named(const struct choice *choice, const char *flag,
		      struct pl_slice name, size_t *column)
{
	size_t width = pl_layout_width(choice->layout), found = 0, i;
	char cause[128];
	u64 number;

	if (pl_slice_decimal(name, &number)) {
		*column = number - 1;
		found = number && number <= width;
	} else {
		for (i = 0; i < width; i++)
			if (pl_same_heading(heading_text(choice, i), name) && !found++)
				*column = i;
	}
	if (found == 1)
		return 0;
	snprintf(cause, sizeof(cause), "%s %s matches %s", flag, pl_excerpt(name).text,
		 found ? "several columns" : "no column");
	return fail_listing(choice, cause, found ?
			    "give its number, counting from 1" :
			    "give a heading, or a number from 1");
}

/* Returns how many columns have @role, and sets @column to the first. */
static size_t find_role(const struct choice *choice, enum pl_column_role role,
			size_t *column)
{
	size_t found = 0, i;

	*column = PL_NO_COLUMN;
	for (i = 0; i < pl_layout_width(choice->layout); i++)
		if (i != choice->columns->page && heading(choice, i)->role == role &&
		    !found++)
			*column = i;
	return found;
}

/* Whether the cells of @column, whatever its heading, might be pages. */
static bool may_be_pages(const struct choice *choice, size_t column)
{
	const struct pl_column_kinds *kinds = &choice->layout->columns[column];

	if (pl_is_numeric_column(kinds))
		return true;
	if (!kinds->filled || pl_is_op_column(kinds))
		return false;
	/* The same word all the way down is a caption. */
	return kinds->like_first < kinds->filled || kinds->filled == 1;
}

/* A column of no known use is only taken where it is the one with numbers. */
static bool find_by_elimination(const struct choice *choice, size_t *page)
{
	size_t candidates = 0, numeric = 0, i;

	for (i = 0; i < pl_layout_width(choice->layout); i++) {
		enum pl_column_role role = heading(choice, i)->role;

		numeric += pl_is_numeric_column(&choice->layout->columns[i]);
		if ((role == PL_COLUMN_UNKNOWN || role == PL_COLUMN_LABEL) &&
		    may_be_pages(choice, i) && !candidates++)
			*page = i;
	}
	if (candidates != 1)
		return false;
	return heading(choice, *page)->role == PL_COLUMN_LABEL ||
	       numeric == pl_is_numeric_column(&choice->layout->columns[*page]);
}

static int choose_page(const struct choice *choice, size_t *page)
{
	const char *name = choice->parser->trace->options.column;
	size_t found;

	if (name)
		return find_named(choice, "--column", pl_slice_of(name), page);
	found = find_role(choice, PL_COLUMN_PAGE, page) ?:
		find_role(choice, PL_COLUMN_PLACE, page);
	if (found == 1 || (!found && find_by_elimination(choice, page)))
		return 0;
	*page = 0;
	if (choice->layout->width == 1)
		return 0;
	return fail_listing(choice, "cannot tell which column holds the pages",
			    "pick it with --column, or give --format refs if every cell is a page");
}

/* An option's column: as it says, none for "none", or else by @role. */
static int choose_optional(const struct choice *choice, const char *flag,
			   const char *name, enum pl_column_role role, size_t *column)
{
	*column = PL_NO_COLUMN;
	if (name && strcasecmp(name, "none"))
		return find_named(choice, flag, pl_slice_of(name), column);
	if (!name && find_role(choice, role, column) > 1)
		*column = PL_NO_COLUMN;
	return 0;
}

static bool wants_size(const struct choice *choice)
{
	return choice->parser->trace->options.size_column &&
	       choice->columns->size != PL_NO_COLUMN;
}

/* Without --unit, numbers are names unless a heading or a size says more. */
static int choose_unit(const struct choice *choice)
{
	const struct pl_columns *columns = choice->columns;
	struct pl_parser *parser = choice->parser;

	switch (heading(choice, columns->page)->content) {
	case PL_CONTENT_BYTES:
		parser->unit = 1;
		return 0;
	case PL_CONTENT_SECTORS:
		if (wants_size(choice) || columns->count != PL_NO_COLUMN)
			parser->unit = PL_SECTOR_SIZE;
		return 0;
	case PL_CONTENT_PAGES:
		parser->unit = wants_size(choice) ? parser->trace->page_size : 0;
		return 0;
	case PL_CONTENT_UNSAID:
		parser->unit = wants_size(choice);
		return 0;
	default:
		if (!wants_size(choice))
			return 0;
		return pl_parser_fail(parser,
				      "--size-column needs to know what column %s counts; give --unit byte, --unit sector or a block size",
				      label(choice, columns->page).text);
	}
}

static int choose_length(const struct choice *choice)
{
	struct pl_trace *trace = choice->parser->trace;
	struct pl_columns *columns = choice->columns;
	int err;

	err = choose_optional(choice, "--size-column", trace->options.size_column,
			      PL_COLUMN_SIZE, &columns->size);
	if (err)
		return err;
	columns->count = PL_NO_COLUMN;
	if (!trace->options.size_column)
		find_role(choice, PL_COLUMN_COUNT, &columns->count);
	err = trace->options.unit ? 0 : choose_unit(choice);
	if (err || columns->size == PL_NO_COLUMN)
		return err;

	if (choice->parser->unit) {
		columns->count = PL_NO_COLUMN;
		return 0;
	}
	if (columns->count == PL_NO_COLUMN)
		pl_trace_note(trace, false,
			      "each row is one page, whatever its %s; for byte ranges give --size-column",
			      label(choice, columns->size).text);
	columns->size = PL_NO_COLUMN;
	return 0;
}

static int choose_op(const struct choice *choice)
{
	const char *name = choice->parser->trace->options.op_column;
	const struct pl_layout *layout = choice->layout;
	size_t *op = &choice->columns->op, i;
	int err = choose_optional(choice, "--op-column", name, PL_COLUMN_OP, op);

	if (err || name || *op != PL_NO_COLUMN)
		return err;
	for (i = 0; i < pl_layout_width(layout); i++)
		if (i != choice->columns->page && pl_is_op_column(&layout->columns[i]))
			*op = i;
	return 0;
}

static int take_named_files(const struct choice *choice, struct pl_slice names)
{
	struct pl_columns *columns = choice->columns;
	struct pl_slice name;
	int err = 0;

	while (!err && names.len) {
		if (columns->nr_files == PL_MAX_FILE_COLUMNS)
			return pl_parser_fail(choice->parser,
					      "--file-column takes at most %d columns",
					      PL_MAX_FILE_COLUMNS);
		if (!pl_slice_cut(&names, ',', &name)) {
			name = names;
			names.len = 0;
		}
		err = find_named(choice, "--file-column", name,
				 &columns->files[columns->nr_files++]);
	}
	return err;
}

/* A host tells disks apart; by itself it may as well be the client. */
static int choose_files(const struct choice *choice)
{
	const char *names = choice->parser->trace->options.file_column;
	struct pl_columns *columns = choice->columns;
	size_t i;

	if (names)
		return strcasecmp(names, "none") ?
			take_named_files(choice, pl_slice_of(names)) : 0;
	if (!find_role(choice, PL_COLUMN_FILE, &i))
		return 0;
	for (i = 0; i < pl_layout_width(choice->layout); i++) {
		enum pl_column_role role = heading(choice, i)->role;

		if (i != columns->page && columns->nr_files < PL_MAX_FILE_COLUMNS &&
		    (role == PL_COLUMN_FILE || role == PL_COLUMN_HOST))
			columns->files[columns->nr_files++] = i;
	}
	return 0;
}

/* Fractions and dates are no names, but hashes in hex are. */
static bool holds_words(const struct choice *choice,
			const struct pl_column_kinds *kinds)
{
	if (heading(choice, choice->columns->page)->content == PL_CONTENT_KEYS)
		return true;
	return 2 * kinds->whole < kinds->filled &&
	       (kinds->numeric < kinds->filled || kinds->hex == kinds->filled);
}

static void choose_rest(const struct choice *choice)
{
	struct pl_columns *columns = choice->columns;
	const struct pl_column_kinds *kinds = &choice->layout->columns[columns->page];

	find_role(choice, PL_COLUMN_JOINED, &columns->joined);
	if (find_role(choice, PL_COLUMN_TIME, &columns->time))
		columns->time_unit_ns = heading(choice, columns->time)->time_unit_ns;
	if (!columns->time_unit_ns)
		columns->time = PL_NO_COLUMN;

	columns->hex = choice->parser->unit && kinds->hex == kinds->filled &&
		       4 * kinds->whole < 3 * kinds->filled;
	columns->words = !choice->parser->unit && columns->count == PL_NO_COLUMN &&
			 holds_words(choice, kinds);
}

static void note_column(const struct choice *choice, size_t column,
			const char *meaning)
{
	if (column != PL_NO_COLUMN)
		pl_trace_note(choice->parser->trace, false, "column %s %s",
			      label(choice, column).text, meaning);
}

static void report(const struct choice *choice)
{
	const struct pl_columns *columns = choice->columns;
	struct pl_parser *parser = choice->parser;
	size_t i;

	parser->trace->column = pl_strdup(label(choice, columns->page).text);
	if (parser->unit == 1)
		note_column(choice, columns->page,
			    columns->hex ? "counts bytes, in hex" : "counts bytes");
	else if (parser->unit)
		pl_trace_note(parser->trace, false,
			      "column %s counts units of %u bytes",
			      parser->trace->column, parser->unit);
	note_column(choice, columns->size, "is a request's size in bytes");
	note_column(choice, columns->count, "is a request's length");
	for (i = 0; i < columns->nr_files; i++)
		note_column(choice, columns->files[i], "keeps files apart");
}

int pl_columns_choose(struct pl_parser *parser, const struct pl_layout *layout,
		      struct pl_columns *columns)
{
	const struct choice choice = { parser, layout, columns };
	size_t page;
	int err;

	*columns = (struct pl_columns){ .page = PL_NO_COLUMN };
	err = choose_page(&choice, &page);
	if (err)
		return err;
	columns->page = page;
	err = choose_length(&choice) ?: choose_op(&choice) ?: choose_files(&choice);
	if (err)
		return err;
	choose_rest(&choice);
	report(&choice);
	return 0;
}
