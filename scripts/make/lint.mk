# make lint [FILES='a.c b.h script']: the format and static checks. Every finding is an error.
SHELL_FILES = $(shell grep -rlE '^\#!.*[/ ](ba)?sh$$|^\# shellcheck shell=' \
    $(wildcard .ci scripts verify docs reports/*.sh) --exclude='*.md' --exclude='*.c')
C_FILES = $(shell find $(wildcard base cli include meshes scheme refs reports verify scripts docs) -name '*.[ch]')
LINT_FILES = $(or $(FILES),$(C_FILES) $(SHELL_FILES) $(wildcard docs/examples/*.py))
LINT_FLAGS := $(LANGUAGE) -fopenmp -Iinclude -I$(BUILD)

# Tests may trade rigour for brevity, so these two apply to the product alone. The sign
# of an enum is the compiler's choice, so -Wsign-conversion objects to every `ok ? status : STG_OK`.
STRICT_WARNINGS := $(WARNINGS) -Werror -Wconversion -Wno-sign-conversion -Wnull-dereference \
    -Wredundant-decls -Wold-style-definition -Wpointer-arith -Wcast-align -Wlogical-op \
    -Wduplicated-cond -Wduplicated-branches
CPPCHECK := cppcheck --quiet --error-exitcode=1 --std=c11 --library=posix --inline-suppr \
    --enable=warning,style,performance,portability --template=gcc -I. -I$(BUILD) \
    --suppress=variableScope

.PHONY: lint run-lint
lint:
	@scripts/install-packages build lint
	@$(MAKE) --keep-going --output-sync=target run-lint

ifneq ($(filter run-lint,$(MAKECMDGOALS)),)
LINT_C := $(filter %.c %.h,$(LINT_FILES))
LINT_SHELL := $(filter-out %.c %.h %.py,$(LINT_FILES))
LINT_PRODUCT := $(filter-out verify/tests/% %.h,$(LINT_C))
run-lint: $(addprefix lint-format/,$(LINT_C)) $(addprefix lint-shell/,$(LINT_SHELL)) \
    $(addprefix lint-compile/,$(LINT_PRODUCT)) $(addprefix lint-cppcheck/,$(LINT_PRODUCT)) \
    $(addprefix lint-tidy/,$(filter %.c,$(LINT_C))) \
    $(addprefix lint-python/,$(filter %.py,$(LINT_FILES)))
	@echo "lint: no findings in $(words $(LINT_FILES)) files"
endif

lint-format/%: FORCE
	@clang-format --dry-run --Werror $*

lint-python/%: FORCE
	@mypy --strict --no-error-summary --cache-dir=$(BUILD)/mypy $*

lint-shell/%: FORCE
	@shellcheck --external-sources $*

# Some warnings need the optimiser's analysis, so this compiles in earnest.
lint-compile/%: $(BUILD)/build_stamp.h $(BUILD)/case_files.h
	@for precision in DOUBLE $(if $(filter $*,$(SOLVER_SOURCES)),FLOAT LONG_DOUBLE); do \
	    gcc $(LINT_FLAGS) $(STRICT_WARNINGS) -O2 -DSTG_$$precision -S -o /dev/null $* || exit; \
	done

lint-cppcheck/%: $(BUILD)/build_stamp.h $(BUILD)/case_files.h
	@$(CPPCHECK) $*

# Without carets clang keeps quiet about the warnings that it hid in system headers.
lint-tidy/%: $(BUILD)/build_stamp.h $(BUILD)/case_files.h
	@clang-tidy --quiet $* -- $(LINT_FLAGS) $(WARNINGS) -fno-caret-diagnostics
