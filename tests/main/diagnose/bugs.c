/*
 * The menu command "bug NAME", for the bundled OS, 1.11 and 2.x alike.
 * Tests find each line by the comment at its end.
 */
#include <synch.h>
#include <machine/tlb.h>

#ifdef KASSERT
#define CHECK KASSERT
#define FORK(name, func, n) thread_fork(name, NULL, func, NULL, n)
#define WRITE_TLB tlb_write
#else
#define CHECK assert
#define FORK(name, func, n) thread_fork(name, NULL, n, func, NULL)
#define WRITE_TLB TLB_Write
#endif
#define BUG __attribute__((noinline, used)) static

struct account {
	struct account *next;
	volatile int balance;
};

static struct account first_account;
static struct account *volatile accounts = &first_account;
static struct lock *forks[2];
static struct semaphore *seated, *served;
static volatile int zero, sink;

BUG void bug_null(void)
{
	accounts->next->balance = 161; /* null */
}

BUG void bug_library(void)
{
	sink = strlen((char *)accounts->next); /* library */
}

BUG void bug_freed(void)
{
	accounts = kmalloc(8 * sizeof(*accounts));
	kfree(accounts);
	sink = accounts[4].next->balance; /* freed */
}

BUG void bug_call(void)
{
	void (*volatile callback)(void) = NULL;

	callback(); /* call */
	sink++;
}

BUG void bug_bus(void)
{
	*(volatile int *)0x9000beec = 1; /* bus */
}

BUG void bug_divide(void)
{
	sink = sink / zero; /* divide */
}

BUG void bug_assert(void)
{
	CHECK(accounts->balance > 5); /* assert */
}

BUG void bug_panic(void)
{
	panic("%s owes %d, %u, 0x%08x and %c\n", "Ann", -3, 7, 0xbeef, '!'); /* panic */
}

BUG void overrun(void)
{
	volatile unsigned words[2];
	int i;

	for (i = zero; i < 12; i++) {
		words[i] = words[i] >= 0x80000000 ? 0x41414140 : words[i];
	}
	thread_yield();
} /* smash */

BUG void bug_smash(void)
{
	overrun();
	sink++;
}

BUG void bug_scribble(void)
{
	*(volatile int *)(unsigned long)bug_null = 0; /* scribble */
	sink++;
}

BUG int descend(int depth)
{
	sink = depth < 0 ? 0 : descend(depth + 1); /* recurse */
	return sink;
}

BUG void recursing(void *unused, unsigned long n)
{
	descend(unused == NULL ? n : 0);
}

BUG void bug_recurse(void)
{
	FORK("diver", recursing, 0);
	P(served);
}

BUG void hoard(void) /* hoard */
{
	volatile char buffer[4400];
	unsigned i;

	/* Only as far as the end of the stack, which spares the neighbours. */
	for (i = (-(unsigned long)buffer) % 4096; i < sizeof(buffer); i++) {
		buffer[i] = 0;
	}
}

BUG void hoarding(void *unused, unsigned long n)
{
	int spl = splhigh();

	hoard();
	splx(spl);
	thread_yield();
	sink = unused == NULL ? n : 0;
}

BUG void bug_hoard(void)
{
	FORK("hoarder", hoarding, 0);
	P(served);
}

BUG void dine(void *unused, unsigned long seat)
{
	lock_acquire(forks[seat]);
	V(seated);
	P(served);
	lock_acquire(forks[1 - seat]); /* second fork */
	sink = unused == NULL;
}

/* The menu goes on afterwards. */
BUG void bug_cycle(void)
{
	forks[0] = lock_create("left fork");
	forks[1] = lock_create("right fork");
	FORK("Ann", dine, 0);
	FORK("Bob", dine, 1);
	P(seated);
	P(seated);
	V(served);
	V(served);
}

BUG void wait_for_dinner(void *unused, unsigned long n)
{
	P(served); /* dinner */
	sink = unused == NULL ? n : 0;
}

/* Not a bug: a helper may wait for work for ever. */
BUG void bug_daemon(void)
{
	FORK("guest", wait_for_dinner, 0);
	FORK("guest", wait_for_dinner, 1);
}

BUG void bug_starve(void)
{
	bug_daemon();
	P(seated); /* starve */
	sink++;
}

BUG void bug_spin(void)
{
	while (zero == 0) {} /* spin */
	sink++;
}

BUG void bug_tlb(void)
{
	splhigh();
	WRITE_TLB(0x5000, 0x200, 1);
	WRITE_TLB(0x5000, 0x200, 2); /* tlb */
	sink++;
}

BUG void bug_nostack(void)
{
	splhigh();
	__asm__ volatile("move $sp, $0; sw $0, 4($sp)"); /* nostack */
}

#define ROW(name) { #name, bug_##name }

static int cmd_bug(int nargs, char **args)
{
	static const struct {
		const char *name;
		void (*commit)(void);
	} bugs[] = {
		ROW(null), ROW(library), ROW(freed), ROW(call), ROW(bus), ROW(divide), ROW(assert),
		ROW(panic), ROW(smash), ROW(scribble), ROW(recurse), ROW(hoard), ROW(cycle),
		ROW(daemon), ROW(starve), ROW(spin), ROW(tlb), ROW(nostack),
	};
	unsigned i;

	seated = sem_create("seated", 0);
	served = sem_create("served", 0);
	for (i = 0; i < sizeof(bugs) / sizeof(bugs[0]); i++) {
		if (nargs == 2 && strcmp(args[1], bugs[i].name) == 0) {
			bugs[i].commit(); /* commit */
		}
	}
	return 0;
}
