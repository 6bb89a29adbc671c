# The accuracy study. Each table is a file named for its group, length and number of seeds.
STUDY := $(BUILD)/tools/study/study
# The method was developed on seeds below 100.
STUDY_FIRST_SEED ?= 1000
STUDY_TABLES := $(foreach run,standard_65536_100 standard_8192_100 standard_1024_100 \
	held-out_65536_40 held-out_8192_20 held-out_1024_20 traffic_65536_20 traffic_8192_20 \
	development_65536_20, \
	$(BUILD)/study/$(run).md)

$(STUDY): $(call objects,$(wildcard tools/study/*.c)) $(INTERNAL)
	$(LINK) $^ $(LIBS) -o $@

$(BUILD)/study/%.md: $(STUDY)
	@mkdir -p $(@D)
	$(STUDY) $(subst _, ,$*) $(STUDY_FIRST_SEED) >$@

.PHONY: study
study: $(STUDY_TABLES) ## measure the estimators of H, and rewrite the tables of docs/accuracy.md
	awk -v tables='$^' -f tools/study/splice.awk docs/accuracy.md >$(BUILD)/study/accuracy
	cp $(BUILD)/study/accuracy docs/accuracy.md
