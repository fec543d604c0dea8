# make nightly [STUDY=name] [OUT=folder]: adds a night to the site in OUT (docs/nightly.md).
.PHONY: nightly
nightly: export NIGHTLY_STUDY = $(or $(value STUDY),nightly)
nightly: export NIGHTLY_OUT = $(or $(value OUT),reports/nightly)
nightly:
	@scripts/install-packages build report
	@$(MAKE) all
	@$(BUILD)/stagger nightly --study "$$NIGHTLY_STUDY" --out "$$NIGHTLY_OUT"
