// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the pages that a cgroup has when a watch begins. Its LRU lists would
 * be the short way, but their lock would stall the workload for the whole walk.
 * Going through physical memory takes no lock but that of one folio at a time.
 */
#include <linux/memory_hotplug.h>
#include <linux/sched/signal.h>

#include "trace/watch.h"

#define PAGES_PER_BREAK 4096

/* Returns, with a reference, the folio on an LRU list that starts at @pfn. */
static struct folio *get_lru_folio(unsigned long pfn)
{
	struct page *page = pfn_to_online_page(pfn);
	struct folio *folio;

	if (!page || PageTail(page))
		return NULL;
	folio = page_folio(page);
	if (!folio_test_lru(folio) || folio_test_anon(folio) ||
	    !folio_try_get(folio))
		return NULL;
	if (folio_page(folio, 0) == page && !PageTail(page) &&
	    folio_test_lru(folio))
		return folio;
	folio_put(folio);
	return NULL;
}

static void report_resident(struct pl_watch *watch, struct folio *folio)
{
	struct pl_sighting seen = pl_sight_folio(folio, PAGELAB_EVENT_RESIDENT);

	seen.value = folio_test_active(folio) || folio_test_referenced(folio) ||
		     folio_test_workingset(folio) || folio_mapped(folio);
	pl_watch_report(watch, &seen);
}

static void scan_page(struct pl_watch *watch, unsigned long pfn)
{
	struct folio *folio = get_lru_folio(pfn);

	if (!folio)
		return;
	/* The lock keeps the folio in its mapping, and so the inode alive. */
	if (folio_trylock(folio)) {
		if (!folio_test_anon(folio) && folio->mapping &&
		    pl_watch_owns(watch, folio) &&
		    pl_is_file_cache(folio->mapping))
			report_resident(watch, folio);
		folio_unlock(folio);
	}
	folio_put(folio);
}

int pl_watch_scan(struct pl_watch *watch)
{
	unsigned long pfn = ULONG_MAX, end = 0;
	int node;

	/* The spans of nodes may overlap, so go through them as one. */
	for_each_node_state(node, N_MEMORY) {
		pfn = min(pfn, node_start_pfn(node));
		end = max(end, node_end_pfn(node));
	}
	for (; pfn < end; pfn++) {
		scan_page(watch, pfn);
		if (pfn % PAGES_PER_BREAK)
			continue;
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	return 0;
}
