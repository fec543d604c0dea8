# make test [ONLY=pattern]: every verify/tests/test_*.c (cmocka) and test_*.sh (end to end).
TEST_SOURCES := $(wildcard verify/tests/test_*.c)
TEST_SUPPORT := $(call objects_of,objects,$(filter-out $(TEST_SOURCES),$(call sources_in,verify/tests)))
selected = $(foreach test,$(1),$(if $(findstring $(or $(ONLY),test_),$(notdir $(test))),$(test)))
TEST_PROGRAMS := $(call selected,$(patsubst verify/tests/%.c,$(BUILD)/tests/%,$(TEST_SOURCES)))
TEST_SCRIPTS := $(call selected,$(wildcard verify/tests/test_*.sh))
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DSTG_DEBUG

.PHONY: test test-sanitized run-tests
test:
	@scripts/install-packages build report test
	@$(MAKE) run-tests

# The scripts build copies of the tree with flags of their own, so they are left out here.
test-sanitized:
	@scripts/install-packages build report test
	@$(MAKE) run-tests BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' TEST_SCRIPTS=

run-tests: $(PROGRAMS) $(TEST_PROGRAMS)
	@scripts/run-tests $(BUILD)/stagger $(TEST_PROGRAMS) $(TEST_SCRIPTS)

$(BUILD)/tests/%: $(BUILD)/objects/verify/tests/%.o $(TEST_SUPPORT) \
    $(filter-out %/main.o,$(COMMAND_OBJECTS)) $(BUILD)/libstagger.a
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ -lcmocka $(LIBS)
