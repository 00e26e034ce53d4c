// SPDX-License-Identifier: GPL-2.0
/* When the faults happen, and where. */
#include "report/survey.h"
#include "util/memory.h"

/* The miss ratio of fewer requests would show chance rather than a trend. */
#define MIN_BIN_REQUESTS 200
#define MIN_BINS 12

static void count(struct pl_fault_tally *tally, u8 *const *missed, size_t i)
{
	enum pl_role role;

	tally->requests++;
	for (role = 0; role < PL_NR_ROLES; role++)
		tally->faults[role] += missed[role][i];
}

static void scale_up(const struct pl_survey *survey, struct pl_fault_tally *tally)
{
	enum pl_role role;

	tally->requests = pl_survey_scaled(survey, tally->requests);
	for (role = 0; role < PL_NR_ROLES; role++)
		tally->faults[role] = pl_survey_scaled(survey, tally->faults[role]);
}

/* Nanoseconds from the first request to the latest, or 0 if that is unknown. */
static u64 duration(const struct pl_survey *survey)
{
	const struct pl_span *whole = survey->whole;
	u64 last = 0;
	size_t i;

	if (!(survey->trace->has & PL_HAS_TIMES))
		return 0;
	for (i = 0; i < whole->len; i++)
		last = max(last, whole->times[i]);
	return last - whole->times[0];
}

/* A short trace has a bin for each request. */
static size_t choose_bins(size_t requests, bool timed)
{
	if (timed)
		return PL_TIMELINE_BINS;
	if (requests <= PL_TIMELINE_BINS)
		return requests;
	return min_t(size_t, max_t(size_t, requests / MIN_BIN_REQUESTS, MIN_BINS),
		     PL_TIMELINE_BINS);
}

static void note_capacity(struct pl_timeline *timeline, size_t bin, u32 capacity)
{
	timeline->least[bin] = min(timeline->least[bin] ?: capacity, capacity);
	timeline->most[bin] = max(timeline->most[bin], capacity);
}

void pl_survey_timeline(struct pl_survey *survey, u8 *const *missed)
{
	struct pl_timeline *timeline = &survey->timeline;
	const struct pl_span *whole = survey->whole;
	u32 capacity = survey->history.start;
	u64 ns = duration(survey);
	size_t i, bin = 0, bins = choose_bins(whole->len, ns);
	struct pl_walk walk = {};
	double capacities = 0;

	timeline->nr_bins = bins;
	timeline->timed = ns;
	timeline->length = ns ? ns / 1e9 : survey->requests;

	while (pl_span_walk(whole, &walk)) {
		if (walk.mark && walk.mark->type == PL_MARK_RESIZE &&
		    survey->history.resizes)
			capacity = walk.mark->capacity;
		capacities += (double)capacity * (walk.to - walk.from);
		for (i = walk.from; i < walk.to; i++) {
			double part = ns ? (s64)(whole->times[i] - whole->times[0]) /
					   (double)ns : (i + 0.5) / whole->len;

			/* A clock that steps back stays in its bin. */
			while (bin + 1 < bins && bin + 1 <= part * bins)
				note_capacity(timeline, ++bin, capacity);
			note_capacity(timeline, bin, capacity);
			count(&timeline->bins[bin], missed, i);
		}
	}
	survey->mean_capacity = capacities / whole->len + 0.5;
	for (bin = 0; bin < bins; bin++)
		scale_up(survey, &timeline->bins[bin]);
}

static void nominate(struct pl_culprits *culprits, u32 number,
		     const struct pl_fault_tally *tally)
{
	u64 faults = tally->faults[PL_ROLE_BASE];
	size_t i = culprits->len;

	if (!faults)
		return;
	culprits->len += i < PL_TOP_SOURCES;
	for (; i && culprits->top[i - 1].tally.faults[PL_ROLE_BASE] < faults; i--)
		if (i < PL_TOP_SOURCES)
			culprits->top[i] = culprits->top[i - 1];
	if (i < PL_TOP_SOURCES)
		culprits->top[i] = (struct pl_culprit){ number, *tally };
}

void pl_survey_culprits(struct pl_survey *survey, u8 *const *missed)
{
	const struct pl_names *names = &survey->trace->names;
	const struct pl_span *whole = survey->whole;
	bool files = names->nr_files > PL_FIRST_FILE + 1;
	u32 number, len = files ? names->nr_files : whole->nr_pages;
	struct pl_fault_tally *tallies = pl_alloc(len, sizeof(*tallies));
	size_t i;

	for (i = 0; i < whole->len; i++) {
		u32 page = whole->pages[i];

		count(&tallies[files ? pl_page_name(names, page).file : page],
		      missed, i);
	}
	survey->culprits.files = files;
	for (number = 0; number < len; number++) {
		/* A sample holds part of each file, but all of a page or none. */
		if (files)
			scale_up(survey, &tallies[number]);
		nominate(&survey->culprits, number, &tallies[number]);
	}
	free(tallies);
}
