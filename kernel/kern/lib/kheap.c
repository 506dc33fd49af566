/*
 * kmalloc and kfree.
 *
 * A small request is rounded up to a power of two and served from a slab: one
 * page, with a header, cut into blocks of that size. A slab is given back when
 * its last block is. A large request gets whole pages. Because of the header
 * only large blocks begin on a page boundary, which is how kfree tells.
 *
 * Freed blocks are filled with 0xdeadbeef. If that value turns up in a
 * pointer, something has been used after kfree.
 */
#include <types.h>
#include <lib.h>
#include <vm.h>
#include <machine/spl.h>

#define SMALLEST_BLOCK 16
#define LARGEST_BLOCK  1024
#define POISON 0xdeadbeef

struct free_block {
	u_int32_t poison;	/* so that a struct's first field is spoilt too */
	struct free_block *next;
};

/* 16 bytes, which keeps the blocks after it aligned for any type. */
struct slab {
	struct slab *next;
	struct free_block *free;
	size_t blocksize;
	size_t nused;
};

static struct slab *slabs;

static void add_free_block(struct slab *slab, void *memory)
{
	struct free_block *block = memory;

	block->poison = POISON;
	block->next = slab->free;
	slab->free = block;
}

static struct slab *slab_create(size_t blocksize)
{
	struct slab *slab = (struct slab *)alloc_kpages(1);
	size_t offset;

	if (slab == NULL) {
		return NULL;
	}
	slab->free = NULL;
	slab->blocksize = blocksize;
	slab->nused = 0;
	for (offset = sizeof(*slab); offset + blocksize <= PAGE_SIZE; offset += blocksize) {
		add_free_block(slab, (char *)slab + offset);
	}
	slab->next = slabs;
	slabs = slab;
	return slab;
}

static void *small_alloc(size_t blocksize)
{
	struct slab *slab = slabs;
	struct free_block *block;

	while (slab != NULL && (slab->blocksize != blocksize || slab->free == NULL)) {
		slab = slab->next;
	}
	if (slab == NULL && (slab = slab_create(blocksize)) == NULL) {
		return NULL;
	}
	block = slab->free;
	if (block->poison != POISON) {
		panic("kmalloc: free block %p was written to, by an overrun or after kfree\n", block);
	}
	slab->free = block->next;
	slab->nused++;
	return block;
}

static int is_allocated_block(const struct slab *slab, const void *memory)
{
	size_t offset = (const char *)memory - (const char *)(slab + 1);
	const struct free_block *block;

	for (block = slab->free; block != NULL; block = block->next) {
		if (block == memory) {
			return 0;
		}
	}
	return offset % slab->blocksize == 0 && offset < PAGE_SIZE - slab->blocksize;
}

static void small_free(void *memory)
{
	struct slab *slab = (struct slab *)((vaddr_t)memory & PAGE_FRAME);
	struct slab **link = &slabs;
	size_t word;

	while (*link != NULL && *link != slab) {
		link = &(*link)->next;
	}
	if (*link == NULL || !is_allocated_block(slab, memory)) {
		panic("kfree: %p is already free, or did not come from kmalloc\n", memory);
	}

	for (word = 0; word < slab->blocksize / sizeof(u_int32_t); word++) {
		((u_int32_t *)memory)[word] = POISON;
	}
	add_free_block(slab, memory);
	if (--slab->nused == 0) {
		*link = slab->next;
		free_kpages((vaddr_t)slab);
	}
}

void *kmalloc(size_t size)
{
	size_t blocksize = SMALLEST_BLOCK;
	void *block;
	int spl;

	if (size > LARGEST_BLOCK) {
		/* Rounds up in a way that cannot overflow. */
		return (void *)alloc_kpages((size - 1) / PAGE_SIZE + 1);
	}
	while (blocksize < size) {
		blocksize *= 2;
	}
	spl = splhigh();
	block = small_alloc(blocksize);
	splx(spl);
	return block;
}

void kfree(void *block)
{
	int spl = splhigh();

	if ((vaddr_t)block % PAGE_SIZE != 0) {
		small_free(block);
	} else if (block != NULL) {
		free_kpages((vaddr_t)block);
	}
	splx(spl);
}

char *kstrdup(const char *string)
{
	size_t size = strlen(string) + 1;
	char *copy = kmalloc(size);

	return copy != NULL ? memcpy(copy, string, size) : NULL;
}

void kheap_printstats(void)
{
	size_t blocks = 0, bytes = 0, pages = 0;
	const struct slab *slab;
	int spl = splhigh();

	for (slab = slabs; slab != NULL; slab = slab->next) {
		pages++;
		blocks += slab->nused;
		bytes += slab->nused * slab->blocksize;
	}
	kprintf("Pages: %d in use, %d free\n",
		coremap_total_pages() - coremap_free_pages(), coremap_free_pages());
	kprintf("Small blocks: %u in use, %u bytes, on %u pages\n", blocks, bytes, pages);
	splx(spl);
}
