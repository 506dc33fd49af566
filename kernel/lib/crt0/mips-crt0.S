/*
 * A program's first instructions: exit(main(argc, argv)).
 *
 * The kernel starts here with argc in a0, argv in a1 and a stack in sp.
 */
	.set noreorder
	.text

	.globl	__start
	.type	__start, @function
__start:
	la	$gp, _gp		/* some compilers reach small globals through gp */

	/* Align the stack, and leave the 16 bytes that every callee may use. */
	srl	$t0, $sp, 3
	sll	$sp, $t0, 3
	jal	main
	 addiu	$sp, $sp, -16

	jal	exit			/* never returns */
	 move	$a0, $v0
	.size	__start, . - __start
