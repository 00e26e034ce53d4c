// SPDX-License-Identifier: GPL-2.0
/* Walking a command line, and printing --help. */
#include <getopt.h>

#include "util/options.h"
#include "util/text.h"

#define HELP_COLUMN 26
#define MAX_OPTIONS 64

/* What getopt_long() returns, besides letters. */
enum {
	OPERAND = 1,
	HELP = 'h',
	FIRST_OPTION = 256,
};

struct getopt_tables {
	struct option longs[MAX_OPTIONS + 2];
	char letters[2 * MAX_OPTIONS + sizeof("-:h")];
};

static void print_option(const struct pl_option *option)
{
	int len = option->letter ? printf("  -%c, ", option->letter) :
				   printf("      ");

	len += printf("--%s", option->name);
	if (option->arg)
		len += printf(" %s", option->arg);
	if (len + 2 > HELP_COLUMN) {
		putchar('\n');
		len = 0;
	}
	printf("%*s", HELP_COLUMN - len, "");
	pl_put_wrapped(option->help, HELP_COLUMN, stdout);
}

static int print_help(const char *name, const struct pl_usage *usage,
		      const struct pl_option *option)
{
	printf("usage: pagelab %s %s\n\n", name, usage->synopsis);
	pl_put_wrapped(usage->about, 0, stdout);
	putchar('\n');
	for (; option->name; option++)
		print_option(option);
	print_option(&(struct pl_option){ .name = "help", .letter = HELP,
					  .help = "print this help" });
	if (usage->more)
		printf("\n%s%s", usage->more,
		       usage->more[strlen(usage->more) - 1] == '\n' ? "" : "\n");
	if (fflush(stdout))
		return pl_complain("cannot write the output: %m");
	return PL_EXIT_OK;
}

/* Copies @table to @to, with its groups opened. Returns the end of the copy. */
static struct pl_option *flatten(struct pl_option *to,
				 const struct pl_option *limit,
				 const struct pl_option *table)
{
	for (; table->name && to < limit; table++) {
		if (table->group)
			to = flatten(to, limit, table->group);
		else
			*to++ = *table;
	}
	return to;
}

static void fill_tables(struct getopt_tables *tables,
			const struct pl_option *options)
{
	char *letter = stpcpy(tables->letters, "-:h");
	int i;

	for (i = 0; options[i].name; i++) {
		tables->longs[i] = (struct option){
			.name = options[i].name,
			.has_arg = !!options[i].arg,
			.val = FIRST_OPTION + i,
		};
		if (options[i].letter)
			*letter++ = options[i].letter;
		if (options[i].letter && options[i].arg)
			*letter++ = ':';
	}
	tables->longs[i] = (struct option){ .name = "help", .val = HELP };
}

static const struct pl_option *find_option(const struct pl_option *option,
					   int code)
{
	if (code >= FIRST_OPTION)
		return &option[code - FIRST_OPTION];
	for (; option->name; option++)
		if (code && option->letter == code)
			return option;
	return NULL;
}

/* @word is the one that getopt_long() was at when it returned @code. */
static int take_option(const struct pl_option *options, int code,
		       const char *word)
{
	bool refused = code == '?' || code == ':';
	const struct pl_option *option =
		find_option(options, refused ? optopt : code);
	struct pl_error error;

	if (!option)
		return pl_bad_usage("unknown option \"%s\"", word);
	if (refused && option->arg)
		return pl_bad_usage("--%s needs %s", option->name, option->arg);
	if (refused)
		return pl_bad_usage("--%s takes no value", option->name);
	if (option->set(option, optarg, &error))
		return pl_bad_usage("--%s: %s", option->name, error.text);
	if (option->given)
		*option->given = true;
	return 0;
}

static int check_operands(const char *name, const struct pl_usage *usage,
			  const struct pl_args *args)
{
	if (args->count < usage->min_args)
		return pl_bad_usage("an argument is missing: pagelab %s %s",
				    name, usage->synopsis);
	if (args->count > usage->max_args)
		return pl_bad_usage("unexpected argument \"%s\"%s",
				    args->words[usage->max_args],
				    usage->takes_command ?
				    "; put -- before a command" : "");
	return 0;
}

struct pl_args pl_parse_options(int argc, char **argv,
				const struct pl_usage *usage,
				const struct pl_option *table)
{
	struct pl_option options[MAX_OPTIONS + 1] = {};
	struct pl_args args = { .words = argv + 1 };
	struct getopt_tables tables = {};

	pl_set_command_name(argv[0]);
	flatten(options, options + MAX_OPTIONS, table);
	fill_tables(&tables, options);
	for (optind = 0;;) {
		const char *word = argv[optind ?: 1];
		int code = getopt_long(argc, argv, tables.letters, tables.longs,
				       NULL);

		if (code < 0)
			break;
		if (code == HELP)
			exit(print_help(argv[0], usage, options));
		if (code == OPERAND)
			args.words[args.count++] = optarg;
		else if (take_option(options, code, word))
			exit(PL_EXIT_USAGE);
	}

	if (usage->takes_command && optind < argc)
		args.command = argv + optind;
	while (!usage->takes_command && optind < argc)
		args.words[args.count++] = argv[optind++];
	if (check_operands(argv[0], usage, &args))
		exit(PL_EXIT_USAGE);
	return args;
}
