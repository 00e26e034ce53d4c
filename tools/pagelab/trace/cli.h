/* SPDX-License-Identifier: GPL-2.0 */
/* What every command that reads a trace takes, and says about it. */
#ifndef _PL_TRACE_CLI_H
#define _PL_TRACE_CLI_H

#include "trace/format.h"
#include "util/json.h"
#include "util/lists.h"
#include "util/options.h"

/* Entries of an option table, for a struct pl_trace_options. */
#define PL_OPT_TRACE(options) PL_OPT_GROUP(				\
	PL_OPT("format", "FORMAT", pl_set_format, const char *,		\
	       &(options)->format, "the trace's format (default: detected)"), \
	PL_OPT_STRING("column", "COLUMN", &(options)->column,		\
		      "a table's page column, by name or number"),	\
	PL_OPT_STRING("size-column", "COLUMN", &(options)->size_column,	\
		      "a table's column of sizes in bytes"),		\
	PL_OPT_STRING("op-column", "COLUMN", &(options)->op_column,	\
		      "a table's column that says read or write"),	\
	PL_OPT_STRING("file-column", "COLUMN", &(options)->file_column,	\
		      "a table's column of files or devices"),		\
	PL_OPT("unit", "UNIT", pl_set_unit, const char *, &(options)->unit, \
	       "what the trace's numbers count: page, byte, sector or a size"), \
	PL_OPT_STRING("encoding", "NAME", &(options)->encoding,		\
		      "the encoding of text (default: detected)"),	\
	PL_OPT_BYTES("page-size", &(options)->page_size,		\
		     "the size of a page (default: 4K)"),		\
	PL_OPT_U32("threads", "N", &(options)->threads, 1, PL_MAX_THREADS, \
		   "threads to work with (default: one on each CPU)"))

/*
 * Sizes stay text, since their pages depend on the trace. These check the
 * spelling, so that a mistake shows before a long trace is read.
 */
#define PL_OPT_CAPACITY(name, value, ...) \
	PL_OPT(name, "SIZE", pl_set_capacity, const char *, value, __VA_ARGS__)
#define PL_OPT_CAPACITIES(value, ...) \
	PL_OPT("capacity", "LIST", pl_set_capacities, char *, value, __VA_ARGS__)

pl_option_setter pl_set_capacity, pl_set_capacities;

#define PL_OPT_SAMPLE(rate)		\
	PL_OPT_SHARE("sample", "RATE", rate,	\
		     "estimate curves from this share of the pages, such as 1%")

/* Parses --policy, once every --plugin is loaded. Returns the exit status. */
int pl_policy_option(struct pl_policy_list *list, const char *text);

/* Whether @policy can have @capacity. If not, a note says that it is left out. */
bool pl_policy_fits(const char *policy, struct pl_trace *trace, u32 capacity);

/* If the list is "all", takes off it the policies that do not fit. */
void pl_policies_fit(struct pl_policy_list *list, struct pl_trace *trace,
		     u32 capacity);

/* Opens and loads a trace. Free both results even if this fails. */
int pl_trace_open_whole(struct pl_trace **trace, struct pl_span *whole,
			const char *path, const struct pl_trace_options *options,
			struct pl_error *error);

/* The seed to use unless the user gives one: a recording's own, else 1. */
u64 pl_trace_seed(const struct pl_trace *trace);

/*
 * Once a trace has been read, each result opens with one of these: its name,
 * format, requests, pages and notes. Both repeat the warnings on stderr.
 */
void pl_trace_print(const struct pl_trace *trace, FILE *out);
void pl_trace_json(const struct pl_trace *trace, struct json_object *root);

/* Just the warnings, for a command whose output has no place for them. */
void pl_trace_warn(const struct pl_trace *trace);

#endif /* _PL_TRACE_CLI_H */
