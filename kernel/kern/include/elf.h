/* The parts of the 32-bit ELF file format that a loader needs. */
#ifndef _ELF_H_
#define _ELF_H_

#include <types.h>

/* At the start of the file. */
struct elf_header {
	unsigned char e_ident[16];
	u_int16_t e_type;
	u_int16_t e_machine;
	u_int32_t e_version;
	u_int32_t e_entry;	/* address of the first instruction */
	u_int32_t e_phoff;	/* file offset of the segment table */
	u_int32_t e_shoff;
	u_int32_t e_flags;
	u_int16_t e_ehsize;
	u_int16_t e_phentsize;	/* size of one entry in that table */
	u_int16_t e_phnum;	/* how many entries */
	u_int16_t e_shentsize;
	u_int16_t e_shnum;
	u_int16_t e_shstrndx;
};

/* How e_ident begins: the signature, then 1 for 32 bits and 2 for big-endian. */
#define ELF_IDENT "\177ELF\1\2"
#define ET_EXEC 2
#define EM_MIPS 8

/* One entry of the segment table. */
struct elf_segment {
	u_int32_t p_type;
	u_int32_t p_offset;	/* where it is in the file */
	u_int32_t p_vaddr;	/* where it goes in memory */
	u_int32_t p_paddr;
	u_int32_t p_filesz;
	u_int32_t p_memsz;	/* memory beyond p_filesz starts as zeros */
	u_int32_t p_flags;
	u_int32_t p_align;
};

#define PT_LOAD 1
#define PF_X 1
#define PF_W 2
#define PF_R 4

#endif
