.PHONY: browser-test
browser-test: $(BUILD)/selfsim ## test the pages in Chromium; REQUIRE_BROWSER=1 forbids a skip
	@SELFSIM=$(abspath $(BUILD)/selfsim) REQUIRE_BROWSER=$(REQUIRE_BROWSER) tests/browser/run

test: browser-test
