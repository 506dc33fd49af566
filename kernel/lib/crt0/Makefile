# The code that runs before main.

SRCS=$(PLATFORM)-crt0.S

include ../../defs.mk
include ../../mk/compile.mk

all install: crt0.o

crt0.o: $(OBJS)
	cp $(OBJS) $@

clean:
	rm -f $(OBJS) crt0.o
