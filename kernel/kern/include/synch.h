/*
 * Semaphores, locks and condition variables.
 *
 * Each create function copies the name, which is there for debugging, and
 * returns NULL when memory has run out. An interrupt handler may call V only.
 */
#ifndef _SYNCH_H_
#define _SYNCH_H_

struct thread;

/* A counter that never goes below zero: P waits and subtracts 1, V adds 1. */
struct semaphore {
	char *name;
	volatile int count;
};

struct semaphore *sem_create(const char *name, int count);
void sem_destroy(struct semaphore *sem);
void P(struct semaphore *sem);
void V(struct semaphore *sem);

/* Held by one thread at a time, and released by that same thread. */
struct lock {
	char *name;
	struct thread *volatile holder;
};

struct lock *lock_create(const char *name);
void lock_destroy(struct lock *lock);
void lock_acquire(struct lock *lock);
void lock_release(struct lock *lock);
int lock_do_i_hold(struct lock *lock);

/*
 * A place to wait, under a lock, for something to become true. Another thread
 * may get the lock first after a signal, so always call cv_wait in a loop.
 */
struct cv {
	char *name;
	struct cv_waiter *waiters;	/* longest waiting first */
};

struct cv *cv_create(const char *name);
void cv_destroy(struct cv *cv);
void cv_wait(struct cv *cv, struct lock *lock);
void cv_signal(struct cv *cv, struct lock *lock);
void cv_broadcast(struct cv *cv, struct lock *lock);

#endif
