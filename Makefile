# Builds build/stagger and the libraries. The other targets are in scripts/make/.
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
# The number rises when include/stagger.h changes or loses a declaration.
SONAME := libstagger.so.0
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif

# Recipes change folder, so a relative TMPDIR is made absolute, and one that is of no use gives way.
override TMPDIR := $(shell cd "$${TMPDIR:-/tmp}" 2>/dev/null && test -w . && pwd || echo /tmp)
export TMPDIR

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I.
COMPILE := $(LANGUAGE) -fopenmp -fPIC -fno-math-errno -fno-trapping-math -ffp-contract=off \
    $(CPPFLAGS) $(CFLAGS)
# GCC would merge two choices on one condition into a branch, which only AVX-512 can vectorise.
KEEP_SELECTS := $(shell $(CC) -Werror -fno-thread-jumps -E - </dev/null >/dev/null 2>&1 && \
    echo -fno-thread-jumps)
SOLVER_FLAGS := $(ARCH) $(KEEP_SELECTS) $(if $(FMA),-ffp-contract=fast)
# Where GNU libiconv's header hides that of the C library, as under conda, its library is needed too.
ICONV := $(if $(shell $(CC) $(CPPFLAGS) $(CFLAGS) -include iconv.h -E -dM - </dev/null 2>&1 | \
    grep _LIBICONV_VERSION),-liconv)
LIBS := -lklu -lgsl -lgslcblas -ljansson -linih -lexpat -lz $(ICONV) -lm
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

sources_in = $(sort $(wildcard $(addsuffix /*.c,$(1))))
sources_below = $(call sources_in,$(foreach folder,$(1),$(folder) $(folder)/* $(folder)/*/*))
objects_of = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))
# The solver is all that depends on stg_real, so it alone is compiled once for each precision.
SOLVER_SOURCES := $(call sources_below,scheme verify/checker verify/run/simulation) \
    verify/case/choices.c base/precision.c
COMMAND_SOURCES := $(call sources_below,cli reports)
SHARED_SOURCES := $(filter-out $(SOLVER_SOURCES) verify/tests/%, \
    $(call sources_below,base meshes refs verify))
SOURCES := $(SHARED_SOURCES) $(SOLVER_SOURCES) $(COMMAND_SOURCES)
SHARED_OBJECTS := $(call objects_of,objects,$(SHARED_SOURCES))
COMMAND_OBJECTS := $(call objects_of,objects,$(COMMAND_SOURCES))
TEST_FILES := $(foreach tier,test slow cluster openfoam,$(wildcard verify/tests/$(tier)_*))
TEST_SUPPORT := $(call objects_of,objects,$(filter-out $(TEST_FILES),$(call sources_in,verify/tests)))
PROGRAMS := $(BUILD)/stagger $(BUILD)/stagger-float $(BUILD)/stagger-long-double

.PHONY: all clean FORCE
all: $(PROGRAMS) $(BUILD)/libstagger.a $(BUILD)/$(SONAME)

$(BUILD)/libstagger.a: $(SHARED_OBJECTS) $(call objects_of,double,$(SOLVER_SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

# The linker takes from the archive what the header's functions need, and exports only those.
$(BUILD)/exports.ld: include/stagger.h
	@mkdir -p $(@D)
	@names=$$($(CC) -E -P $< | grep -oE '\<stg_[a-z0-9_]+\(' | tr '(\n' '; '); \
	    echo "EXTERN($$(echo "$$names" | tr -d ';')) VERSION { { global: $$names local: *; }; }" >$@

$(BUILD)/$(SONAME): $(BUILD)/exports.ld $(BUILD)/libstagger.a
	@echo "link $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME),--as-needed -o $@ $^ $(LIBS)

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
# Formulas are evaluated at every step, and their bits do not depend on the instruction set.
$(BUILD)/objects/refs/formulas/execute.o: TUNING := $(ARCH) $(KEEP_SELECTS)
$(eval $(call compile_into,objects,$$(TUNING)))
$(eval $(call compile_into,double,$(SOLVER_FLAGS)))
$(eval $(call compile_into,float,$(SOLVER_FLAGS) -DSTG_FLOAT))
$(eval $(call compile_into,long-double,$(SOLVER_FLAGS) -DSTG_LONG_DOUBLE))

# These files are rewritten only when their text changes, so that only then is anything rebuilt.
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
$(BUILD)/case_files.h: $(BUILD)/flags FORCE
	@scripts/embed refs/flows/*.ini >$@.new
	@$(replace_if_changed)
$(BUILD)/objects/refs/catalogue.o: $(BUILD)/case_files.h

clean:
	rm -rf $(BUILD) reports/out

include $(wildcard scripts/make/*.mk)
-include $(wildcard $(foreach kind,objects double float long-double, \
    $(addprefix $(BUILD)/$(kind)/,*/*.d */*/*.d */*/*/*.d */*/*/*/*.d)))
