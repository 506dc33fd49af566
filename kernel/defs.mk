# Settings for all user code.
#
# IDE/161 reads the Makefiles to learn what to build, and uses its own compiler
# and root folder. The tools named here are for building with GNU make instead.

PLATFORM=mips
OSTREE=$(HOME)/cs161/root

CC=cs161-gcc
LD=cs161-ld
AR=cs161-ar

# Unoptimised, so that a debugger shows every variable.
CFLAGS+=-O0 -Wall -Wextra
