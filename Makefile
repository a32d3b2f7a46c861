# make             the library and the command, in target/release
# make demo        a C program at work; IMAGE=file.pgm or file.ppm gives it a picture of yours
# make test        every suite whose tools are present
# make lint        formatters in check mode, linters and type checkers
# make dist        archives and wheels for every platform, in target/dist
# make install     into PREFIX (/usr/local), under DESTDIR; `make uninstall` undoes it
#
# Each part of the project keeps its rules in a rules.mk, which adds to TESTS and LINTS.

CARGO ?= cargo
PYTHON ?= python3
CFLAGS ?= -O2
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Werror -pedantic

# make cannot name a file that has a space in its path, so such a checkout uses relative paths.
ROOT := $(if $(word 2,$(CURDIR)),.,$(CURDIR))
LIBDIR := $(ROOT)/target/release
ZERNEX_COMMAND_DIR ?= $(LIBDIR)
BUILD := $(ROOT)/target/build
VENV := $(ROOT)/target/venv
export CARGO_TARGET_DIR := $(CURDIR)/target

# One word for the shell. A path that is used from another folder must be `absolute`.
quoted = '$(subst ','\'',$(1))'
absolute = $(foreach path,$(1),$(call quoted,$(abspath $(path))))

# What the C programs are built for, and run through. `make test-cross` sets both.
SYSTEM := $(shell uname -s)
EMULATOR :=
LAUNCH = $(if $(EMULATOR),$(call quoted,$(EMULATOR)))
# Windows has no rpath, and finds a DLL through PATH.
WITH_LIBRARY = PATH=$(call absolute,$(LIBDIR)):"$$PATH"

# `have` and HAVE_VENV are "yes" or empty.
have = $(shell command -v $(1) >/dev/null 2>&1 && echo yes)
HAVE_VENV := $(shell $(PYTHON) -c \
	'import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo yes)

# $(call skip,SUITE,PACKAGE) reports a suite that cannot run. CI has every tool but MATLAB.
SKIPPED := $(BUILD)/skipped
skip = { mkdir -p $(BUILD) && echo "skipped $(strip $(1)): needs $(strip $(2))" | tee -a $(SKIPPED) \
	$(if $(filter-out matlab,$(1)),&& [ "$$CI" != true ]); }

# Few units inline the kernels well, which a whole run repays, and four still keep two cores busy.
# After an edit, plain `cargo test` is quicker.
RUST_TESTS := $(CARGO) test --all-features --config profile.test.package.zernex.codegen-units=4 \
	--config profile.test.package.zernex.incremental=false
# These compute little, and optimising the library a second time for them would take a minute.
UNIT_TESTS := $(CARGO) test --all-features --lib --config profile.test.package.zernex.opt-level=0

TESTS := test-rust
LINTS := lint-rust lint-python-style lint-c-style lint-shell

.DELETE_ON_ERROR:
.PHONY: all library command venv test rust-tests lint clean $(TESTS) $(LINTS)

all: library command

# cargo builds the crate again whenever its features change. So the library goes without the command's
# only while nothing has asked for the command.
NEEDS_COMMAND := $(filter-out demo library test,$(or $(MAKECMDGOALS),all))$(wildcard $(LIBDIR)/zernex $(LIBDIR)/zernex.exe)
# The Rust tests build the command anyway, so under `make test` the suites that package one take theirs.
command: $(if $(IS_WHOLE_TEST),rust-tests,library)
library:
	$(CARGO) build --release$(if $(NEEDS_COMMAND), --features cli)
	@sh packaging/link-soname.sh $(LIBDIR)

venv: $(if $(HAVE_VENV),$(VENV)/installed)
$(VENV)/installed: .ci/requirements.txt $(wildcard bindings/*/requirements-dev.txt)
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check $(addprefix -r ,$^)
	@touch $@

include $(wildcard examples-c/rules.mk ffi-tests/rules.mk packaging/rules.mk bindings/*/rules.mk)
-include packaging/release/rules.mk benches/rules.mk experiments/rules.mk

# Most suites use one core, so two run at a time. Each one's output is kept together.
SIDE_BY_SIDE := -j2 $(if $(filter output-sync,$(.FEATURES)),--output-sync=target)
test: library venv
	@rm -f $(SKIPPED)
	@$(MAKE) --no-print-directory $(SIDE_BY_SIDE) --assume-old=library IS_WHOLE_TEST=1 \
		ZERNEX_COMMAND_DIR=$(ROOT)/target/debug $(TESTS)
	@echo; if [ -e $(SKIPPED) ]; then echo "Every suite that ran passed."; sort -u $(SKIPPED); \
	else echo "Every suite ran and passed."; fi

# Parts of this build use one core, so other suites run beside it. cargo would look for make's job server.
rust-tests:
	MAKEFLAGS= $(RUST_TESTS) --bins --test '*' --no-run

test-rust: rust-tests
	MAKEFLAGS= $(RUST_TESTS) --bins --test '*'
	MAKEFLAGS= $(RUST_TESTS) --doc
	MAKEFLAGS= $(UNIT_TESTS)

lint: $(if $(HAVE_VENV),$(LINTS))
	$(if $(HAVE_VENV),,$(error the linters need Python 3.11 or later, with python3-venv))

lint-rust:
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets --all-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --lib --no-deps

lint-python-style: venv
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy --strict docs/samples.py

lint-c-style: venv
	$(VENV)/bin/clang-format --dry-run --Werror $(C_SOURCES)

lint-shell: venv
	$(VENV)/bin/shellcheck --external-sources .ci/install .ci/run $(SHELL_SOURCES)

clean:
	rm -rf target
