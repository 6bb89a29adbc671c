.PHONY: bench
bench: $(BUILD)/selfsim ## time selfsim beside its peers; ROWS="text pcap" picks some
	python3 tools/bench/bench.py $< $(BUILD)/bench $(ROWS)
