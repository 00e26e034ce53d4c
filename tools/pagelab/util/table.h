/* SPDX-License-Identifier: GPL-2.0 */
/* Aligned tables. Cells are made safe for a terminal. */
#ifndef _PL_UTIL_TABLE_H
#define _PL_UTIL_TABLE_H

#include <pagelab/port.h>

/* Zeroed, it is empty. */
struct pl_table {
	struct pl_table_column *columns;
	size_t nr_columns;
	char **cells;
	size_t nr_cells;
	size_t room;
};

enum pl_align { PL_LEFT, PL_RIGHT };

/* All columns come first. If every heading is "", that row is left out. */
void pl_table_column(struct pl_table *table, const char *heading,
		     enum pl_align align);

/* Cells fill the rows from left to right. */
__printf(2, 3)
void pl_table_cell(struct pl_table *table, const char *format, ...);

/* Prints the table and empties it. */
void pl_table_print(struct pl_table *table, FILE *out);

#endif /* _PL_UTIL_TABLE_H */
