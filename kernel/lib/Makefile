# What every program is linked with.

all install clean:
	(cd crt0 && $(MAKE) $@)
	(cd libc && $(MAKE) $@)

.PHONY: all install clean
