# make bench [ROUNDS=5] [BASE=rev]: speed and memory, against OpenFOAM and a STREAM triad (docs/speed.md).
ROUNDS ?= 5
BENCH := $(BUILD)/benchmark

.PHONY: bench
bench: export BENCH_BASE = $(value BASE)
bench:
	@scripts/install-packages build report bench
	@$(MAKE) all $(addprefix $(BENCH)/,triad quads.msh triangles.msh tetrahedra.msh)
	@scripts/bench $(BUILD)/stagger $(BENCH) $(ROUNDS) "$$BENCH_BASE"

$(BENCH)/triad: scripts/benchmark/triad.c $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) $(COMPILE) $(WARNINGS) $(ARCH) $< -o $@

$(BENCH)/%.msh: scripts/benchmark/disc.geo
	@echo "mesh $@"
	@mkdir -p $(@D)
	@gmsh -3 -v 1 $< -setnumber $* 1 -format msh22 -o $@
