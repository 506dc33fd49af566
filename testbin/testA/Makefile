PROG=testA
SRCS=$(PROG).c
BINDIR=/testbin

include ../../defs.mk
include ../../mk/prog.mk
