# make calibrate [PROBLEMS=500] [SEED=100001] [SAMPLE=n]: the rates of the verdicts. See
# docs/calibration.md.
.PHONY: calibrate
calibrate:
	@scripts/install-packages build
	@$(MAKE) $(BUILD)/calibrate
	@SOLVER_CC="$(CC) $(LANGUAGE) -O3 -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=off $(ARCH)" \
	    scripts/calibrate $(BUILD) $(JOBS) "$(or $(SEED),100001)" "$(or $(PROBLEMS),500)" "$(SAMPLE)"

$(BUILD)/calibrate: $(call objects_of,objects,$(call sources_in,scripts/calibration)) \
    $(BUILD)/libstagger.a
	@echo "link $@"
	@$(LINK) -o $@ $^ $(LIBS)
