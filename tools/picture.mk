.PHONY: picture
picture: $(BUILD)/selfsim ## draw docs/scales.svg again, for the README
	$< generate onoff --hurst 0.9 --duration 1000s --sources 20 | \
		$< series - --bin 10ms --figure scales --plot docs/scales.svg >/dev/null
