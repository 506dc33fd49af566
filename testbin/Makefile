# The programs to build. A new one needs a folder of its own, and a line here.

all install clean:
	(cd fault && $(MAKE) $@)
	(cd matmult && $(MAKE) $@)
	(cd palin && $(MAKE) $@)
	(cd sort && $(MAKE) $@)
	(cd testA && $(MAKE) $@)
	(cd testprint && $(MAKE) $@)
	(cd testreverse && $(MAKE) $@)

.PHONY: all install clean
