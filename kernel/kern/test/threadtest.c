/*
 * tt1: threads take turns when they yield, and are made to when they do not.
 */
#include <types.h>
#include <lib.h>
#include <clock.h>
#include <test.h>
#include <thread.h>

#define YIELDS 8

static volatile int arrived[TEST_THREADS];

static void print_and_yield(int number)
{
	int i;

	for (i = 0; i < YIELDS; i++) {
		putch('0' + number);
		thread_yield();
	}
}

/* Never yields, so the others can arrive only if the clock preempts it. */
static void spin_until_all_arrive(int number)
{
	u_int32_t started = clock_ticks;
	int other;

	arrived[number] = 1;
	for (other = 0; other < TEST_THREADS; other++) {
		while (!arrived[other]) {
			if (clock_ticks - started > 2 * HZ) {
				panic("tt1: thread %d was never preempted\n", number);
			}
		}
	}
}

int threadtest(int nargs, char **args)
{
	(void)nargs;
	(void)args;

	test_run_threads("tt1 yielder", print_and_yield);
	kprintf("\n");

	bzero((void *)arrived, sizeof(arrived));
	test_run_threads("tt1 spinner", spin_until_all_arrive);
	kprintf("Thread test done.\n");
	return 0;
}
