/* What the stat family of calls reports about a file. */
#ifndef _KERN_STAT_H_
#define _KERN_STAT_H_

#include <kern/types.h>

struct stat {
	u_int32_t st_mode;	/* one of the kinds below */
	u_int32_t st_nlink;	/* how many names it has */
	off_t st_size;		/* in bytes */
	u_int32_t st_blocks;	/* in units of 512 bytes */
};

#define S_IFMT  070000		/* selects the kind */
#define S_IFREG 010000
#define S_IFDIR 020000
#define S_IFLNK 030000
#define S_IFCHR 040000
#define S_IFBLK 050000

#endif
