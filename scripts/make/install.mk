# make install, make uninstall [PREFIX=/usr/local] [DESTDIR=], and make dist. See docs/install.md.
PREFIX ?= /usr/local
# The compiler's own runtime, such as -lgomp.
OPENMP_LIB = $(shell $(CC) -fopenmp -\#\#\# -x c /dev/null 2>&1 | grep -oE -e '-l[gi]?omp5?\>')

.PHONY: install run-install uninstall dist
install:
	@scripts/install-packages build report
	@$(MAKE) run-install

# Paths go through the environment, where spaces and quotes need no care.
run-install uninstall: export STAGGER_PREFIX = $(PREFIX)
run-install uninstall: export STAGGER_DESTDIR = $(DESTDIR)
run-install: all $(BUILD)/stagger.1
	@scripts/install-files install $(BUILD) $(SONAME) '$(strip $(OPENMP_LIB) $(LIBS))'

uninstall:
	@scripts/install-files uninstall

$(BUILD)/stagger.1: $(BUILD)/stagger scripts/man-page
	@scripts/man-page $< >$@

DIST := stagger-$(VERSION)
DIST_FILES := $(wildcard Makefile VERSION *.md LICENSE* .ci .clang-format .clang-tidy .gitignore \
    base cli docs include meshes refs reports scheme scripts verify)

# A tarball has no git history, so its REVISION file tells its builds where they came from.
dist: $(BUILD)/build_stamp.h
	@sed -n 's/^#define STG_BUILD_REVISION "\(.*\)"$$/\1/p' $< >$(BUILD)/REVISION
	@tar --create --gzip --file=$(BUILD)/$(DIST).part --transform='s,^,$(DIST)/,S' --sort=name \
	    --owner=0 --group=0 --numeric-owner --exclude-backups --exclude=reports/out \
	    --exclude=reports/nightly $(DIST_FILES) -C $(BUILD) REVISION
	@mv $(BUILD)/$(DIST).part $(BUILD)/$(DIST).tar.gz
	@echo "wrote $(BUILD)/$(DIST).tar.gz"
