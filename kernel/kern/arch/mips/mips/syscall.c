/*
 * The system call dispatcher.
 *
 * A stub in the C library puts the call's number in v0 and executes "syscall".
 * Its arguments are still in a0 to a3, where the program's call left them.
 * The answer goes back in two registers:
 *
 *	success   a3 = 0   v0 = the result
 *	failure   a3 = 1   v0 = an error code; the stub sets errno and returns -1
 *
 * To add a call:
 *	1. give it a number in kern/include/kern/callno.h;
 *	2. declare it for programs in include/unistd.h;
 *	3. declare its sys_ handler in kern/include/syscall.h;
 *	4. write the handler in kern/userprog, and list any new file in
 *	   kern/conf/conf.kern;
 *	5. add a case below.
 */
#include <types.h>
#include <lib.h>
#include <syscall.h>
#include <kern/callno.h>
#include <kern/errno.h>
#include <machine/spl.h>
#include <machine/trapframe.h>

void mips_syscall(struct trapframe *tf)
{
	int callno = tf->tf_v0;
	int32_t retval = 0;	/* what the program gets, if err is 0 */
	int err = 0;

	switch (callno) {
	case SYS_reboot:
		err = sys_reboot(tf->tf_a0);
		break;

	case SYS_read:
		err = sys_read(tf->tf_a0, (userptr_t)tf->tf_a1, tf->tf_a2, &retval);
		break;

	case SYS_write:
		err = sys_write(tf->tf_a0, (userptr_t)tf->tf_a1, tf->tf_a2, &retval);
		break;

	case SYS___time:
		err = sys___time((userptr_t)tf->tf_a0, (userptr_t)tf->tf_a1, &retval);
		break;

	case SYS__exit:
		sys__exit(tf->tf_a0);
		break;

	case SYS_printint:
		err = sys_printint(tf->tf_a0, &retval);
		break;

	case SYS_reversestring:
		err = sys_reversestring((const_userptr_t)tf->tf_a0, tf->tf_a1, &retval);
		break;

	default:
		kprintf("Unknown syscall %d\n", callno);
		err = ENOSYS;
		break;
	}

	tf->tf_a3 = err != 0;
	tf->tf_v0 = err != 0 ? err : retval;

	/* Resume after the syscall instruction, or the call would be made again. */
	tf->tf_epc += 4;

	/* A handler that calls splhigh must call splx before it returns. */
	assert(curspl == 0);
}
