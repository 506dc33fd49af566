/* Coprocessor 0, the processor's control registers. For C and for assembly. */
#ifndef _MACHINE_SPECIALREG_H_
#define _MACHINE_SPECIALREG_H_

#define C0_INDEX    $0	/* which TLB slot to read or write */
#define C0_ENTRYLO  $2	/* a TLB entry's physical half */
#define C0_BADVADDR $8	/* the address that caused a fault */
#define C0_ENTRYHI  $10	/* a TLB entry's virtual half */
#define C0_STATUS   $12
#define C0_CAUSE    $13
#define C0_EPC      $14	/* the instruction that trapped */

/*
 * A trap moves the two "current" status bits to "previous" and clears them,
 * which means kernel mode with interrupts off. rfe moves them back.
 */
#define STATUS_INTERRUPTS_ON     0x001
#define STATUS_INTERRUPTS_WERE_ON 0x004
#define STATUS_WAS_USER          0x008
#define STATUS_LISTEN_TO_BUS     0x400

#define CAUSE_CODE(cause) (((cause) >> 2) & 0x1f)

/* Set when the trap was in a branch's delay slot. EPC is then the branch. */
#define CAUSE_IN_DELAY_SLOT 0x80000000

#endif
