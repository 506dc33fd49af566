# Builds the C library and then the programs.
# The kernel is built apart from these, from the list in kern/conf/conf.kern.

all install clean:
	(cd lib && $(MAKE) $@)
	(cd testbin && $(MAKE) $@)

.PHONY: all install clean
