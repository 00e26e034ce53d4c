// SPDX-License-Identifier: GPL-2.0
/* pagelab top on a terminal: drawing and keys. */
#include <curses.h>
#include <locale.h>
#include <poll.h>
#include <unistd.h>

#include "live/signals.h"
#include "live/top/screen.h"
#include "live/top/view.h"
#include "util/clock.h"
#include "util/text.h"

#define ESCAPE 27
#define DELETE 127
#define ESCAPE_DELAY_MS 50
#define FOOTER_LINES 2

#define AREA_KEYS \
	"p policy  1-9 use shadow  s shadows  c capacity  +/- resize  o OPT  q quit"
#define CGROUP_KEYS "o count anew  q quit"

/**
 * struct screen - the state of the display
 * @monitor: what it shows
 * @asking: the key whose value is being typed, or 0
 * @target: the area that it is for
 * @answer: typed so far
 * @message: what came of the last key
 * @done: the user has left
 */
struct screen {
	struct pl_monitor *monitor;
	int asking;
	char target[PAGELAB_NAME_LEN];
	char answer[256];
	struct pl_error message;
	bool done;
};

/* Pads @text to the full width, or cuts it there. */
static void draw_line(int row, const char *text, attr_t attributes)
{
	attrset(attributes);
	mvhline(row, 0, ' ' | attributes, COLS);
	mvinsstr(row, 0, text);
	attrset(A_NORMAL);
}

static const char *question(int key)
{
	return key == 'p' ? "policy" : key == 's' ? "shadows" : "capacity";
}

static void draw_footer(const struct screen *screen)
{
	char *text = pl_safe(screen->message.text);

	draw_line(LINES - 1, screen->asking ? "Enter applies  Esc cancels" :
		  screen->monitor->cgroup ? CGROUP_KEYS : AREA_KEYS, A_REVERSE);
	draw_line(LINES - 2, text, A_BOLD);
	free(text);
	if (screen->asking)
		mvprintw(LINES - 2, 0, "%s for %s: %s", question(screen->asking),
			 screen->target, screen->answer);
	curs_set(!!screen->asking);
}

static void draw(const struct screen *screen)
{
	static const attr_t attributes[] = {
		[PL_STYLE_PLAIN] = A_NORMAL,
		[PL_STYLE_HEADING] = A_REVERSE,
		[PL_STYLE_CHOSEN] = A_BOLD,
	};
	struct pl_top_view view;
	int row;

	pl_top_view_init(&view, screen->monitor, max(LINES / 3, 1));
	erase();
	for (row = 0; row < min((int)view.len, LINES - FOOTER_LINES); row++)
		draw_line(row, view.lines[row].text,
			  attributes[view.lines[row].style]);
	pl_top_view_destroy(&view);
	draw_footer(screen);
	refresh();
}

static void change(struct screen *screen, const char *name,
		   struct pl_config config)
{
	const struct pl_area_change settings = { .config = config };
	struct pl_monitor *monitor = screen->monitor;

	if (!pl_control_set(monitor->control, name, &settings, &screen->message))
		pl_monitor_sample(monitor, &screen->message);
}

static void apply_answer(struct screen *screen)
{
	u32 page_size = getpagesize();
	struct pl_config config = {};

	if (screen->asking == 's')
		config.shadows = screen->answer;
	else if (!*screen->answer)
		return;
	else if (screen->asking == 'p')
		config.policy = screen->answer;
	else if (pl_parse_size(screen->answer, page_size, page_size,
			       &config.capacity, &screen->message))
		return;
	change(screen, screen->target, config);
}

static void type(struct screen *screen, int key)
{
	size_t len = strlen(screen->answer);

	if (key == '\n' || key == '\r' || key == KEY_ENTER) {
		apply_answer(screen);
		screen->asking = 0;
	} else if (key == ESCAPE) {
		screen->asking = 0;
	} else if (key == KEY_BACKSPACE || key == DELETE || key == '\b') {
		screen->answer[len - !!len] = '\0';
	} else if (key >= ' ' && key < DELETE && len + 1 < sizeof(screen->answer)) {
		screen->answer[len] = key;
		screen->answer[len + 1] = '\0';
	}
}

