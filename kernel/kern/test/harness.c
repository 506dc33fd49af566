/*
 * Running one piece of test code in several threads at once.
 */
#include <types.h>
#include <lib.h>
#include <test.h>
#include <thread.h>
#include <machine/spl.h>

struct team {
	void (*work)(int number);
	int unfinished;
};

static void team_member(void *data, unsigned long number)
{
	struct team *team = data;

	team->work(number);

	/* Interrupts stay off, so this thread is gone before the waiter runs. */
	splhigh();
	team->unfinished--;
	thread_wakeup(team);
}

void test_run_threads(const char *name, void (*work)(int number))
{
	struct team team = { work, TEST_THREADS };
	int number, spl;

	for (number = 0; number < TEST_THREADS; number++) {
		int err = thread_fork(name, &team, number, team_member, NULL);

		if (err) {
			panic("%s: cannot start a thread: %s\n", name, strerror(err));
		}
	}

	spl = splhigh();
	while (team.unfinished > 0) {
		thread_sleep(&team);
	}
	splx(spl);
}
