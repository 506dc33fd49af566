/*
 * The life of a thread: fork, switch, sleep, wake and exit.
 *
 * All of the state here is protected by turning interrupts off. A switch
 * always happens with them off, and the thread that is switched to turns them
 * back on in its own time.
 */
#include <types.h>
#include <lib.h>
#include <addrspace.h>
#include <curthread.h>
#include <scheduler.h>
#include <thread.h>
#include <kern/errno.h>
#include <machine/spl.h>

/* Kept in the last word that a stack can grow into, to reveal an overflow. */
#define STACK_MAGIC 0xae11da33

struct thread *curthread;

/* Every thread, oldest first, linked by t_nextall. */
static struct thread *allthreads;

/* A thread cannot free the stack it stands on, so it waits here for the next. */
static struct thread *exited;

/* The pointer in allthreads that points at a thread; for NULL, the last one. */
static struct thread **link_to(struct thread *thread)
{
	struct thread **link = &allthreads;

	while (*link != thread) {
		link = &(*link)->t_nextall;
	}
	return link;
}

static struct thread *thread_create(const char *name, char *stack)
{
	struct thread *thread = kmalloc(sizeof(*thread));
	char *name_copy = kstrdup(name);

	if (thread == NULL || name_copy == NULL) {
		kfree(thread);
		kfree(name_copy);
		return NULL;
	}
	*thread = (struct thread){ .t_name = name_copy, .t_stack = stack };
	*(u_int32_t *)stack = STACK_MAGIC;
	return thread;
}

static void thread_destroy(struct thread *thread)
{
	assert(thread != curthread);
	*link_to(thread) = thread->t_nextall;
	if (thread->t_stack != bootstack) {
		kfree(thread->t_stack);
	}
	kfree(thread->t_name);
	kfree(thread);
}

void thread_bootstrap(void)
{
	curthread = thread_create("menu", bootstack);
	if (curthread == NULL) {
		panic("No memory for the first thread\n");
	}
	curthread->t_pcb.pcb_kstack = (vaddr_t)bootstack + STACK_SIZE;
	curthread->t_state = THREAD_RUNNING;
	allthreads = curthread;
}

void thread_checkstack(void)
{
	if (curthread != NULL && *(u_int32_t *)curthread->t_stack != STACK_MAGIC) {
		panic("Kernel stack overflow: a thread has only %d bytes\n", STACK_SIZE);
	}
}

/* The first thing that a thread does whenever it gets the processor. */
static void finish_switch(void)
{
	if (exited != NULL) {
		thread_destroy(exited);
		exited = NULL;
	}
	if (curthread->t_vmspace != NULL) {
		as_activate(curthread->t_vmspace);
	}
}

/* Gives up the processor. The caller has already changed curthread's state. */
static void mi_switch(void)
{
	struct thread *previous = curthread;

	assert(curspl > 0);
	assert(!in_interrupt);
	assert(previous->t_state != THREAD_RUNNING);
	thread_checkstack();

	curthread = scheduler();
	curthread->t_state = THREAD_RUNNING;
	if (curthread != previous) {
		md_switch(&previous->t_pcb, &curthread->t_pcb);
		finish_switch();
	}
}

int thread_fork(const char *name, void *data1, unsigned long data2,
		void (*func)(void *, unsigned long), struct thread **created)
{
	char *stack = kmalloc(STACK_SIZE);
	struct thread *thread = stack != NULL ? thread_create(name, stack) : NULL;
	int spl;

	if (thread == NULL) {
		kfree(stack);
		return ENOMEM;
	}
	md_initpcb(&thread->t_pcb, stack, data1, data2, func);
	if (created != NULL) {
		*created = thread;
	}

	spl = splhigh();
	*link_to(NULL) = thread;
	make_runnable(thread);
	splx(spl);
	return 0;
}

void mi_threadstart(void *data1, unsigned long data2, void (*func)(void *, unsigned long))
{
	finish_switch();
	spl0();
	func(data1, data2);
	thread_exit(0);
}

void thread_exit(int exitcode)
{
	struct addrspace *as = curthread->t_vmspace;

	splhigh();
	if (as != NULL) {
		kprintf("Program exited with code %d\n", exitcode);
		curthread->t_vmspace = NULL;
		as_destroy(as);
	}

	thread_wakeup(curthread);	/* for thread_join */
	assert(exited == NULL);
	exited = curthread;
	curthread->t_state = THREAD_EXITED;
	mi_switch();
	panic("A thread ran again after it had exited\n");
}

void thread_join(struct thread *thread)
{
	assert(thread != curthread);
	thread_sleep(thread);
}

void thread_yield(void)
{
	int spl = splhigh();

	make_runnable(curthread);
	mi_switch();
	splx(spl);
}

void thread_sleep(const void *address)
{
	assert(curspl > 0);
	assert(address != NULL);
	curthread->t_sleepaddr = address;
	curthread->t_state = THREAD_SLEEPING;
	mi_switch();
}

void thread_wakeup(const void *address)
{
	struct thread *thread;

	assert(curspl > 0);
	assert(address != NULL);
	for (thread = allthreads; thread != NULL; thread = thread->t_nextall) {
		if (thread->t_sleepaddr == address) {
			thread->t_sleepaddr = NULL;
			make_runnable(thread);
		}
	}
}

int thread_hassleepers(const void *address)
{
	struct thread *thread = allthreads;

	assert(curspl > 0);
	while (thread != NULL && thread->t_sleepaddr != address) {
		thread = thread->t_nextall;
	}
	return thread != NULL;
}
