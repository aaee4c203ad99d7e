# A thin front for CMake. The README lists the targets.
PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
MAKEFLAGS += --no-print-directory

# $(call build,FOLDER,OPTIONS)
build = cmake -S . -B $(1) --log-level=WARNING $(2) && MAKEFLAGS=-s cmake --build $(1) --parallel $(JOBS)
ctest = ctest --test-dir $(1) --parallel $(JOBS) --output-on-failure --no-tests=error

.PHONY: all demo test test-sanitized test-neon lint format bench install clean

all:
	@scripts/packages check build
	@$(call build,build)

demo:
	@scripts/packages install build
	@$(MAKE) all
	build/hayfork --color=auto --stats -n hf_memmem include/hayfork.h src/single/*.c

test:
	@scripts/packages install build test
	@$(call build,build,-DHAYFORK_TESTS=ON)
	$(call ctest,build)
	$(PYTHON) -m pytest -q tests

test-sanitized:
	@scripts/packages install build test sanitized
	@$(call build,build-sanitized,-DHAYFORK_TESTS=ON -DHAYFORK_EMULATE_AVX512=ON \
		'-DHAYFORK_SANITIZE=address;undefined')
	$(call ctest,build-sanitized)
	HAYFORK_BUILD=build-sanitized $(PYTHON) -m pytest -q tests/command

test-neon:
	@scripts/packages install build test neon
	@$(call build,build-neon,--toolchain cmake/aarch64.cmake -DHAYFORK_TESTS=ON \
		-DHAYFORK_PROGRAMS=OFF -DHAYFORK_WERROR=ON)
	$(call ctest,build-neon) -E scalar

lint:
	@scripts/packages install build test lint
	scripts/lint

format:
	git ls-files --cached --others --exclude-standard '*.c' '*.h' | xargs clang-format -i

bench:
	@scripts/packages install build bench
	@$(MAKE) all
	$(PYTHON) bench/run.py $(ONLY)

install: all
	cmake --install build --prefix "$(PREFIX)"

clean:
	rm -rf build build-*
