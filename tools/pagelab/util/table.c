// SPDX-License-Identifier: GPL-2.0
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#define GUTTER 2

struct pl_table_column {
	enum pl_align align;
	size_t width;
};

void pl_table_column(struct pl_table *table, const char *heading,
		     enum pl_align align)
{
	table->columns = pl_realloc(table->columns, table->nr_columns + 1,
				    sizeof(*table->columns));
	table->columns[table->nr_columns++] =
		(struct pl_table_column){ .align = align };
	pl_table_cell(table, "%s", heading);
}

void pl_table_cell(struct pl_table *table, const char *format, ...)
{
	struct pl_table_column *column =
		&table->columns[table->nr_cells % table->nr_columns];
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	column->width = max(column->width, pl_text_width(text));
	pl_make_room(table->cells, table->room, table->nr_cells + 1);
	table->cells[table->nr_cells++] = text;
}

/* Blanks are owed until text follows, so that no line ends in one. */
static void print_row(const struct pl_table *table, size_t first, FILE *out)
{
	size_t i, n = min(table->nr_columns, table->nr_cells - first);
	bool empty = true;
	int owed = 0;

	for (i = 0; i < n; i++) {
		const struct pl_table_column *column = &table->columns[i];
		const char *text = table->cells[first + i];
		int slack = column->width - pl_text_width(text);

		if (column->align == PL_RIGHT)
			owed += slack;
		if (*text) {
			fprintf(out, "%*s", owed, "");
			pl_put_safe(text, out);
			owed = 0;
			empty = false;
		}
		owed += GUTTER + (column->align == PL_LEFT ? slack : 0);
	}
	if (first || !empty)
		fputc('\n', out);
}

void pl_table_print(struct pl_table *table, FILE *out)
{
	size_t i;

	for (i = 0; i < table->nr_cells; i += table->nr_columns)
		print_row(table, i, out);
	for (i = 0; i < table->nr_cells; i++)
		free(table->cells[i]);
	free(table->cells);
	free(table->columns);
	*table = (struct pl_table){};
}
