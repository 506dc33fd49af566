/* Physical pages, and what to do when the TLB cannot translate an address. */
#ifndef _VM_H_
#define _VM_H_

#include <types.h>
#include <machine/vm.h>

#define VM_FAULT_READ     0	/* a load or a fetch found no translation */
#define VM_FAULT_WRITE    1	/* a store found no translation */
#define VM_FAULT_READONLY 2	/* a store found a read-only one */

/* Returns 0 if the instruction can now be tried again, or else EFAULT. */
int vm_fault(int faulttype, vaddr_t faultaddress);

/* Takes charge of all RAM above the kernel. */
void coremap_bootstrap(void);

/* Allocates adjacent pages and returns their kernel address, or 0. */
vaddr_t alloc_kpages(int npages);
void free_kpages(vaddr_t first);

int coremap_total_pages(void);
int coremap_free_pages(void);

#endif
