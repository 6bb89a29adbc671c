.PHONY: sample
sample: $(BUILD)/selfsim ## make data/sample.tl.gz again
	$< generate onoff --hurst 0.8 --count 100000 --seed 1 -o data/sample.tl.gz
