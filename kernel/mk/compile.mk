# Turns SRCS into OBJS. The other files here include it.
# All that uses it is two folders below the top of the project.

TOP=../..
OBJS=$(addsuffix .o,$(basename $(SRCS)))

# kern/include comes second: programs need only the <kern/...> headers from it.
INCLUDE_PATH=-nostdinc -I$(TOP)/include -I$(TOP)/kern/include

%.o: %.c
	$(CC) $(CFLAGS) $(INCLUDE_PATH) -c $< -o $@

%.o: %.S
	$(CC) $(CFLAGS) $(INCLUDE_PATH) -c $< -o $@

.PHONY: all install clean
