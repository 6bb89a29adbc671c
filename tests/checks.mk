# The checks that need more than cmocka. `tools/bootstrap packages ci mpi` installs what they use.
.PHONY: mpi-test package-test
mpi-test: $(BUILD)/selfsim $(BUILD)/selfsim-mpi ## run selfsim-mpi under mpirun
	tests/mpi/check $(BUILD)

package-test: ## build, install and use the last commit as a clone, a tarball and a .deb
	tests/package/check

$(BUILD)/refuse.so: tests/memory/preload/refuse.c
	$(CC) -std=c11 -D_GNU_SOURCE -O1 -fPIC -shared $(WARNINGS) $< -o $@

.PHONY: memory-test
memory-test: $(BUILD)/selfsim $(BUILD)/refuse.so ## refuse allocations; RUNS=100000 tries them all
	tests/memory/check $(BUILD) $(RUNS)
