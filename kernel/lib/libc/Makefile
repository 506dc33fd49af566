# The C library.

LIB=c

# These are compiled into the kernel too; see kern/conf/conf.kern.
SRCS=atoi.c format.c memory.c snprintf.c strerror.c string.c

SRCS+=err.c errno.c exit.c random.c stdio.c strtok.c time.c
SRCS+=syscalls.S

GENERATED=syscalls.S

include ../../defs.mk
include ../../mk/lib.mk

# One SYSCALL(name, number) for each line between the markers in callno.h.
syscalls.S: ../../kern/include/kern/callno.h syscalls-$(PLATFORM).S
	cat syscalls-$(PLATFORM).S > $@
	awk '/CALLEND/ { exit } on && sub(/^#define[ \t]+SYS_/, "") { print "SYSCALL(" $$1 ", " $$2 ")" } /CALLBEGIN/ { on = 1 }' $< >> $@
