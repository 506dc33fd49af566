/* Brackets for a function in assembly, so that debuggers know its extent. */
#ifndef _MACHINE_ASM_H_
#define _MACHINE_ASM_H_

#define FUNCTION(name) .globl name; .type name, @function; name:
#define END(name)      .size name, . - name

/* A caller leaves this much stack for its callee to store a0 to a3 in. */
#define ARGUMENT_SPACE 16

#endif
