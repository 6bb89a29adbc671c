.PHONY: predictors
predictors: $(BUILD)/selfsim ## the table of docs/predictors.md; SELFSIM_DATA adds real traces
	@tools/predictors $<
