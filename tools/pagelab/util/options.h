/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Command lines. One table gives both the parser and --help:
 *
 *	const struct pl_option options[] = {
 *		PL_OPT_U32("runs", "N", &runs, 1, 1000, "repeat it N times"),
 *		PL_OPT_OUTPUT(&path, "write the result to FILE"),
 *		PL_OPT_TRACE(&trace_options),
 *		PL_OPT_JSON(&json),
 *		{}
 *	};
 *	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
 */
#ifndef _PL_UTIL_OPTIONS_H
#define _PL_UTIL_OPTIONS_H

#include "util/message.h"

/**
 * struct pl_option - one option
 * @name: without the dashes
 * @arg: what --help calls its argument, or NULL if it takes none
 * @help: a phrase; --help wraps it
 * @set: stores @text at @value. The error need not name the option.
 * @value: left alone unless the option is given
 * @min: of a whole number
 * @max: likewise
 * @letter: a short form, or 0
 * @given: if not NULL, becomes true when the option is given
 * @group: if not NULL, the entry stands for this table
 */
struct pl_option {
	const char *name;
	const char *arg;
	const char *help;
	int (*set)(const struct pl_option *option, const char *text,
		   struct pl_error *error);
	void *value;
	u64 min;
	u64 max;
	char letter;
	bool *given;
	const struct pl_option *group;
};

/* Further initializers, such as .letter = 'k', may follow the help. */
#define PL_OPT(name_, arg_, set_, type, value_, ...)			\
	{ .name = name_, .arg = arg_, .set = set_,			\
	  .value = (type *){ value_ }, .help = __VA_ARGS__ }

#define PL_OPT_GROUP(...) \
	{ .name = "", .group = (const struct pl_option[]){ __VA_ARGS__, {} } }

#define PL_OPT_FLAG(name, value, ...) \
	PL_OPT(name, NULL, pl_set_flag, bool, value, __VA_ARGS__)
#define PL_OPT_STRING(name, arg, value, ...) \
	PL_OPT(name, arg, pl_set_string, const char *, value, __VA_ARGS__)
/* Given twice, the two are joined by a comma. For free(). */
#define PL_OPT_LIST(name, value, ...) \
	PL_OPT(name, "LIST", pl_set_list, char *, value, __VA_ARGS__)
#define PL_OPT_U32(name, arg, value, low, high, ...)		\
	PL_OPT(name, arg, pl_set_u32, u32, value, __VA_ARGS__,	\
	       .min = low, .max = high)
#define PL_OPT_U64(name, arg, value, low, high, ...)		\
	PL_OPT(name, arg, pl_set_u64, u64, value, __VA_ARGS__,	\
	       .min = low, .max = high)
/* Not negative: "0.25", "25%" or "1/4". */
#define PL_OPT_REAL(name, arg, value, ...) \
	PL_OPT(name, arg, pl_set_real, double, value, __VA_ARGS__)
/* The same, above 0 and up to 1. */
#define PL_OPT_SHARE(name, arg, value, ...) \
	PL_OPT(name, arg, pl_set_share, double, value, __VA_ARGS__)
/* In ns, from "10" (seconds), "1.5s", "200ms", "5m" or "2h". */
#define PL_OPT_DURATION(name, value, ...) \
	PL_OPT(name, "T", pl_set_duration, u64, value, __VA_ARGS__)
/* "512", "4K": bytes, up to 1G. */
#define PL_OPT_BYTES(name, value, ...) \
	PL_OPT(name, "BYTES", pl_set_bytes, u32, value, __VA_ARGS__)

#define PL_OPT_SEED(value, ...) \
	PL_OPT_U64("seed", "N", value, 0, U64_MAX, __VA_ARGS__)
#define PL_OPT_JSON(value) PL_OPT_FLAG("json", value, "print JSON")
#define PL_OPT_OUTPUT(value, help) \
	PL_OPT_STRING("output", "FILE", value, help, .letter = 'o')

typedef int pl_option_setter(const struct pl_option *option, const char *text,
			     struct pl_error *error);
pl_option_setter pl_set_flag, pl_set_string, pl_set_list, pl_set_u32,
	pl_set_u64, pl_set_real, pl_set_share, pl_set_duration, pl_set_bytes;

/**
 * struct pl_usage - a command's operands, and the rest of its --help
 * @synopsis: follows "pagelab NAME", as in "TRACE [OPTION]..."
 * @about: comes before the options; --help wraps it
 * @more: comes after them, as it is; or NULL
 * @min_args: operands, without a COMMAND
 * @max_args: likewise
 * @takes_command: what follows "--" is a COMMAND rather than operands
 */
struct pl_usage {
	const char *synopsis;
	const char *about;
	const char *more;
	int min_args;
	int max_args;
	bool takes_command;
};

struct pl_args {
	int count;
	char **words; /* the operands */
	char **command; /* ends in NULL; or is NULL if there is none */
};

/* Exits after --help, and with status 2 after a message on bad usage. */
struct pl_args pl_parse_options(int argc, char **argv,
				const struct pl_usage *usage,
				const struct pl_option *table);

/* The parsers behind the options, for other text. */
int pl_parse_u64(const char *text, u64 low, u64 high, u64 *value,
		 struct pl_error *error);
int pl_parse_real(const char *text, double *value, struct pl_error *error);
int pl_parse_duration(const char *text, u64 *ns, struct pl_error *error);

#endif /* _PL_UTIL_OPTIONS_H */
