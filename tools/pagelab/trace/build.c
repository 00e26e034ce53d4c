// SPDX-License-Identifier: GPL-2.0
#include "trace/builder.h"
#include "util/memory.h"

bool pl_build_full(const struct pl_trace *trace)
{
	const struct pl_builder *builder = trace->builder;
	const struct pl_span *span = &builder->span;

	return span->len + span->nr_marks >= builder->wanted;
}

u32 pl_build_file(struct pl_trace *trace, u64 id, const char *name)
{
	u32 number = pl_names_file(&trace->names, id);
	struct pl_file *file = &trace->names.files[number];

	if (name && (!file->name || strcmp(file->name, name))) {
		free(file->name);
		file->name = pl_strdup(name);
	}
	return number;
}

void pl_build_time(struct pl_trace *trace, u64 ns)
{
	trace->builder->time_ns = ns;
	trace->has |= PL_HAS_TIMES;
}

static void grow_span(struct pl_trace *trace, size_t len)
{
	struct pl_span *span = &trace->builder->span;
	size_t room = len + len / 4 + 64;

	span->pages = pl_big_resize(span->pages, room, sizeof(*span->pages));
	if (trace->options.want & PL_WANT_FLAGS || trace->sets)
		span->flags = pl_big_resize(span->flags, room,
					    sizeof(*span->flags));
	if (trace->options.want & PL_WANT_TIMES)
		span->times = pl_big_resize(span->times, room,
					    sizeof(*span->times));
	span->room = room;
}

/* Lengthens the span by @n pages with @flags, and returns the first of them. */
static inline size_t extend(struct pl_trace *trace, size_t n, u8 flags)
{
	struct pl_builder *builder = trace->builder;
	struct pl_span *span = &builder->span;
	size_t i, at = span->len;

	if (unlikely(at + n > span->room))
		grow_span(trace, at + n);
	if (span->flags)
		memset(span->flags + at, flags, n);
	for (i = 0; span->times && i < n; i++)
		span->times[at + i] = builder->time_ns;
	span->len += n;
	trace->requests += n;
	builder->joinable = true;
	return at;
}

/* Numbers the last @n pages of the span. */
static void number_last(struct pl_trace *trace, const u32 *files,
			const u64 *indexes, size_t n)
{
	struct pl_builder *builder = trace->builder;
	u32 *pages = builder->span.pages + builder->span.len - n;

	pl_number_all(&trace->names.pages, files, indexes, n, pages);
	if (builder->drops)
		pl_drops_notice(builder->drops, &trace->names, pages, n);
}

void pl_build_flush(struct pl_trace *trace)
{
	struct pl_builder *builder = trace->builder;

	if (builder->nr_pending)
		number_last(trace, builder->files, builder->indexes,
			    builder->nr_pending);
	builder->nr_pending = 0;
}

void pl_build_request(struct pl_trace *trace, u32 file, u64 index, u32 count,
		      unsigned int flags)
{
	struct pl_builder *builder = trace->builder;

	if (!builder->joinable)
		flags &= ~PL_REF_JOINED;
	if (count > 1 || flags & PL_REF_JOINED)
		trace->has |= PL_HAS_SETS;
	if (flags & PL_REF_WRITE)
		trace->has |= PL_HAS_WRITES;
	if (flags & PL_REF_MAPPED)
		trace->has |= PL_HAS_MAPPED;

	while (count) {
		size_t at, i = builder->nr_pending;
		size_t n = min_t(size_t, count, PL_PENDING - i);

		at = extend(trace, n, flags | PL_REF_JOINED);
		if (builder->span.flags)
			builder->span.flags[at] = flags;
		for (builder->nr_pending += n; i < builder->nr_pending; i++) {
			builder->files[i] = file;
			builder->indexes[i] = index++;
		}
		if (builder->nr_pending == PL_PENDING)
			pl_build_flush(trace);
		flags |= PL_REF_JOINED;
		count -= n;
	}
}

void pl_build_numbers(struct pl_trace *trace, const u64 *numbers,
		      const u64 *times, size_t n)
{
	struct pl_span *span = &trace->builder->span;
	size_t at;

	if (!n)
		return;
	pl_build_flush(trace);
	at = extend(trace, n, 0);
	number_last(trace, NULL, numbers, n);
	if (!times)
		return;
	trace->has |= PL_HAS_TIMES;
	if (span->times)
		memcpy(span->times + at, times, n * sizeof(*times));
}

void pl_build_mark(struct pl_trace *trace, struct pl_mark mark)
{
	struct pl_span *span = &trace->builder->span;

	mark.at = span->len;
	pl_make_room(span->marks, span->mark_room, span->nr_marks + 1);
	span->marks[span->nr_marks++] = mark;
	trace->builder->joinable = false;
}

/* Resizes repeat the policies, which seldom change. */
static const char *keep_policies(struct pl_builder *builder, const char *text)
{
	size_t n = builder->nr_policies;

	if (n && !strcmp(builder->policies[n - 1], text))
		return builder->policies[n - 1];
	builder->policies = pl_realloc(builder->policies, n + 1,
				       sizeof(*builder->policies));
	builder->policies[builder->nr_policies++] = pl_strdup(text);
	return builder->policies[n];
}

void pl_build_resize(struct pl_trace *trace, u32 capacity, const char *policies)
{
	if (policies)
		policies = keep_policies(trace->builder, policies);
	if (!trace->recording.policies)
		trace->recording.policies = policies;
	if (!trace->capacity && !trace->requests)
		trace->capacity = capacity;
	else if (capacity != trace->capacity)
		trace->has |= PL_HAS_RESIZES;
	trace->least_capacity = min(trace->least_capacity ?: capacity, capacity);
	trace->most_capacity = max(trace->most_capacity, capacity);
	pl_build_mark(trace, (struct pl_mark){
		.type = PL_MARK_RESIZE,
		.capacity = capacity,
		.policies = policies,
	});
}

void pl_build_warm(struct pl_trace *trace, u32 file, u64 index, u32 count)
{
	struct pl_builder *builder = trace->builder;

	for (; count; count--) {
		u32 fresh = trace->names.pages.len;
		u32 page = pl_number(&trace->names.pages, file, index++);

		/* A cache takes each page once. */
		if (page != fresh)
			continue;
		pl_make_room(trace->warm, builder->warm_room, trace->nr_warm + 1);
		trace->warm[trace->nr_warm++] = page;
		if (builder->drops)
			pl_drops_notice(builder->drops, &trace->names, &page, 1);
	}
}

void pl_build_gap(struct pl_trace *trace, u64 lost)
{
	trace->lost += min(lost, U64_MAX - trace->lost);
	pl_build_mark(trace, (struct pl_mark){ .type = PL_MARK_GAP, .lost = lost });
}
