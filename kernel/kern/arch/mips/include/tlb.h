/*
 * The TLB: the 64 translations from virtual to physical pages that the
 * processor knows at present. Any other user address traps to vm_fault.
 *
 * An entry has two words: hi is the virtual page, and lo the physical page
 * with the flags below. Two entries for one virtual page hang the machine.
 * Call these with interrupts off.
 */
#ifndef _MACHINE_TLB_H_
#define _MACHINE_TLB_H_

#include <types.h>

#define NUM_TLB 64

#define TLBLO_DIRTY 0x400	/* despite the name: stores are allowed */
#define TLBLO_VALID 0x200

void TLB_Write(u_int32_t hi, u_int32_t lo, u_int32_t slot);

/* Like TLB_Write, to a slot of the processor's choosing. */
void TLB_Random(u_int32_t hi, u_int32_t lo);

/* The slot that holds a virtual page, or a negative number. */
int TLB_Probe(u_int32_t hi, u_int32_t lo);

/* Forgets every translation. */
void TLB_Flush(void);

#endif
