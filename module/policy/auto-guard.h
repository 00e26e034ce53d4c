/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What keeps auto close to lru.
 *
 * Only a hole can make auto fault where lru does not, and each does so at most
 * once. So a bet is allowed only if it could lose, along with all that are open,
 * and still leave
 *
 *	faults <= lru's faults + max(lru's faults / 20, the risk).
 *
 * Of that twentieth, 1/32 is credit for any bet, as is every fault saved. The
 * rest, and the risk, are a stake for what looks like the first lap of a loop.
 * Without a risk, a loop takes several laps to learn, each paying for the bets
 * of the next. No policy can do much better safely: that first lap might as
 * well be a scan followed by a set that fits. The risk has a limit that does
 * not grow with the cache, so that it counts only in short runs.
 */
#ifndef _PL_POLICY_AUTO_GUARD_H
#define _PL_POLICY_AUTO_GUARD_H

#include <pagelab/policy.h>

#define GUARD_BOUND 20
#define GUARD_FAULT 32 /* in credit, of which each of lru's faults earns 1 more */
#define GUARD_SAVINGS 2 /* faults for each frame: old gains excuse no more */
#define GUARD_MEMORY 4 /* lru's faults for each frame, over which returns count */
#define GUARD_PERIOD 16 /* lru's faults between reviews */
#define GUARD_NOVEL 256

/**
 * struct guard - zeroed but for @risk, it is ready
 * @credit: what auto may yet lose against lru, in 1/GUARD_FAULT of a fault
 * @stake: what it may lose beyond that, likewise
 * @total: lru's faults
 * @faults: its recent ones
 * @returns: its recent hits on new pages
 * @risk: in faults
 * @novelty: GUARD_NOVEL if no new page returns, down to 0 if half of them do
 */
struct guard {
	s64 credit;
	s64 stake;
	u64 total;
	u64 faults;
	u64 returns;
	u32 risk;
	u32 novelty;
};

/* The stake holds until the next review, so it allows for credit earned by then. */
static inline void guard_review(struct guard *guard, u32 capacity)
{
	s64 bound = div64_u64(guard->total * GUARD_FAULT, GUARD_BOUND);
	s64 risk = (s64)guard->risk * GUARD_FAULT, frames = capacity;
	u64 stake = max_t(s64, max(bound, risk) - guard->total - GUARD_PERIOD, 0);
	u64 returned;

	guard->faults += GUARD_PERIOD;
	returned = div64_u64(2 * GUARD_NOVEL * guard->returns, guard->faults);
	guard->novelty = GUARD_NOVEL - min_t(u64, returned, GUARD_NOVEL);
	guard->stake = min_t(u64, stake, frames * GUARD_FAULT) * guard->novelty /
		       GUARD_NOVEL;
	guard->credit = min(guard->credit, frames * GUARD_SAVINGS * GUARD_FAULT);
	if (guard->faults > (u64)frames * GUARD_MEMORY) {
		guard->faults /= 2;
		guard->returns /= 2;
	}
}

static inline void guard_lru_fault(struct guard *guard, u32 capacity)
{
	if (unlikely(guard->total++ % GUARD_PERIOD == 0))
		guard_review(guard, capacity);
	guard->credit += GUARD_FAULT + 1;
}

static inline void guard_fault(struct guard *guard)
{
	guard->credit -= GUARD_FAULT;
}

static inline bool guard_allows(const struct guard *guard, u32 holes)
{
	return guard->credit + guard->stake >= (holes + 1LL) * GUARD_FAULT;
}

#endif /* _PL_POLICY_AUTO_GUARD_H */
