/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a trace in the formats of other tools. */
#ifndef _PL_FORMAT_WRITER_H
#define _PL_FORMAT_WRITER_H

#include "trace/trace.h"

/* What a trace may hold besides the order of its pages: PL_HAS_*, and these. */
#define PL_HAS_CAPACITY 0x0100
#define PL_HAS_WARM 0x0200
#define PL_HAS_GAPS 0x0400
#define PL_HAS_PAGE_SIZE 0x0800 /* other than the default */
#define PL_HAS_SAMPLING 0x1000
#define PL_HAS_KERNEL 0x2000 /* its counts, policies and seed */
#define PL_HAS_SET_SERVICE 0x4000
#define PL_HAS_NAMES 0x8000 /* words, or several files */
#define PL_HAS_FRACTIONS 0x10000 /* of seconds */

/**
 * struct pl_writer - a format that can be written
 * @name: as the output spells it
 * @names: what --to and file name extensions may say, for pl_slice_among()
 * @binary: it is not for a terminal
 * @want: PL_WANT_*, to open the trace with
 * @holds: PL_HAS_*
 * @write: writes the @whole of a loaded trace, and leaves errors in @out; or is
 *	NULL for recordings, which are written as they are read
 */
struct pl_writer {
	const char *name;
	const char *names;
	bool binary;
	unsigned int want;
	unsigned int holds;
	void (*write)(const struct pl_trace *trace, const struct pl_span *whole,
		      FILE *out);
};

extern const struct pl_writer pl_csv_writer, pl_oracle_writer, pl_refs_writer;

/* Returns NULL if no format goes by @name. */
const struct pl_writer *pl_find_writer(const char *name);

/*
 * Writes all of @trace, which was opened with the writer's @want, to @out,
 * which messages call @name. Sets @lost to the PL_HAS_* that did not fit.
 */
int pl_write_trace(const struct pl_writer *writer, struct pl_trace *trace,
		   FILE *out, const char *name, unsigned int *lost,
		   struct pl_error *error);

/* Whether the pages are all numbers of one file, and so need no more name. */
bool pl_is_numbered(const struct pl_trace *trace);

/*
 * The names of files and words, changed as far as is needed for them to be
 * harmless on a terminal and to be read back as that many different names.
 */
struct pl_spellings {
	struct pl_names pool;
	const char **files; /* "" for those below PL_FIRST_FILE */
	const char **words;
};

void pl_spellings_init(struct pl_spellings *spellings,
		       const struct pl_names *names);
void pl_spellings_destroy(struct pl_spellings *spellings);

/* Writes @text for use between quotes, with those in it doubled. */
void pl_put_doubling_quotes(const char *text, FILE *out);

#endif /* _PL_FORMAT_WRITER_H */
