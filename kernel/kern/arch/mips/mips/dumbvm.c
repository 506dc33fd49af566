/*
 * The simplest virtual memory that works.
 *
 * Each region of a program gets all its pages at once, side by side in RAM, so
 * a translation is one addition and there are no page tables. Nothing grows
 * and nothing is paged out. The TLB holds entries of one address space only.
 */
#include <types.h>
#include <lib.h>
#include <addrspace.h>
#include <curthread.h>
#include <vm.h>
#include <kern/errno.h>
#include <machine/spl.h>
#include <machine/tlb.h>

#define USER_STACK_SIZE (12 * PAGE_SIZE)

/* The address space whose translations are in the TLB. */
static struct addrspace *tlb_owner;

static size_t region_size(const struct region *region)
{
	return region->npages * PAGE_SIZE;
}

static void *region_memory(const struct region *region)
{
	return (void *)PADDR_TO_KVADDR(region->pbase);
}

/* The first region that has an address from start up to, but not including, end. */
static struct region *find_region(struct addrspace *as, vaddr_t start, vaddr_t end)
{
	struct region *region;

	for (region = as->as_regions; region < as->as_regions + as->as_nregions; region++) {
		if (start < region->vbase + region_size(region) && end > region->vbase) {
			return region;
		}
	}
	return NULL;
}

static void give_tlb_to(struct addrspace *as)
{
	int spl = splhigh();

	TLB_Flush();
	tlb_owner = as;
	splx(spl);
}

int vm_fault(int faulttype, vaddr_t faultaddress)
{
	struct addrspace *as = curthread != NULL ? curthread->t_vmspace : NULL;
	vaddr_t page = faultaddress & PAGE_FRAME;
	struct region *region;
	u_int32_t entry;
	int spl;

	if (as == NULL || faulttype == VM_FAULT_READONLY) {
		return EFAULT;
	}
	region = find_region(as, page, page + PAGE_SIZE);
	if (region == NULL) {
		return EFAULT;
	}

	entry = (region->pbase + (page - region->vbase)) | TLBLO_VALID;
	if (region->writeable || as->as_loading) {
		entry |= TLBLO_DIRTY;
	}
	spl = splhigh();
	assert(tlb_owner == as);
	TLB_Random(page, entry);
	splx(spl);
	return 0;
}

struct addrspace *as_create(void)
{
	struct addrspace *as = kmalloc(sizeof(*as));

	if (as != NULL) {
		bzero(as, sizeof(*as));
	}
	return as;
}

void as_destroy(struct addrspace *as)
{
	if (tlb_owner == as) {
		give_tlb_to(NULL);
	}
	while (as->as_nregions > 0) {
		as->as_nregions--;
		free_kpages((vaddr_t)region_memory(&as->as_regions[as->as_nregions]));
	}
	kfree(as);
}

void as_activate(struct addrspace *as)
{
	if (tlb_owner != as) {
		give_tlb_to(as);
	}
}

int as_define_region(struct addrspace *as, vaddr_t start, size_t size,
		     int readable, int writeable, int executable)
{
	struct region region;
	vaddr_t memory;

	/* The TLB can forbid writing, but not reading or executing. */
	(void)readable;
	(void)executable;

	if (size == 0 || start >= USERTOP || size > USERTOP - start) {
		return EINVAL;
	}
	region.vbase = start & PAGE_FRAME;
	region.npages = DIVROUNDUP(start + size - region.vbase, PAGE_SIZE);
	region.writeable = writeable;
	if (find_region(as, region.vbase, start + size) != NULL) {
		return EINVAL;
	}
	if (as->as_nregions == AS_MAX_REGIONS) {
		return EUNIMP;
	}

	memory = alloc_kpages(region.npages);
	if (memory == 0) {
		return ENOMEM;
	}
	region.pbase = KVADDR_TO_PADDR(memory);

	/* C promises that globals start at zero, and old contents must not leak. */
	bzero(region_memory(&region), region_size(&region));
	as->as_regions[as->as_nregions++] = region;
	return 0;
}

int as_prepare_load(struct addrspace *as)
{
	as->as_loading = 1;
	return 0;
}

int as_complete_load(struct addrspace *as)
{
	as->as_loading = 0;

	/* Drop the entries that let the loader write to code. */
	give_tlb_to(tlb_owner);
	return 0;
}

int as_define_stack(struct addrspace *as, vaddr_t *stackptr)
{
	*stackptr = USERSTACK;
	return as_define_region(as, USERSTACK - USER_STACK_SIZE, USER_STACK_SIZE, 1, 1, 0);
}

int as_copy(struct addrspace *original, struct addrspace **copy)
{
	struct addrspace *as = as_create();
	int i;

	if (as == NULL) {
		return ENOMEM;
	}
	for (i = 0; i < original->as_nregions; i++) {
		const struct region *from = &original->as_regions[i];
		int err = as_define_region(as, from->vbase, region_size(from), 1, from->writeable, 1);

		if (err) {
			as_destroy(as);
			return err;
		}
		memcpy(region_memory(&as->as_regions[i]), region_memory(from), region_size(from));
	}
	*copy = as;
	return 0;
}
