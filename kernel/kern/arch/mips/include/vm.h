/*
 * The MIPS address map.
 *
 *	0x00000000  the current program, translated by the TLB
 *	0x80000000  all of RAM, untranslated; kernel mode only
 *	0xa0000000  the same without the cache, and the devices
 */
#ifndef _MACHINE_VM_H_
#define _MACHINE_VM_H_

#define PAGE_SIZE  4096
#define PAGE_FRAME 0xfffff000	/* keeps the page part of an address */

#define MIPS_KSEG0 0x80000000
#define MIPS_KSEG1 0xa0000000

/* RAM beyond this physical address has no place in the map. */
#define MIPS_RAM_LIMIT 0x1fc00000

#define PADDR_TO_KVADDR(paddr) ((paddr) + MIPS_KSEG0)
#define KVADDR_TO_PADDR(vaddr) ((vaddr) - MIPS_KSEG0)

#define USERTOP   MIPS_KSEG0	/* every user address is below this */
#define USERSTACK USERTOP	/* the user stack grows down from here */

#endif
