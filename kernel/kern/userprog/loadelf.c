/*
 * Loading an executable.
 *
 * An ELF file lists segments: ranges of the file, each with the address where
 * it belongs. The file could hold anything, so whatever is wrong with it must
 * give an error and never a panic.
 */
#include <types.h>
#include <lib.h>
#include <addrspace.h>
#include <curthread.h>
#include <elf.h>
#include <program.h>
#include <uio.h>
#include <vnode.h>
#include <kern/errno.h>

/* Completes a read. A file that ends too soon is not a valid executable. */
static int read_all(struct vnode *file, struct uio *uio)
{
	int err = uio->uio_offset < 0 ? ENOEXEC : VOP_READ(file, uio);

	return !err && uio->uio_resid > 0 ? ENOEXEC : err;
}

static int read_struct(struct vnode *file, off_t offset, void *into, size_t size)
{
	struct uio uio;

	mk_kuio(&uio, into, size, offset, UIO_READ);
	return read_all(file, &uio);
}

static int is_our_kind(const struct elf_header *header)
{
	return memcmp(header->e_ident, ELF_IDENT, strlen(ELF_IDENT)) == 0 &&
	       header->e_machine == EM_MIPS && header->e_type == ET_EXEC &&
	       header->e_phentsize >= sizeof(struct elf_segment);
}

/* The jump there is made in kernel mode, where a bad one would be a panic. */
static int can_start_at(vaddr_t address)
{
	return address < USERTOP && address % sizeof(u_int32_t) == 0;
}

static int reserve_segment(struct vnode *file, const struct elf_segment *segment)
{
	u_int32_t flags = segment->p_flags;

	(void)file;
	if (segment->p_filesz > segment->p_memsz) {
		return ENOEXEC;
	}
	return as_define_region(curthread->t_vmspace, segment->p_vaddr, segment->p_memsz,
				flags & PF_R, flags & PF_W, flags & PF_X);
}

static int fill_segment(struct vnode *file, const struct elf_segment *segment)
{
	struct uio uio;

	mk_useruio(&uio, (userptr_t)segment->p_vaddr, segment->p_filesz, segment->p_offset, UIO_READ);
	return read_all(file, &uio);
}

/* Does something to each segment that takes up memory, until it fails. */
static int each_segment(struct vnode *file, const struct elf_header *header,
			int (*action)(struct vnode *, const struct elf_segment *))
{
	struct elf_segment segment;
	off_t offset = header->e_phoff;
	int i, err = 0;

	for (i = 0; !err && i < header->e_phnum; i++, offset += header->e_phentsize) {
		err = read_struct(file, offset, &segment, sizeof(segment));
		if (!err && segment.p_type == PT_LOAD && segment.p_memsz > 0) {
			err = action(file, &segment);
		}
	}
	return err;
}

int load_elf(struct vnode *file, vaddr_t *entrypoint)
{
	struct elf_header header;
	int err = read_struct(file, 0, &header, sizeof(header));

	if (err) {
		return err;
	}
	if (!is_our_kind(&header) || !can_start_at(header.e_entry)) {
		return ENOEXEC;
	}
	*entrypoint = header.e_entry;

	err = each_segment(file, &header, reserve_segment);
	if (!err) {
		err = as_prepare_load(curthread->t_vmspace);
	}
	if (!err) {
		err = each_segment(file, &header, fill_segment);
	}
	if (!err) {
		err = as_complete_load(curthread->t_vmspace);
	}
	return err;
}
