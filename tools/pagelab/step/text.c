// SPDX-License-Identifier: GPL-2.0
#include "step/show.h"
#include "trace/cli.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

/* Steps in one block of a table that runs across. */
#define STEPS_ACROSS 20

#define BLANK "_"

struct printer {
	const struct pl_handout *handout;
	struct pl_table table;
	size_t width; /* of the widest name in a frame */
	struct pl_buffer buffer;
	FILE *cell; /* the one being written, into @buffer */
};

/* Writes one cell about @row to @p->cell. */
typedef void cell_writer(struct printer *p, const struct pl_outcome *row);

static void begin_cell(struct printer *p)
{
	p->cell = pl_buffer_open(&p->buffer);
}

static void end_cell(struct printer *p)
{
	char *text = pl_buffer_close(&p->buffer);

	pl_table_cell(&p->table, "%s", text);
	free(text);
}

static void add_cell(struct printer *p, cell_writer *write,
		     const struct pl_outcome *row)
{
	begin_cell(p);
	write(p, row);
	end_cell(p);
}

static char *label_of(const struct printer *p, u32 page)
{
	return page == PL_NO_PAGE ? pl_strdup(".") :
		pl_page_label(&p->handout->lesson.trace->names, page);
}

/* Returns the columns that it took. */
static size_t put_page(struct printer *p, u32 page)
{
	char *label = label_of(p, page);
	size_t width = pl_text_width(label);

	fputs(label, p->cell);
	free(label);
	return width;
}

static void put_pages(struct printer *p, const u32 *pages, size_t n)
{
	while (n--) {
		put_page(p, *pages++);
		fputs(n ? " " : "", p->cell);
	}
}

static size_t put_frame(struct printer *p, const struct pl_outcome *row, u32 i)
{
	return p->handout->quiz ? (size_t)fprintf(p->cell, BLANK) :
				put_page(p, row->frames[i]);
}

static void write_number(struct printer *p, const struct pl_outcome *row)
{
	if (row->step.type == PL_STEP_REQUEST)
		fprintf(p->cell, "%zu", row->step.at + 1);
}

static void write_event(struct printer *p, const struct pl_outcome *row)
{
	const struct pl_step *step = &row->step;

	if (step->type == PL_STEP_RESIZE)
		fprintf(p->cell, "@capacity %u", step->capacity);
	fputs(step->type == PL_STEP_DROP ? "@drop " : "", p->cell);
	fputs(step->nr_pages > 1 ? "{" : "", p->cell);
	put_pages(p, step->pages, step->nr_pages);
	fputs(step->nr_pages > 1 ? "}" : "", p->cell);
}

static void write_frames(struct printer *p, const struct pl_outcome *row)
{
	int owed = 0;
	u32 i;

	for (i = 0; i < row->nr_frames; i++) {
		fprintf(p->cell, "%*s", owed, "");
		owed = p->width + 1 - put_frame(p, row, i);
	}
}

static void write_result(struct printer *p, const struct pl_outcome *row)
{
	if (row->step.type != PL_STEP_REQUEST)
		return;
	if (p->handout->quiz)
		fputs(BLANK, p->cell);
	else if (p->handout->across)
		fputs(row->faults ? "*" : "", p->cell);
	else
		fputs(row->faults ? "miss" : "hit", p->cell);
	if (!p->handout->quiz && row->faults > 1)
		fprintf(p->cell, " x%u", row->faults);
}

static void write_victims(struct printer *p, const struct pl_outcome *row)
{
	if (p->handout->quiz)
		fputs(BLANK, p->cell);
	else
		put_pages(p, row->victims, row->nr_victims);
}

static void put_item(struct printer *p, const struct pl_state_item *item)
{
	bool ghost = item->type == PL_ITEM_GHOST;

	if (item->type == PL_ITEM_GROUP) {
		fprintf(p->cell, "%s:", item->name);
	} else if (item->type == PL_ITEM_VALUE) {
		fprintf(p->cell, "%s=%llu", item->name, item->value);
	} else {
		fputs(ghost ? "[" : "", p->cell);
		put_page(p, item->page);
		fputs(ghost ? "]" : "", p->cell);
		if (item->value)
			fprintf(p->cell, "(%llu)", item->value);
	}
}

static void write_state(struct printer *p, const struct pl_outcome *row)
{
	size_t i;

	for (i = 0; i < row->nr_items; i++) {
		if (i)
			fputs(row->state[i].name ? "; " : " ", p->cell);
		put_item(p, &row->state[i]);
	}
}

