/*
 * Round-robin scheduling: ready threads wait in one queue, and each runs until
 * it sleeps, yields or is preempted by the clock.
 *
 * There is no idle thread. With nothing to run, the processor waits here, on
 * the stack of the thread that ran last, for an interrupt to wake someone.
 */
#include <types.h>
#include <lib.h>
#include <curthread.h>
#include <scheduler.h>
#include <thread.h>
#include <machine/spl.h>

static struct thread *ready_first;
static struct thread *ready_last;
static int turn_is_over;

void make_runnable(struct thread *thread)
{
	assert(curspl > 0);
	assert(thread->t_state != THREAD_READY && thread->t_state != THREAD_EXITED);

	thread->t_state = THREAD_READY;
	thread->t_nextready = NULL;
	if (ready_first == NULL) {
		ready_first = thread;
	} else {
		ready_last->t_nextready = thread;
	}
	ready_last = thread;
}

struct thread *scheduler(void)
{
	struct thread *next;

	assert(curspl > 0);
	while (ready_first == NULL) {
		cpu_idle();
	}
	next = ready_first;
	ready_first = next->t_nextready;
	turn_is_over = 0;
	return next;
}

void scheduler_end_turn(void)
{
	turn_is_over = 1;
}

void scheduler_preempt(void)
{
	/* curthread is not running if the interrupt came while we were idle. */
	if (turn_is_over && curthread->t_state == THREAD_RUNNING) {
		thread_yield();
	}
}
