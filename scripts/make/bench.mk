# make bench [ROUNDS=5]: speed and memory, against OpenFOAM and a STREAM triad (docs/speed.md).
ROUNDS ?= 5

.PHONY: bench
bench:
	@scripts/install-packages build bench
	@$(MAKE) $(BUILD)/stagger $(BUILD)/triad
	@scripts/bench $(BUILD)/stagger $(BUILD)/triad $(ROUNDS)

$(BUILD)/triad: scripts/benchmark/triad.c $(BUILD)/flags
	@$(CC) $(COMPILE) $(WARNINGS) $(ARCH) $< -o $@
