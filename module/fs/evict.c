// SPDX-License-Identifier: GPL-2.0
#include "fs/area.h"
#include "fs/folio.h"
#include "fs/inode.h"
#include "fs/writeback.h"

#define SWEEP_PERIOD (HZ / 10)
#define STUCK_PERIOD (2 * HZ)

/* Writes that one attempt waits for, if the page keeps being dirtied. */
#define MAX_WRITES 4

/* Attempts by requests before a victim is left to the sweeper. */
#define MAX_ATTEMPTS 8

/* Victims that cannot be written before the area refuses to take more data. */
#define MAX_UNWRITABLE 1024

/**
 * struct pl_victim - a page that was evicted but may still be in memory
 * @link: in a task's struct pl_victims, or in one of the evictor's lists
 * @file: with a use counted
 * @index: in @file
 * @task: whose @instruction needs the page, or NULL; only ever compared
 * @instruction: see @task
 * @due: when the sweeper steps in, in jiffies
 * @attempts: so far
 * @error: of the last attempt
 */
struct pl_victim {
	struct list_head link;
	struct pl_file *file;
	pgoff_t index;
	const struct task_struct *task;
	u64 instruction;
	unsigned long due;
	unsigned int attempts;
	int error;
};

static bool is_unwritable(const struct pl_victim *victim)
{
	return victim->error && victim->error != -EBUSY &&
	       victim->error != -EINTR;
}

static void free_victim(struct pl_area *area, struct pl_victim *victim)
{
	list_del(&victim->link);
	pl_file_put(&area->pages, victim->file);
	area->evictor.lingering--;
	kfree(victim);
}

static void postpone(struct pl_evictor *evictor, struct pl_victim *victim)
{
	bool stuck = is_unwritable(victim) || victim->attempts >= MAX_ATTEMPTS;
	bool for_long = is_unwritable(victim) || victim->attempts > MAX_ATTEMPTS;

	victim->due = jiffies + (for_long ? STUCK_PERIOD : SWEEP_PERIOD);
	list_move_tail(&victim->link, stuck ? &evictor->stuck : &evictor->waiting);
	queue_delayed_work(system_unbound_wq, &evictor->sweeper, SWEEP_PERIOD);
}

static struct folio *find_folio(const struct pl_file *file, pgoff_t index)
{
	struct folio *folio;

	if (!file->inode)
		return NULL;
	folio = filemap_get_folio(file->inode->i_mapping, index);
	return IS_ERR(folio) ? NULL : folio;
}

bool pl_evict_leftover(const struct pl_file *file, pgoff_t index)
{
	struct folio *folio = find_folio(file, index);
	bool gone = false;

	if (!folio)
		return true;
	if (folio_trylock(folio)) {
		gone = !pl_folio_remove(folio);
		folio_unlock(folio);
	}
	folio_put(folio);
	return gone;
}

void pl_evict_page(struct pl_area *area, struct pl_file *file, pgoff_t index)
{
	struct pl_victims *victims = area->evictor.collecting;
	const struct pl_mapped page = { file, index, victims->instruction };
	struct pl_victim *victim;
	bool spare;

	/*
	 * An instruction that needs two pages would fault forever if each
	 * evicted the other: in a tiny area, or under mru in any.
	 */
	spare = page.instruction && pl_window_is_recent(&area->window, &page);
	cond_resched();
	if (!spare && pl_evict_leftover(file, index))
		return;

	victim = kzalloc(sizeof(*victim), GFP_NOFS | __GFP_NOFAIL);
	victim->file = pl_file_get(file);
	victim->index = index;
	area->evictor.lingering++;
	list_add_tail(&victim->link, &victims->list);
	if (spare) {
		victim->task = current;
		victim->instruction = page.instruction;
		postpone(&area->evictor, victim);
	}
}

static struct pl_victim *find_victim(const struct list_head *list,
				     const struct pl_file *file, pgoff_t index)
{
	struct pl_victim *victim;

	list_for_each_entry(victim, list, link)
		if (victim->file == file && victim->index == index)
			return victim;
	return NULL;
}

void pl_evict_cancel(struct pl_area *area, const struct pl_file *file,
		     pgoff_t index)
{
	struct pl_victim *victim =
		find_victim(&area->evictor.waiting, file, index) ?:
		find_victim(&area->evictor.stuck, file, index);

	if (victim)
		free_victim(area, victim);
}

