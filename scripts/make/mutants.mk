# make mutants [SAMPLE=n] [SEED=1] [FILES='scheme/step.c ...']: see docs/mutants.md.
# Its programs load the scheme as a shared library, so that a mutant needs no program linked.
MUTANTS := $(BUILD)/mutants
MUTANT_SOURCES := $(call sources_below,scheme verify/run/simulation) verify/case/choices.c
MUTANT_OBJECTS := $(call objects_of,double,$(MUTANT_SOURCES))
MUTANT_PROGRAMS := $(addprefix $(MUTANTS)/bin/,judge stagger)

.PHONY: mutants run-mutants
mutants:
	@scripts/install-packages build report
	@$(MAKE) run-mutants

run-mutants: export MUTANT_CC := $(CC) $(COMPILE) $(SOLVER_FLAGS)
run-mutants: export MUTANT_SOURCES := $(MUTANT_SOURCES)
run-mutants: $(MUTANT_PROGRAMS)
	@scripts/mutants $(BUILD) $(JOBS) '$(SAMPLE)' '$(or $(SEED),1)' $(FILES)

$(MUTANTS)/bin/libscheme.so: $(MUTANT_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) -shared -Wl,-soname,$(@F) -o $@ $^

$(MUTANTS)/bin/judge: $(BUILD)/objects/scripts/mutation/judge.o
$(MUTANTS)/bin/stagger: $(BUILD)/objects/cli/main.o
$(MUTANT_PROGRAMS): $(filter-out %/main.o,$(COMMAND_OBJECTS)) $(SHARED_OBJECTS) \
    $(filter-out $(MUTANT_OBJECTS),$(call objects_of,double,$(SOLVER_SOURCES))) \
    $(MUTANTS)/bin/libscheme.so
	@echo "link $@"
	@$(LINK) -rdynamic -o $@ $(filter %.o,$^) $(filter %.so,$^) $(LIBS)