/* Shadows are edited, so that a stray Enter does not remove them all. */
static void ask(struct screen *screen, int key, const struct pl_area *area)
{
	char *next = screen->answer, *end = next + sizeof(screen->answer);
	unsigned int i;

	screen->asking = key;
	memcpy(screen->target, area->name, sizeof(screen->target));
	*next = '\0';
	for (i = 1; key == 's' && i < area->nr_members && next < end; i++)
		next += snprintf(next, end - next, "%s%s", i > 1 ? "," : "",
				 area->members[i].policy);
}

/* A quarter more, or a fifth less, so that one key undoes the other. */
static u32 stepped(u64 capacity, bool up)
{
	if (up)
		return min_t(u64, capacity + (capacity / 4 ?: 1), PL_MAX_CAPACITY);
	return max_t(u64, capacity - (capacity / 5 ?: 1), 1);
}

static void press_for_area(struct screen *screen, int key,
			   const struct pl_area *area)
{
	struct pl_monitor *monitor = screen->monitor;
	struct pl_config config = {};

	if (key == KEY_UP || key == 'k')
		pl_monitor_select(monitor, -1);
	else if (key == KEY_DOWN || key == 'j')
		pl_monitor_select(monitor, 1);
	else if (key == 'p' || key == 's' || key == 'c')
		ask(screen, key, area);
	else if (key == 'o' && pl_monitor_reading(monitor, area))
		pl_monitor_stop_measuring(monitor);
	else if (key == 'o')
		pl_monitor_measure(monitor);
	else if (key == '+' || key == '=' || key == '-')
		config.capacity = stepped(area->capacity, key != '-');
	else if (key >= '1' && key <= '9' && key - '0' < (int)area->nr_members)
		config.policy = area->members[key - '0'].policy;

	if (config.capacity || config.policy)
		change(screen, area->name, config);
}

static void press(struct screen *screen, int key)
{
	const struct pl_area *area = pl_monitor_area(screen->monitor);

	if (key == KEY_RESIZE)
		return;
	*screen->message.text = '\0';
	if (screen->asking)
		type(screen, key);
	else if (key == 'q')
		screen->done = true;
	else if (area)
		press_for_area(screen, key, area);
	else if (key == 'o' && screen->monitor->cgroup)
		pl_monitor_measure(screen->monitor);
}

static void take_input(struct screen *screen, const struct pl_signals *signals,
		       u64 due_ns)
{
	struct pollfd fds[] = {
		{ .fd = STDIN_FILENO, .events = POLLIN },
		{ .fd = signals->fd, .events = POLLIN },
	};
	int key;

	poll(fds, ARRAY_SIZE(fds), pl_ms_until(due_ns));
	screen->done = fds[1].revents || fds[0].revents & (POLLHUP | POLLERR);
	while (!screen->done && (key = getch()) != ERR)
		press(screen, key);
}

static int interact(struct pl_monitor *monitor, const struct pl_signals *signals,
		    u64 interval_ns, struct pl_error *error)
{
	struct screen screen = { .monitor = monitor };
	u64 now, due_ns = pl_now_ns() + interval_ns;
	int ret = 0;

	cbreak();
	noecho();
	nodelay(stdscr, true);
	keypad(stdscr, true);
	set_escdelay(ESCAPE_DELAY_MS);
	while (!ret && !screen.done) {
		draw(&screen);
		now = pl_now_ns();
		if (now < due_ns) {
			take_input(&screen, signals, due_ns);
			continue;
		}
		ret = pl_monitor_sample(monitor, error);
		due_ns = now + interval_ns;
		take_input(&screen, signals, 0);
	}
	return ret;
}

int pl_screen_run(struct pl_monitor *monitor, u64 interval_ns,
		  struct pl_error *error)
{
	struct pl_signals signals;
	SCREEN *terminal;
	int ret;

	setlocale(LC_CTYPE, "");
	terminal = newterm(NULL, stdout, stdin);
	if (!terminal)
		return pl_fail(error, -ENOTTY,
			       "the terminal \"%s\" is unknown; set TERM, or use --count",
			       getenv("TERM") ?: "");
	ret = pl_signals_catch(&signals, error);
	if (!ret)
		ret = interact(monitor, &signals, interval_ns, error);
	endwin();
	delscreen(terminal);
	if (signals.fd >= 0)
		pl_signals_release(&signals);
	return ret;
}
