/* Starting a user program. */
#ifndef _PROGRAM_H_
#define _PROGRAM_H_

#include <types.h>

struct vnode;

#define PROGRAM_MAX_ARGS 32	/* counting the program's own name */

/* Loads an executable into curthread's address space. */
int load_elf(struct vnode *file, vaddr_t *entrypoint);

/*
 * Turns the current thread into the program args[0], and passes it args.
 * Returns only if that fails, with an error code.
 */
int runprogram(int nargs, char **args);

#endif
