/*
 * Kernel threads. A user program is a thread that has an address space.
 */
#ifndef _THREAD_H_
#define _THREAD_H_

#include <lib.h>
#include <machine/pcb.h>

struct addrspace;

enum thread_state {
	THREAD_RUNNING,		/* it is curthread, and is executing */
	THREAD_READY,		/* in the run queue */
	THREAD_SLEEPING,	/* until thread_wakeup(t_sleepaddr) */
	THREAD_EXITED		/* the next thread to run will free it */
};

struct thread {
	struct pcb t_pcb;		/* where its registers are while it waits */
	char *t_name;
	const void *t_sleepaddr;	/* what it waits for, or NULL */
	char *t_stack;			/* lowest address of its kernel stack */
	struct addrspace *t_vmspace;	/* its user memory, or NULL */
	enum thread_state t_state;
	struct thread *t_nextready;	/* link in the run queue */
	struct thread *t_nextall;	/* link in the list of all threads */
};

/* Turns the code that is booting into the first thread. */
void thread_bootstrap(void);

/*
 * Starts a thread that calls func(data1, data2) and exits when that returns.
 * Returns 0 or ENOMEM. Unless created is NULL it receives the new thread,
 * which may run, exit and be freed as soon as interrupts are on.
 */
int thread_fork(const char *name, void *data1, unsigned long data2,
		void (*func)(void *, unsigned long), struct thread **created);

/* Waits until a thread exits. Interrupts must be off since before its fork. */
void thread_join(struct thread *thread);

/* Ends the current thread and frees all that it owns. */
void thread_exit(int exitcode) NORETURN;

/* Lets the other ready threads have a turn. */
void thread_yield(void);

/*
 * Sleeps until someone calls thread_wakeup with the same address, which wakes
 * all who sleep on it. The address is only a label. Interrupts must be off for
 * both, or the wakeup could come between a sleeper's test and its sleep.
 */
void thread_sleep(const void *address);
void thread_wakeup(const void *address);
int thread_hassleepers(const void *address);

/* Panics if the current thread has run off the end of its kernel stack. */
void thread_checkstack(void);

/* The first C code that a new thread runs. Only switch.S calls it. */
void mi_threadstart(void *data1, unsigned long data2,
		    void (*func)(void *, unsigned long)) NORETURN;

#endif
