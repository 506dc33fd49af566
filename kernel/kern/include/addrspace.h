/*
 * The memory of one user program.
 *
 * A loader calls these in order: as_create, as_define_region for each segment,
 * as_prepare_load, then (having copied the segments in) as_complete_load and
 * as_define_stack. Those that return an int return 0 or an error code.
 */
#ifndef _ADDRSPACE_H_
#define _ADDRSPACE_H_

#include <vm.h>

#define AS_MAX_REGIONS 3	/* code, data and stack */

/* Adjacent virtual pages, backed by adjacent physical pages. */
struct region {
	vaddr_t vbase;
	paddr_t pbase;
	size_t npages;
	int writeable;
};

struct addrspace {
	struct region as_regions[AS_MAX_REGIONS];
	int as_nregions;
	int as_loading;		/* while set, even code can be written */
};

struct addrspace *as_create(void);
int as_copy(struct addrspace *original, struct addrspace **copy);
void as_destroy(struct addrspace *as);

/* Makes this the address space that the processor sees. NULL means none. */
void as_activate(struct addrspace *as);

int as_define_region(struct addrspace *as, vaddr_t start, size_t size,
		     int readable, int writeable, int executable);
int as_prepare_load(struct addrspace *as);
int as_complete_load(struct addrspace *as);
int as_define_stack(struct addrspace *as, vaddr_t *stackptr);

#endif
