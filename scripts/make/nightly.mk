# make nightly [STUDY=name] [OUT=folder]: adds a night to the site, by default in reports/nightly.
.PHONY: nightly run-nightly
nightly:
	@scripts/install-packages build report
	@$(MAKE) run-nightly

# The shell reads both from the environment, where no character is special.
run-nightly: $(PROGRAMS)
	@$(BUILD)/stagger nightly --study "$${STUDY:-nightly}" --out "$${OUT:-reports/nightly}"
