# Builds one library. Its Makefile sets:
#
#	LIB	the library's name: "c" makes libc.a
#	SRCS	its source files

include ../../mk/compile.mk

all install: lib$(LIB).a

lib$(LIB).a: $(OBJS)
	rm -f $@
	$(AR) rcs $@ $(OBJS)

clean:
	rm -f $(OBJS) lib$(LIB).a $(GENERATED)
