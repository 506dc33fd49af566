/*
 * int usercopy(void *to, const void *from, size_t length)
 *
 * A byte copy that survives a bad address. It keeps nothing on the stack, so
 * mips_trap can abandon it at any point by resuming at usercopy_failed.
 */
#include <kern/errno.h>
#include <machine/asm.h>

	.set noreorder
	.text

FUNCTION(usercopy)
	beqz	$a2, 2f
	 addu	$t1, $a1, $a2		/* where the source ends */
1:	lbu	$t0, 0($a1)
	addiu	$a1, $a1, 1
	sb	$t0, 0($a0)
	bne	$a1, $t1, 1b
	 addiu	$a0, $a0, 1
2:	jr	$ra
	 move	$v0, $zero

	.globl	usercopy_failed
usercopy_failed:
	jr	$ra
	 li	$v0, EFAULT
END(usercopy)