bool pl_evict_is_spared(const struct pl_area *area, const struct pl_file *file,
			pgoff_t index, u64 instruction)
{
	const struct pl_victim *victim =
		find_victim(&area->evictor.waiting, file, index);

	return victim && victim->instruction == instruction;
}

void pl_victims_take_waiting(struct pl_area *area, struct pl_victims *victims)
{
	struct pl_victim *victim, *older;
	unsigned int spared = 0;

	list_for_each_entry_safe_reverse(victim, older, &area->evictor.waiting,
					 link) {
		if (victim->task && victim->task != current)
			continue;
		if (victim->task && victim->instruction == victims->instruction &&
		    ++spared < PL_INSTRUCTION_PAGES)
			continue;
		list_move(&victim->link, &victims->list);
	}
}

/* Returns the folio of a page that is not resident, or NULL. */
static struct folio *find_leftover(struct pl_area *area,
				   const struct pl_file *file, pgoff_t index)
{
	struct folio *folio = NULL;

	pl_area_lock(area);
	if (!pl_area_holds(area, file, index))
		folio = find_folio(file, index);
	pl_area_unlock(area);
	return folio;
}

/*
 * One step towards evicting a locked folio; -EAGAIN while it is being written.
 * The folio's lock keeps its inode alive for as long as it has a mapping, and
 * the area's lock does so through the removal.
 */
static int evict_step(struct pl_area *area, const struct pl_file *file,
		      struct folio *folio, unsigned int writes)
{
	int ret = 0;

	pl_area_lock(area);
	if (!pl_area_holds(area, file, folio->index))
		ret = pl_folio_remove(folio);
	pl_area_unlock(area);
	if (ret != -EAGAIN || folio_test_writeback(folio))
		return ret;

	ret = READ_ONCE(PL_I(folio->mapping->host)->write_error);
	if (ret && writes)
		return ret;
	if (writes >= MAX_WRITES)
		return -EBUSY;
	pl_write_victim(folio);
	return -EAGAIN;
}

int pl_evict_wait(struct pl_area *area, const struct pl_file *file,
		  pgoff_t index)
{
	struct folio *folio = find_leftover(area, file, index);
	unsigned int writes = 0;
	int ret;

	if (!folio)
		return 0;
	do {
		ret = folio_lock_killable(folio);
		if (ret)
			break;
		ret = evict_step(area, file, folio, writes++);
		folio_unlock(folio);
		if (ret == -EAGAIN && folio_wait_writeback_killable(folio))
			ret = -EINTR;
	} while (ret == -EAGAIN);
	folio_put(folio);
	return ret;
}

/* Lets the writes of many dirty victims overlap. */
static void start_writes(struct pl_area *area, const struct pl_victims *victims)
{
	const struct pl_victim *victim;

	list_for_each_entry(victim, &victims->list, link) {
		struct folio *folio =
			find_leftover(area, victim->file, victim->index);

		if (!folio)
			continue;
		if (folio_trylock(folio)) {
			if (folio->mapping && !folio_test_writeback(folio))
				pl_write_victim(folio);
			folio_unlock(folio);
		}
		folio_put(folio);
		cond_resched();
	}
}

/*
 * What looks like a pin is mostly another CPU's LRU batch, or the worker that
 * has just woken us from the folio's write. Both are gone once a work item has
 * run on every CPU.
 */
static int try_victim(struct pl_area *area, struct pl_victim *victim)
{
	int ret = pl_evict_wait(area, victim->file, victim->index);

	if (victim->attempts++ || ret != -EBUSY)
		return ret;
	pl_drain_lru_everywhere();
	return pl_evict_wait(area, victim->file, victim->index);
}

static void try_victims(struct pl_area *area, struct pl_victims *victims)
{
	struct pl_victim *victim, *next;

	if (!list_is_singular(&victims->list))
		start_writes(area, victims);
	list_for_each_entry_safe(victim, next, &victims->list, link) {
		victim->task = NULL;
		victim->instruction = 0;
		victim->error = try_victim(area, victim);
		if (!victim->error) {
			pl_area_lock(area);
			free_victim(area, victim);
			pl_area_unlock(area);
		}
		cond_resched();
	}
}

