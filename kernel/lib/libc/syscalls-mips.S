/*
 * The user side of a system call.
 *
 * The build makes syscalls.S from this file, adding one SYSCALL(name, number)
 * for each call in kern/include/kern/callno.h. So a new call needs no change
 * here. The kernel's side is mips_syscall, in kern/arch/mips/mips/syscall.c.
 */
#include <kern/callno.h>

/* A stub only supplies the number. The arguments are already in a0 to a3. */
#define SYSCALL(sym, num) \
	.globl	sym; \
	.type	sym, @function; \
sym:	j	__syscall; \
	 li	$v0, num; \
	.size	sym, . - sym

	.set noreorder
	.text

	.type	__syscall, @function
__syscall:
	xori	$t0, $v0, SYS__exit	/* zero if this call is _exit */
	syscall

	/* _exit must not return, even if the kernel did not end the program. */
1:	beqz	$t0, 1b
	 nop

	beqz	$a3, 2f			/* success: v0 is the result */
	 lui	$t0, %hi(errno)
	sw	$v0, %lo(errno)($t0)	/* failure: v0 is the error code */
	li	$v0, -1
2:	jr	$ra
	 nop
	.size	__syscall, . - __syscall
