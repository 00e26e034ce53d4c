// SPDX-License-Identifier: GPL-2.0
#include <endian.h>

#include "gen/script.h"
#include "util/memory.h"
#include "util/message.h"

#define EIGHT_DIGITS 100000000U

/* Room for a number and the text around it. */
#define MAX_ITEM 48

void pl_script_flush(struct pl_script *script)
{
	if (fwrite(script->buffer, 1, script->len, script->out) < script->len)
		script->failed = true;
	script->len = 0;
}

/* A digit a byte, the first lowest, by dividing all lanes of a word at once. */
static u64 split_digits(u32 value)
{
	u64 fours = value / 10000 | (u64)(value % 10000) << 32;
	u64 hundreds = (fours * 10486 >> 20) & 0x0000007f0000007fULL;
	u64 twos = hundreds | (fours - 100 * hundreds) << 16;
	u64 tens = (twos * 103 >> 10) & 0x000f000f000f000fULL;

	return tens | (twos - 10 * tens) << 8;
}

static char *put_digits(char *to, u64 digits, unsigned int skip)
{
	u64 text = htole64((digits | 0x3030303030303030ULL) >> (8 * skip));

	memcpy(to, &text, sizeof(text));
	return to + sizeof(text) - skip;
}

/* printf() would take several times as long as everything else in gen. */
static char *put_number(char *to, u64 value)
{
	u64 digits = split_digits(value % EIGHT_DIGITS);

	if (value >= EIGHT_DIGITS)
		return put_digits(put_number(to, value / EIGHT_DIGITS), digits, 0);
	return put_digits(to, digits, __builtin_ctzll(digits | 1ULL << 56) / 8);
}

static inline void put(struct pl_script *script, const char *before, u64 value,
		       const char *after)
{
	char *to;

	if (script->len > PL_SCRIPT_BUFFER - MAX_ITEM) {
		pl_script_flush(script);
		pl_progress("generating", script->requests, script->limit);
	}
	to = stpcpy(script->buffer + script->len, before);
	to = stpcpy(put_number(to, value), after);
	script->len = to - script->buffer;
}

static void serve(struct pl_cache *opponent, const u32 *pages, size_t n)
{
	u32 highest = 0;
	size_t i;

	for (i = 0; i < n; i++)
		highest = max(highest, pages[i]);
	if (pl_cache_reserve(opponent, max(highest + 1, opponent->nr_pages), n))
		pl_out_of_memory();
	if (n == 1)
		pl_cache_serve(opponent, pages, 1);
	else
		pl_cache_serve_set(opponent, pages, n);
}

void pl_script_request(struct pl_script *script, u64 page)
{
	put(script, "", page, "\n");
	script->requests++;
	if (script->opponent)
		serve(script->opponent, &(u32){ page }, 1);
}

void pl_script_set(struct pl_script *script, const u32 *pages, size_t n)
{
	size_t i;

	for (i = 0; i < n; i++)
		put(script, i ? " " : "{", pages[i], i + 1 < n ? "" : "}\n");
	script->requests++;
	if (script->opponent)
		serve(script->opponent, pages, n);
}

void pl_script_resize(struct pl_script *script, u32 capacity)
{
	if (capacity == script->capacity)
		return;
	put(script, "@capacity ", capacity, "\n");
	script->capacity = capacity;
	if (script->opponent)
		pl_cache_resize(script->opponent, capacity);
}

void pl_script_run(struct pl_script *script, u32 first, u32 last, u64 times)
{
	while (times-- && !script->failed) {
		u32 page;

		for (page = first; page != last; page += page < last ? 1 : -1)
			pl_script_request(script, page);
		pl_script_request(script, last);
	}
}

bool pl_script_next(struct pl_script *script)
{
	struct pl_resizer *resizer = script->resizer;

	if (script->failed || script->requests >= script->limit)
		return false;
	if (resizer && script->requests && !(script->requests % resizer->every))
		pl_script_resize(script,
				 resizer->next(resizer, script->capacity));
	return true;
}

void pl_script_requests(struct pl_script *script, const u64 *pages, size_t n)
{
	size_t i;

	for (i = 0; i < n && pl_script_next(script); i++)
		pl_script_request(script, pages[i]);
}
