PROG=sort
SRCS=$(PROG).c
BINDIR=/testbin

include ../../defs.mk
include ../../mk/prog.mk

# A workload, so optimised. This comes last to override defs.mk.
CFLAGS+=-O2
