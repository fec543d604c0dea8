# make validate [BASE=rev], make baseline REASON='...', make versus A=... B=...: docs/validate.md.
.PHONY: validate baseline versus

# Make would expand a setting to export it, and a reason may hold $(...).
unexport REASON
$(foreach name,BASE OUT MARGIN REASON A B, \
    $(eval validate baseline versus: export STAGGER_$(name) = $$(value $(name))))
validate baseline versus: export STAGGER_BUILD = $(BUILD)
validate baseline versus: export STAGGER_JOBS = $(JOBS)

validate baseline versus:
	+@scripts/$@
