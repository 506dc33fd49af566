/*
 * sy1, sy2 and sy3: semaphores, locks and condition variables.
 *
 * The threads yield at the worst moments on purpose, so that a primitive that
 * does not really keep others out is caught every time.
 */
#include <types.h>
#include <lib.h>
#include <synch.h>
#include <test.h>
#include <thread.h>
#include <machine/spl.h>

#define ROUNDS 20
#define SEATS  3

static struct semaphore *seats;
static struct lock *lock;
static struct cv *turn_changed;

static int seated, most_seated;
static int counter;

static void change_seated(int change)
{
	int spl = splhigh();

	seated += change;
	if (seated > most_seated) {
		most_seated = seated;
	}
	splx(spl);
}

static void share_seats(int number)
{
	int round;

	(void)number;
	for (round = 0; round < ROUNDS; round++) {
		P(seats);
		change_seated(+1);
		thread_yield();
		change_seated(-1);
		V(seats);
	}
}

/* A semaphore of SEATS must admit that many threads at once, and no more. */
int semtest(int nargs, char **args)
{
	(void)nargs;
	(void)args;

	seats = sem_create("sy1 seats", SEATS);
	assert(seats != NULL);
	most_seated = 0;
	test_run_threads("sy1", share_seats);
	sem_destroy(seats);

	assert(most_seated == SEATS);
	kprintf("Semaphore test done.\n");
	return 0;
}

static void count_slowly(int number)
{
	int round, seen;

	(void)number;
	for (round = 0; round < ROUNDS; round++) {
		assert(!lock_do_i_hold(lock));
		lock_acquire(lock);
		seen = counter;
		thread_yield();
		counter = seen + 1;
		lock_release(lock);
	}
}

/* Without a working lock, threads would overwrite each other's additions. */
int locktest(int nargs, char **args)
{
	(void)nargs;
	(void)args;

	lock = lock_create("sy2 counter");
	assert(lock != NULL);
	counter = 0;
	test_run_threads("sy2", count_slowly);
	lock_destroy(lock);

	assert(counter == TEST_THREADS * ROUNDS);
	kprintf("Lock test done.\n");
	return 0;
}

/* Turns go from the highest number down, against the order of the run queue. */
static void count_in_turn(int number)
{
	int round;

	for (round = 0; round < ROUNDS; round++) {
		int my_turn = round * TEST_THREADS + (TEST_THREADS - 1 - number);
		int wakeups = 0;

		lock_acquire(lock);
		while (counter != my_turn) {
			cv_wait(turn_changed, lock);
			assert(lock_do_i_hold(lock));

			/* More wakeups than broadcasts: cv_wait is not sleeping. */
			wakeups++;
			assert(wakeups < TEST_THREADS);
		}
		counter++;
		cv_broadcast(turn_changed, lock);
		lock_release(lock);
	}
}

int cvtest(int nargs, char **args)
{
	(void)nargs;
	(void)args;

	lock = lock_create("sy3 counter");
	turn_changed = cv_create("sy3 turn");
	assert(lock != NULL && turn_changed != NULL);
	counter = 0;
	test_run_threads("sy3", count_in_turn);
	cv_destroy(turn_changed);
	lock_destroy(lock);

	assert(counter == TEST_THREADS * ROUNDS);
	kprintf("CV test done.\n");
	return 0;
}
