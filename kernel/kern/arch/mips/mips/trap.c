/*
 * What to do about a trap: an interrupt, a system call or a fault.
 *
 * A fault that cannot be mended ends the program if it happened in user mode.
 * In kernel mode it is the kernel's own bug, and a panic.
 */
#include <types.h>
#include <lib.h>
#include <curthread.h>
#include <lamebus.h>
#include <scheduler.h>
#include <thread.h>
#include <vm.h>
#include <machine/specialreg.h>
#include <machine/spl.h>
#include <machine/trapframe.h>
#include <machine/usercopy.h>

void asm_usermode(struct trapframe *tf) NORETURN;

static const char *const fault_names[] = {
	[EX_MOD]  = "write to read-only address",
	[EX_TLBL] = "read from unmapped address",
	[EX_TLBS] = "write to unmapped address",
	[EX_ADEL] = "read from misaligned or forbidden address",
	[EX_ADES] = "write to misaligned or forbidden address",
	[EX_IBE]  = "bus error fetching an instruction",
	[EX_DBE]  = "bus error reading or writing data",
	[EX_BP]   = "division by zero or break instruction",
	[EX_RI]   = "illegal instruction",
	[EX_CPU]  = "coprocessor instruction not allowed",
	[EX_OVF]  = "arithmetic overflow",
};

static void describe_fault(const struct trapframe *tf, char *text, size_t size)
{
	u_int32_t code = CAUSE_CODE(tf->tf_cause);
	vaddr_t pc = tf->tf_epc + (tf->tf_cause & CAUSE_IN_DELAY_SLOT ? 4 : 0);

	if (code >= ARRAY_LENGTH(fault_names)) {
		snprintf(text, size, "exception %u at pc 0x%08x", code, pc);
	} else if (code <= EX_ADES) {
		snprintf(text, size, "%s 0x%08x at pc 0x%08x", fault_names[code], tf->tf_vaddr, pc);
	} else {
		snprintf(text, size, "%s at pc 0x%08x", fault_names[code], pc);
	}
}

static NORETURN void kill_curthread(const struct trapframe *tf)
{
	char fault[80];

	describe_fault(tf, fault, sizeof(fault));
	kprintf("Fatal user mode trap in %s: %s\n", curthread->t_name, fault);
	thread_exit(-1);
}

static NORETURN void kernel_fault(const struct trapframe *tf)
{
	char fault[80];

	describe_fault(tf, fault, sizeof(fault));
	panic("Fatal kernel mode trap: %s\n", fault);
}

/* Returns true if the fault was only a translation missing from the TLB. */
static int mend_fault(const struct trapframe *tf)
{
	switch (CAUSE_CODE(tf->tf_cause)) {
	case EX_TLBL:
		return vm_fault(VM_FAULT_READ, tf->tf_vaddr) == 0;
	case EX_TLBS:
		return vm_fault(VM_FAULT_WRITE, tf->tf_vaddr) == 0;
	case EX_MOD:
		return vm_fault(VM_FAULT_READONLY, tf->tf_vaddr) == 0;
	default:
		return 0;
	}
}

/* Did copyin or copyout trip over an address that a program supplied? */
static int is_bad_user_pointer(const struct trapframe *tf)
{
	return tf->tf_epc >= (vaddr_t)usercopy && tf->tf_epc < (vaddr_t)usercopy_failed;
}

static void handle_fault(struct trapframe *tf)
{
	if (mend_fault(tf)) {
		return;
	}
	if (tf->tf_status & STATUS_WAS_USER) {
		kill_curthread(tf);
	}
	if (!is_bad_user_pointer(tf)) {
		kernel_fault(tf);
	}
	tf->tf_epc = (vaddr_t)usercopy_failed;
}

static void handle_interrupt(void)
{
	in_interrupt = 1;
	lamebus_interrupt();
	in_interrupt = 0;
	scheduler_preempt();
}

/* Called by exception.S. When this returns, the code in tf carries on. */
void mips_trap(struct trapframe *tf)
{
	/* The processor has turned interrupts off. Bring curspl into line. */
	int spl = splhigh();

	thread_checkstack();
	switch (CAUSE_CODE(tf->tf_cause)) {
	case EX_IRQ:
		handle_interrupt();
		break;
	case EX_SYS:
		splx(spl);
		mips_syscall(tf);
		break;
	default:
		splx(spl);
		handle_fault(tf);
		break;
	}
	thread_checkstack();

	/* Interrupts must stay off until rfe, which restores the old level. */
	splhigh();
	curspl = spl;
}

void mips_usermode(struct trapframe *tf)
{
	assert((char *)tf > curthread->t_stack);
	assert((char *)(tf + 1) <= curthread->t_stack + STACK_SIZE);
	assert(tf->tf_status & STATUS_WAS_USER);

	splhigh();
	curspl = 0;
	asm_usermode(tf);
}

void md_usermode(int argc, userptr_t argv, vaddr_t stackptr, vaddr_t entrypoint)
{
	struct trapframe start = {
		.tf_epc = entrypoint,
		.tf_sp = stackptr,
		.tf_a0 = argc,
		.tf_a1 = (vaddr_t)argv,
		.tf_status = STATUS_WAS_USER | STATUS_INTERRUPTS_WERE_ON | STATUS_LISTEN_TO_BUS,
	};

	mips_usermode(&start);
}
