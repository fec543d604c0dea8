# Builds build/stagger and build/libstagger.a. The other targets are in scripts/make/.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory

BUILD ?= build
# The instruction set. `make ARCH=` gives a build that runs on any machine of this architecture.
ARCH ?= -march=native
CFLAGS ?= -O2
# Without contraction every compiler and processor rounds alike. FMA=1 allows it in the solver.
FMA ?=
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
VERSION := $(shell cat VERSION)
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I.
COMPILE := $(LANGUAGE) -fopenmp -fPIC -fno-math-errno -fno-trapping-math -ffp-contract=off \
    $(CPPFLAGS) $(CFLAGS)
SOLVER_FLAGS := $(ARCH) $(if $(FMA),-ffp-contract=fast)
LIBS := -lgsl -lgslcblas -ljansson -linih -lm
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

sources_in = $(sort $(wildcard $(addsuffix /*.c,$(1))))
objects_of = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))
# The solver is all that depends on stg_real, so it alone is compiled once for each precision.
SOLVER_SOURCES := $(call sources_in,scheme verify/checker verify/simulation)
COMMAND_SOURCES := $(call sources_in,verify/cli verify/cli/*)
SHARED_SOURCES := $(filter-out $(SOLVER_SOURCES) $(COMMAND_SOURCES) verify/tests/%, \
    $(call sources_in,base meshes meshes/* refs refs/* verify verify/*))
SOURCES := $(SHARED_SOURCES) $(SOLVER_SOURCES) $(COMMAND_SOURCES)
SHARED_OBJECTS := $(call objects_of,objects,$(SHARED_SOURCES))
COMMAND_OBJECTS := $(call objects_of,objects,$(COMMAND_SOURCES))
PROGRAMS := $(BUILD)/stagger $(BUILD)/stagger-float $(BUILD)/stagger-long-double

.PHONY: all clean FORCE
all: $(PROGRAMS) $(BUILD)/libstagger.a

$(BUILD)/libstagger.a: $(SHARED_OBJECTS) $(call objects_of,double,$(SOLVER_SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/stagger: $(COMMAND_OBJECTS) $(BUILD)/libstagger.a
	@echo "link $@"
	@$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/stagger-float: $(call objects_of,float,$(SOLVER_SOURCES))
$(BUILD)/stagger-long-double: $(call objects_of,long-double,$(SOLVER_SOURCES))
$(BUILD)/stagger-float $(BUILD)/stagger-long-double: $(COMMAND_OBJECTS) $(SHARED_OBJECTS)
	@echo "link $@"
	@$(LINK) -o $@ $^ $(LIBS)

# $(call compile_into,folder,flags)
define compile_into
$(BUILD)/$(1)/%.o: %.c $(BUILD)/flags
	@echo "compile $$< $(filter-out objects,$(1))"
	@mkdir -p $$(@D)
	@$(CC) $(COMPILE) $(WARNINGS) $(2) -I$(BUILD) -MMD -MP -c $$< -o $$@
endef
$(eval $(call compile_into,objects,))
$(eval $(call compile_into,double,$(SOLVER_FLAGS)))
$(eval $(call compile_into,float,$(SOLVER_FLAGS) -DSTG_FLOAT))
$(eval $(call compile_into,long-double,$(SOLVER_FLAGS) -DSTG_LONG_DOUBLE))

# Both stamps are rewritten only when their text changes, so that only then is anything rebuilt.
replace_if_changed = cmp -s $@.new $@ && rm $@.new || mv $@.new $@
export STAGGER_FLAGS := $(strip $(filter-out $(LANGUAGE),$(COMPILE)) $(SOLVER_FLAGS))
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@{ $(CC) --version | head -n 1; printf '%s\n' "$$STAGGER_FLAGS"; } >$@.new
	@$(replace_if_changed)
$(BUILD)/build_stamp.h: $(BUILD)/flags FORCE
	@scripts/build-stamp $< >$@.new
	@$(replace_if_changed)
$(BUILD)/objects/base/build.o: $(BUILD)/build_stamp.h

clean:
	rm -rf $(BUILD) reports/out

include $(wildcard scripts/make/*.mk)
-include $(wildcard $(foreach kind,objects double float long-double, \
    $(addprefix $(BUILD)/$(kind)/,*/*.d */*/*.d */*/*/*.d)))
