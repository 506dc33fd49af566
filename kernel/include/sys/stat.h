/* struct stat, and the calls that fill it in. */
#ifndef _SYS_STAT_H_
#define _SYS_STAT_H_

#include <kern/stat.h>
#include <unistd.h>

#endif
