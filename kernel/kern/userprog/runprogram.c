/*
 * From a kernel thread to a running program: make an address space, load the
 * file into it, put the arguments on its stack and drop to user mode.
 */
#include <types.h>
#include <lib.h>
#include <addrspace.h>
#include <curthread.h>
#include <program.h>
#include <vfs.h>
#include <kern/errno.h>
#include <kern/unistd.h>
#include <machine/trapframe.h>

#define STACK_ALIGNMENT 8

static int load_file(const char *path, vaddr_t *entrypoint)
{
	struct vnode *file;
	int err = vfs_open(path, O_RDONLY, &file);

	if (!err) {
		err = load_elf(file, entrypoint);
		vfs_close(file);
	}
	return err;
}

/* Pushes the strings and then the array of pointers to them, main's argv. */
static int push_arguments(int nargs, char **args, vaddr_t *stackptr)
{
	vaddr_t argv[PROGRAM_MAX_ARGS + 1];
	size_t argv_size = (nargs + 1) * sizeof(argv[0]);
	int i;

	for (i = 0; i < nargs; i++) {
		size_t size = strlen(args[i]) + 1;

		*stackptr -= size;
		argv[i] = *stackptr;
		if (copyout(args[i], (userptr_t)argv[i], size)) {
			return E2BIG;
		}
	}
	argv[nargs] = 0;

	*stackptr -= argv_size;
	*stackptr -= *stackptr % STACK_ALIGNMENT;
	return copyout(argv, (userptr_t)*stackptr, argv_size) ? E2BIG : 0;
}

int runprogram(int nargs, char **args)
{
	struct addrspace *as;
	vaddr_t entrypoint, stackptr;
	int err;

	assert(nargs > 0);
	assert(curthread->t_vmspace == NULL);
	if (nargs > PROGRAM_MAX_ARGS) {
		return E2BIG;
	}

	as = as_create();
	if (as == NULL) {
		return ENOMEM;
	}
	curthread->t_vmspace = as;
	as_activate(as);

	err = load_file(args[0], &entrypoint);
	if (!err) {
		err = as_define_stack(as, &stackptr);
	}
	if (!err) {
		err = push_arguments(nargs, args, &stackptr);
	}
	if (err) {
		curthread->t_vmspace = NULL;
		as_destroy(as);
		return err;
	}

	/* argv was pushed last, so the stack pointer points at it. */
	md_usermode(nargs, (userptr_t)stackptr, stackptr, entrypoint);
}
