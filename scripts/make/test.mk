# The tests in verify/tests/, by cmocka (*.c) or end to end (*.sh). A name's prefix gives its target:
#   test_*     make test           slow_*      make test-slow
#   cluster_*  make test-cluster   openfoam_*  make test-openfoam
# ONLY=pattern picks among a target's files.
TIER ?= test
selected = $(foreach test,$(wildcard verify/tests/$(TIER)_*.$(1)), \
    $(if $(findstring $(or $(ONLY),_),$(notdir $(test))),$(test)))
TEST_PROGRAMS := $(patsubst verify/tests/%.c,$(BUILD)/tests/%,$(call selected,c))
TEST_SCRIPTS := $(call selected,sh)
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DSTG_DEBUG

.PHONY: test test-slow test-cluster test-openfoam test-sanitized run-tests announce-cluster
test:
	@scripts/install-packages build report test
	@$(MAKE) run-tests

test-slow test-cluster test-openfoam: test-%:
	@scripts/install-packages build report test $*
	@$(MAKE) run-tests TIER=$*

test-cluster: announce-cluster
announce-cluster:
	@echo 'These tests need the servers openssh-server, munge, slurmctld and slurmd. Any that is'
	@echo 'missing is installed with its service off. The tests run their own, on loopback only.'

# The scripts build copies of the tree with flags of their own, so they are left out here.
test-sanitized:
	@scripts/install-packages build report test
	@$(MAKE) run-tests BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' TEST_SCRIPTS=

# slow_gnuplot6.sh runs this program again, under another gnuplot.
run-tests: $(if $(filter %/slow_gnuplot6.sh,$(TEST_SCRIPTS)),$(BUILD)/tests/test_report_pages)
run-tests: $(PROGRAMS) $(TEST_PROGRAMS)
	@JOBS=$(JOBS) scripts/run-tests $(BUILD)/stagger $(TEST_PROGRAMS) $(TEST_SCRIPTS)

$(BUILD)/tests/%: $(BUILD)/objects/verify/tests/%.o $(TEST_SUPPORT) \
    $(filter-out %/main.o,$(COMMAND_OBJECTS)) $(BUILD)/libstagger.a
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ -lcmocka $(LIBS)
