/*
 * km1: blocks from kmalloc never overlap, and all of them come back.
 */
#include <types.h>
#include <lib.h>
#include <test.h>
#include <thread.h>
#include <vm.h>

#define HELD 3	/* blocks that each thread has at one time */

/* Sizes on both sides of the allocator's boundaries. */
static const size_t sizes[] = { 1, 16, 17, 100, 256, 1000, 1024, 1025, PAGE_SIZE + 1 };

static size_t size_at(int number, int step)
{
	return sizes[(number + step) % ARRAY_LENGTH(sizes)];
}

/* No two blocks that exist together have the same mark. */
static int mark_at(int number, int step)
{
	return 1 + number * HELD + step % HELD;
}

static void churn(int number)
{
	const int steps = 2 * ARRAY_LENGTH(sizes);
	char *held[HELD];
	int step;
	size_t i;

	for (step = 0; step < steps + HELD; step++) {
		char **block = &held[step % HELD];
		int mark = mark_at(number, step);

		if (step >= HELD) {
			for (i = size_at(number, step - HELD); i > 0; i--) {
				assert((*block)[i - 1] == mark);
			}
			kfree(*block);
		}
		if (step < steps) {
			*block = kmalloc(size_at(number, step));
			assert(*block != NULL);
			memset(*block, mark, size_at(number, step));
		}
		thread_yield();
	}
}

int malloctest(int nargs, char **args)
{
	int free_before = coremap_free_pages();

	(void)nargs;
	(void)args;

	test_run_threads("km1", churn);
	assert(kmalloc((size_t)-1) == NULL);
	assert(coremap_free_pages() == free_before);
	kprintf("kmalloc test done.\n");
	return 0;
}
