/*
 * Semaphores, locks and condition variables, built on thread_sleep.
 *
 * Each operation turns interrupts off, so that testing a condition and going
 * to sleep on it are one step. A woken thread tests again, because another may
 * have run first and taken what it was waiting for.
 */
#include <types.h>
#include <lib.h>
#include <curthread.h>
#include <synch.h>
#include <thread.h>
#include <machine/spl.h>

/* A thread in cv_wait. It lives on that thread's stack, which sleeps on it. */
struct cv_waiter {
	struct cv_waiter *next;
};

/* Allocates a zeroed object, with the copy of its name right behind it. */
static void *create_named(size_t size, const char *name, char **name_copy)
{
	char *object = kmalloc(size + strlen(name) + 1);

	if (object != NULL) {
		bzero(object, size);
		*name_copy = strcpy(object + size, name);
	}
	return object;
}

static void destroy_unused(void *object)
{
	int spl = splhigh();

	assert(!thread_hassleepers(object));
	kfree(object);
	splx(spl);
}

struct semaphore *sem_create(const char *name, int count)
{
	char *name_copy;
	struct semaphore *sem = create_named(sizeof(*sem), name, &name_copy);

	assert(count >= 0);
	if (sem != NULL) {
		sem->name = name_copy;
		sem->count = count;
	}
	return sem;
}

void sem_destroy(struct semaphore *sem)
{
	destroy_unused(sem);
}

void P(struct semaphore *sem)
{
	int spl = splhigh();

	assert(!in_interrupt);
	while (sem->count == 0) {
		thread_sleep(sem);
	}
	sem->count--;
	splx(spl);
}

void V(struct semaphore *sem)
{
	int spl = splhigh();

	sem->count++;
	thread_wakeup(sem);
	splx(spl);
}

struct lock *lock_create(const char *name)
{
	char *name_copy;
	struct lock *lock = create_named(sizeof(*lock), name, &name_copy);

	if (lock != NULL) {
		lock->name = name_copy;
	}
	return lock;
}

void lock_destroy(struct lock *lock)
{
	assert(lock->holder == NULL);
	destroy_unused(lock);
}

int lock_do_i_hold(struct lock *lock)
{
	return lock->holder == curthread;
}

void lock_acquire(struct lock *lock)
{
	int spl = splhigh();

	assert(!in_interrupt);
	assert(!lock_do_i_hold(lock));
	while (lock->holder != NULL) {
		thread_sleep(lock);
	}
	lock->holder = curthread;
	splx(spl);
}

void lock_release(struct lock *lock)
{
	int spl = splhigh();

	assert(lock_do_i_hold(lock));
	lock->holder = NULL;
	thread_wakeup(lock);
	splx(spl);
}

struct cv *cv_create(const char *name)
{
	char *name_copy;
	struct cv *cv = create_named(sizeof(*cv), name, &name_copy);

	if (cv != NULL) {
		cv->name = name_copy;
	}
	return cv;
}

void cv_destroy(struct cv *cv)
{
	assert(cv->waiters == NULL);
	kfree(cv);
}

void cv_wait(struct cv *cv, struct lock *lock)
{
	struct cv_waiter self = { NULL };
	struct cv_waiter **end = &cv->waiters;
	int spl = splhigh();

	while (*end != NULL) {
		end = &(*end)->next;
	}
	*end = &self;
	lock_release(lock);
	thread_sleep(&self);
	splx(spl);
	lock_acquire(lock);
}

void cv_signal(struct cv *cv, struct lock *lock)
{
	int spl = splhigh();
	struct cv_waiter *first = cv->waiters;

	assert(lock_do_i_hold(lock));
	if (first != NULL) {
		cv->waiters = first->next;
		thread_wakeup(first);
	}
	splx(spl);
}

void cv_broadcast(struct cv *cv, struct lock *lock)
{
	do {
		cv_signal(cv, lock);
	} while (cv->waiters != NULL);
}
