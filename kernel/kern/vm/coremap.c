/*
 * The allocator of physical pages.
 *
 * The core map has one byte for each page of RAM above the kernel, and itself
 * lies just before the first of them. An allocation is a run of adjacent
 * pages: one marked PAGE_FIRST, then any number marked PAGE_MORE.
 */
#include <types.h>
#include <lib.h>
#include <lamebus.h>
#include <vm.h>
#include <machine/spl.h>

enum { PAGE_FREE, PAGE_FIRST, PAGE_MORE };

/* The linker puts this symbol after the last of the kernel's variables. */
extern u_int8_t _end[];

static u_int8_t *coremap;
static vaddr_t first_page;
static int total_pages;
static int free_pages;

void coremap_bootstrap(void)
{
	size_t ramsize = lamebus_ramsize();
	vaddr_t top;

	if (ramsize > MIPS_RAM_LIMIT) {
		ramsize = MIPS_RAM_LIMIT;
	}
	top = PADDR_TO_KVADDR(ramsize);

	coremap = _end;
	first_page = DIVROUNDUP((vaddr_t)coremap + ramsize / PAGE_SIZE, PAGE_SIZE) * PAGE_SIZE;
	if (first_page >= top) {
		panic("The kernel fills all of RAM; raise ramsize in sys161.conf\n");
	}
	total_pages = (top - first_page) / PAGE_SIZE;
	free_pages = total_pages;
	memset(coremap, PAGE_FREE, total_pages);
}

/* The lowest page that begins a free run of this length, or -1. */
static int find_free_run(int npages)
{
	int page, run = 0;

	for (page = 0; page < total_pages; page++) {
		run = coremap[page] == PAGE_FREE ? run + 1 : 0;
		if (run == npages) {
			return page + 1 - npages;
		}
	}
	return -1;
}

vaddr_t alloc_kpages(int npages)
{
	int page, spl;

	assert(coremap != NULL);
	assert(npages > 0);

	spl = splhigh();
	page = find_free_run(npages);
	if (page >= 0) {
		coremap[page] = PAGE_FIRST;
		memset(&coremap[page + 1], PAGE_MORE, npages - 1);
		free_pages -= npages;
	}
	splx(spl);
	return page >= 0 ? first_page + page * PAGE_SIZE : 0;
}

void free_kpages(vaddr_t first)
{
	int page = (first - first_page) / PAGE_SIZE;
	int spl = splhigh();

	if (first % PAGE_SIZE != 0 || page >= total_pages || coremap[page] != PAGE_FIRST) {
		panic("free_kpages: 0x%08x is not allocated\n", first);
	}
	do {
		coremap[page++] = PAGE_FREE;
		free_pages++;
	} while (page < total_pages && coremap[page] == PAGE_MORE);
	splx(spl);
}

int coremap_total_pages(void)
{
	return total_pages;
}

int coremap_free_pages(void)
{
	return free_pages;
}
