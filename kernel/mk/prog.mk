# Builds one program. Its Makefile sets:
#
#	PROG	the program's name
#	SRCS	its source files
#	BINDIR	the folder of the root that it is installed in

include ../../mk/compile.mk

all: $(PROG)

$(PROG): $(OBJS)
	$(LD) $(LDFLAGS) $(TOP)/lib/crt0/crt0.o $(OBJS) $(LIBS) $(TOP)/lib/libc/libc.a -o $@

install: $(PROG)
	mkdir -p $(OSTREE)$(BINDIR)
	cp $(PROG) $(OSTREE)$(BINDIR)/$(PROG)

clean:
	rm -f $(OBJS) $(PROG)
