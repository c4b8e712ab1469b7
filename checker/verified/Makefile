# `make` checks every proof under theories/ and builds aks-verify. See docs/verified.md.

COQFLAGS := -Q theories AksVerified -Q extraction AksExtraction
# A Variable or Hypothesis outside a section is an axiom, so local-declaration is an error.
COQC := coqc -q -noglob $(COQFLAGS) -w -notation-overridden,-ambiguous-paths,+local-declaration
THEORIES := $(sort $(shell find theories -name '*.v'))

OCAMLOPT := ocamlfind ocamlopt -package zarith -I build -inline 100 -strict-sequence
# Every warning is an error, except three on style: two against constructors that are chosen by
# their type, and one against a module with no interface file.
WARNINGS := -w +a-40-42-70 -warn-error +a

.PHONY: all proofs test-mappings clean
.DELETE_ON_ERROR:

all: proofs aks-verify

proofs: $(THEORIES:.v=.vo)

%.vo: %.v
	$(COQC) $<

build/dependencies: $(THEORIES) extraction/Mappings.v
	mkdir -p build
	coqdep $(COQFLAGS) $^ >$@

build/checker.ml: extraction/Extract.v extraction/assumptions.txt extraction/Mappings.vo theories/Main.vo
	$(COQC) $< >build/assumptions.txt
	diff extraction/assumptions.txt build/assumptions.txt

build/mapping_cases.ml: tests/MappingTest.v extraction/Mappings.vo
	$(COQC) $<

# Extracted code is not held to the warnings.
build/checker.cmx build/mapping_cases.cmx: %.cmx: %.ml build/integer.cmx
	$(OCAMLOPT) -w -a -c $<i $<

build/integer.cmx: src/integer.ml
	$(OCAMLOPT) $(WARNINGS) -c $< -o $@

build/%.cmx: src/%.ml src/%.mli
	$(OCAMLOPT) $(WARNINGS) -c $<i -o build/$*.cmi
	$(OCAMLOPT) $(WARNINGS) -c $< -o $@

build/certificate.cmx: build/checker.cmx build/json.cmx
build/foreign.cmx: build/json.cmx
build/main.cmx: build/certificate.cmx build/foreign.cmx

aks-verify: $(patsubst %,build/%.cmx,integer checker json certificate foreign main)
	$(OCAMLOPT) -linkpkg $^ -o $@

test-mappings: tests/mapping_test.ml build/integer.cmx build/mapping_cases.cmx
	$(OCAMLOPT) $(WARNINGS) -c $< -o build/mapping_test.cmx
	$(OCAMLOPT) -linkpkg $(filter %.cmx,$^) build/mapping_test.cmx -o build/mapping_test
	build/mapping_test

clean:
	rm -rf build aks-verify
	find . \( -name '*.vo*' -o -name '*.glob' -o -name '.*.aux' -o -name '.*.cache' \) -delete

ifneq ($(MAKECMDGOALS),clean)
include build/dependencies
endif
