# make report [STUDY=name] [OUT=folder]: runs a study and writes OUT/index.html.
.PHONY: report
report: export REPORT_STUDY = $(or $(value STUDY),standard)
report: export REPORT_OUT = $(or $(value OUT),reports/out)
report:
	@scripts/install-packages build report
	@$(MAKE) all
	@$(BUILD)/stagger report --study "$$REPORT_STUDY" --out "$$REPORT_OUT"
