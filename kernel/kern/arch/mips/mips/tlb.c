/*
 * Access to the TLB. An entry travels through two coprocessor 0 registers,
 * EntryHi ($10) and EntryLo ($2), and Index ($0) names its slot.
 */
#include <types.h>
#include <lib.h>
#include <machine/spl.h>
#include <machine/tlb.h>
#include <machine/vm.h>

#define INDEX_SHIFT 8

static void stage_entry(u_int32_t hi, u_int32_t lo)
{
	assert(curspl > 0);
	__asm__ volatile("mtc0 %0, $10; mtc0 %1, $2; nop" : : "r"(hi), "r"(lo));
}

void TLB_Write(u_int32_t hi, u_int32_t lo, u_int32_t slot)
{
	assert(slot < NUM_TLB);
	stage_entry(hi, lo);
	__asm__ volatile("mtc0 %0, $0; nop; tlbwi" : : "r"(slot << INDEX_SHIFT) : "memory");
}

void TLB_Random(u_int32_t hi, u_int32_t lo)
{
	stage_entry(hi, lo);
	__asm__ volatile("tlbwr" : : : "memory");
}

int TLB_Probe(u_int32_t hi, u_int32_t lo)
{
	int32_t index;

	stage_entry(hi, lo);
	__asm__ volatile("tlbp; nop; mfc0 %0, $0; nop" : "=r"(index));
	return index < 0 ? -1 : index >> INDEX_SHIFT;
}

/*
 * A slot cannot be empty, so each is given a kernel page, which the processor
 * never looks up. Even those must not appear twice.
 */
void TLB_Flush(void)
{
	vaddr_t unused = MIPS_KSEG0;
	u_int32_t slot;

	for (slot = 0; slot < NUM_TLB; slot++) {
		while (TLB_Probe(unused, 0) >= 0) {
			unused += PAGE_SIZE;
		}
		TLB_Write(unused, 0, slot);
		unused += PAGE_SIZE;
	}
}
