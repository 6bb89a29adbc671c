# The pages' style sheet and scripts go into the program as lists of bytes.
ASSETS := $(patsubst src/report/assets/%,$(BUILD)/generated/%.inc,$(wildcard src/report/assets/*))

$(BUILD)/generated/%.inc: src/report/assets/%
	@mkdir -p $(@D)
	od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

$(BUILD)/src/report/html/assets.o: $(ASSETS)