static void measure_frames(struct printer *p, const struct pl_frame_table *table)
{
	const struct pl_outcome *row;
	u32 i;

	for (row = table->rows; row < table->rows + table->nr_rows; row++) {
		for (i = 0; i < row->nr_frames; i++) {
			char *label = label_of(p, row->frames[i]);

			p->width = max(p->width, pl_text_width(label));
			free(label);
		}
	}
}

static void add_policy_columns(struct printer *p,
			       const struct pl_frame_table *table)
{
	pl_table_column(&p->table, table->policy, PL_LEFT);
	pl_table_column(&p->table, "result", PL_LEFT);
	pl_table_column(&p->table, "victim", PL_LEFT);
	measure_frames(p, table);
}

static void add_policy_cells(struct printer *p, const struct pl_outcome *row)
{
	add_cell(p, write_frames, row);
	add_cell(p, write_result, row);
	add_cell(p, write_victims, row);
}

static void print_down(struct printer *p, const struct pl_frame_table *table,
		       FILE *out)
{
	const struct pl_frame_table *opt = p->handout->opt;
	bool state = !p->handout->quiz && !pl_is_opt(table->policy);
	size_t i;

	if (pl_is_opt(table->policy))
		opt = NULL;
	pl_table_column(&p->table, "#", PL_RIGHT);
	pl_table_column(&p->table, "request", PL_LEFT);
	add_policy_columns(p, table);
	if (state)
		pl_table_column(&p->table, "state", PL_LEFT);
	if (opt)
		add_policy_columns(p, opt);

	for (i = 0; i < table->nr_rows; i++) {
		add_cell(p, write_number, &table->rows[i]);
		add_cell(p, write_event, &table->rows[i]);
		add_policy_cells(p, &table->rows[i]);
		if (state)
			add_cell(p, write_state, &table->rows[i]);
		if (opt)
			add_policy_cells(p, &opt->rows[i]);
	}
	fputc('\n', out);
	pl_table_print(&p->table, out);
}

static void add_line(struct printer *p, const char *heading, cell_writer *write,
		     const struct pl_outcome *rows, size_t n)
{
	pl_table_cell(&p->table, "%s", heading);
	while (n--)
		add_cell(p, write, rows++);
}

static void print_block(struct printer *p, const char *policy,
			const struct pl_outcome *rows, size_t n, FILE *out)
{
	u32 frame, frames = 0;
	size_t i;

	pl_table_column(&p->table, "", PL_LEFT);
	for (i = 0; i < n; i++) {
		pl_table_column(&p->table, "", PL_LEFT);
		frames = max(frames, rows[i].nr_frames);
	}
	add_line(p, policy, write_event, rows, n);
	for (frame = 0; frame < frames; frame++) {
		pl_table_cell(&p->table, "frame %u", frame + 1);
		for (i = 0; i < n; i++) {
			begin_cell(p);
			if (frame < rows[i].nr_frames)
				put_frame(p, &rows[i], frame);
			end_cell(p);
		}
	}
	add_line(p, "fault", write_result, rows, n);
	add_line(p, "victim", write_victims, rows, n);
	fputc('\n', out);
	pl_table_print(&p->table, out);
}

static void print_across(struct printer *p, const struct pl_frame_table *table,
			 FILE *out)
{
	size_t i;

	for (i = 0; i < table->nr_rows; i += STEPS_ACROSS)
		print_block(p, table->policy, table->rows + i,
			    min_t(size_t, table->nr_rows - i, STEPS_ACROSS), out);
}

static void print_total(const struct pl_handout *handout,
			const struct pl_frame_table *table, FILE *out)
{
	u64 hits = handout->lesson.whole.len - table->faults;

	if (handout->quiz)
		fprintf(out, "%s: " BLANK " faults, " BLANK " hits\n",
			table->policy);
	else
		fprintf(out, "%s: %llu fault%s, %llu hit%s\n", table->policy,
			table->faults, pl_plural(table->faults), hits,
			pl_plural(hits));
}

void pl_handout_print(const struct pl_handout *handout, FILE *out)
{
	struct printer p = { .handout = handout, .width = 1 };
	size_t i;

	pl_trace_print(handout->lesson.trace, out);
	for (i = 0; i < handout->nr_tables; i++) {
		if (handout->across)
			print_across(&p, &handout->tables[i], out);
		else
			print_down(&p, &handout->tables[i], out);
	}
	if (handout->across && handout->opt)
		print_across(&p, handout->opt, out);
	fputc('\n', out);
	for (i = 0; i < handout->nr_tables; i++)
		print_total(handout, &handout->tables[i], out);
	if (handout->opt)
		print_total(handout, handout->opt, out);
}