void pl_victims_defer(struct pl_area *area, struct pl_victims *victims)
{
	struct pl_victim *victim, *next;

	if (list_empty(&victims->list))
		return;
	pl_area_lock(area);
	list_for_each_entry_safe(victim, next, &victims->list, link)
		postpone(&area->evictor, victim);
	pl_area_unlock(area);
}

void pl_victims_evict(struct pl_area *area, struct pl_victims *victims)
{
	try_victims(area, victims);
	pl_victims_defer(area, victims);
}

/* Returns the error of any victim that cannot be written, and counts them. */
static int count_unwritable(const struct list_head *list, unsigned long *count)
{
	const struct pl_victim *victim;
	int error = 0;

	*count = 0;
	list_for_each_entry(victim, list, link) {
		if (is_unwritable(victim)) {
			error = victim->error;
			++*count;
		}
	}
	return error;
}

int pl_evict_excess(struct pl_area *area, struct pl_victims *victims,
		    struct pl_error *error)
{
	const struct pl_cache *active;
	unsigned long left, unwritable;
	struct list_head *link;
	int tries, cause;

	pl_area_lock(area);
	list_splice_init(&area->evictor.waiting, &victims->list);
	list_splice_init(&area->evictor.stuck, &victims->list);
	active = pl_engine_active(&area->engine);
	left = active->capacity - active->resident;
	pl_area_unlock(area);

	try_victims(area, victims);
	cause = count_unwritable(&victims->list, &unwritable);
	for (tries = 0; tries < MAX_ATTEMPTS && !cause &&
			!list_empty(&victims->list); tries++) {
		schedule_timeout_killable(tries);
		pl_drain_lru_everywhere();
		try_victims(area, victims);
		cause = count_unwritable(&victims->list, &unwritable);
	}
	list_for_each(link, &victims->list)
		left--;
	pl_victims_defer(area, victims);

	if ((long)left >= 0)
		return 0;
	if (cause)
		return pl_fail(error, -EBUSY,
			       "the capacity is set, but %lu dirty pages cannot be written (%pe) and stay until they can",
			       unwritable, ERR_PTR(cause));
	return pl_fail(error, -EBUSY,
		       "the capacity is set, but %ld pages beyond it are pinned for I/O and stay until it ends",
		       -(long)left);
}

static void take_due(struct list_head *list, struct pl_victims *victims)
{
	struct pl_victim *victim, *next;

	list_for_each_entry_safe(victim, next, list, link)
		if (time_after_eq(jiffies, victim->due))
			list_move_tail(&victim->link, &victims->list);
}

static void sweep(struct work_struct *work)
{
	struct pl_area *area = container_of(to_delayed_work(work),
					    struct pl_area, evictor.sweeper);
	struct pl_evictor *evictor = &area->evictor;
	struct pl_victims victims;
	unsigned long unwritable;
	int error;

	pl_victims_init(&victims, 0);
	pl_area_lock(area);
	take_due(&evictor->waiting, &victims);
	take_due(&evictor->stuck, &victims);
	pl_area_unlock(area);

	if (!list_empty(&victims.list))
		pl_drain_lru_everywhere();
	pl_victims_evict(area, &victims);

	pl_area_lock(area);
	error = count_unwritable(&evictor->stuck, &unwritable);
	WRITE_ONCE(evictor->write_error, unwritable > MAX_UNWRITABLE ? error : 0);
	if (!list_empty(&evictor->waiting) || !list_empty(&evictor->stuck))
		queue_delayed_work(system_unbound_wq, &evictor->sweeper,
				   SWEEP_PERIOD);
	pl_area_unlock(area);
}

void pl_evictor_init(struct pl_evictor *evictor)
{
	INIT_LIST_HEAD(&evictor->waiting);
	INIT_LIST_HEAD(&evictor->stuck);
	INIT_DELAYED_WORK(&evictor->sweeper, sweep);
}

void pl_evictor_stop(struct pl_area *area)
{
	struct pl_evictor *evictor = &area->evictor;
	struct pl_victim *victim, *next;

	cancel_delayed_work_sync(&evictor->sweeper);
	pl_area_lock(area);
	list_splice_init(&evictor->waiting, &evictor->stuck);
	list_for_each_entry_safe(victim, next, &evictor->stuck, link)
		free_victim(area, victim);
	pl_area_unlock(area);
}
