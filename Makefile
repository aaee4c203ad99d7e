# A thin front for CMake. CONTRIBUTING.md lists the targets.
PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 600
RELEASE ?= e3de1ca
MAKEFLAGS += --no-print-directory

VERSION = $(shell sed -n 's/^.define HF_VERSION "\(.*\)"/\1/p' include/hayfork.h)
WITH_PYTHON = -DHAYFORK_PYTHON=ON -DPython3_EXECUTABLE=$(PYTHON)
LIBRARY_TESTS = -DHAYFORK_TESTS=ON -DHAYFORK_ASSERTIONS=ON -DHAYFORK_PROGRAMS=OFF -DHAYFORK_WERROR=ON
# The kernels compile faster if they are not unrolled and inlined.
QUICKLY = -DCMAKE_C_FLAGS=-DHF_SANITIZED

# $(call build,FOLDER,OPTIONS[,SUBFOLDER])
build = cmake -S . -B $(1) --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF \
	$(2) && MAKEFLAGS=-s cmake --build $(1)$(3) --parallel $(JOBS)
ctest = ctest --test-dir $(1) --parallel $(JOBS) --output-on-failure --no-tests=error
pytest = $(PYTHON) -m pytest -q -n $(JOBS)

# These builds are slow, or run the same code once more, so they take a share of the random cases.
test-sanitized test-clang test-i686: export HAYFORK_TEST_PERCENT ?= 30
test-threads test-neon test-musl test-windows: export HAYFORK_TEST_PERCENT ?= 15

.PHONY: all library demo install package wheel clean lint format bench bench-release fuzz fuzzers
.PHONY: test test-work test-sanitized test-threads test-fuzz test-clang test-neon test-i686
.PHONY: test-musl test-windows

all:
	@scripts/packages check build
	@$(call build,build)

library:
	@$(call build,build-library,-DHAYFORK_PROGRAMS=OFF)

demo:
	@scripts/packages install build
	@$(MAKE) all
	build/hayfork --color=auto --stats -n hf_memmem include/hayfork.h src/matcher/*.c

# Not every shell expands the ~ of PREFIX=~/.local.
install: all
	cmake --install build --prefix "$(patsubst ~/%,$(HOME)/%,$(PREFIX))"

package:
	@scripts/packages install build package
	@$(call build,build-package,-DCMAKE_INSTALL_PREFIX=/usr)
	cd build-package && cpack -B ../build/packages && rm -r ../build/packages/_CPack_Packages
	scripts/archive hayfork-$(VERSION) build/packages

wheel:
	@scripts/packages install build python
	$(PYTHON) -m pip wheel --no-build-isolation --no-deps --wheel-dir build/packages .

test:
	@scripts/packages install build test python package
	@$(call build,build,-DHAYFORK_TESTS=ON $(WITH_PYTHON) $(if $(CI),-DHAYFORK_WERROR=ON))
	$(call ctest,build)
	$(pytest) tests
	@$(MAKE) test-work

test-work:
	@scripts/packages install build test
	@$(call build,build-work,-DHAYFORK_COUNT_WORK=ON -DHAYFORK_SCAN=ON $(LIBRARY_TESTS),/tests/work)
	$(call ctest,build-work) -R '^work'

test-sanitized:
	@scripts/packages install build test sanitized
	@$(call build,build-sanitized,-DHAYFORK_TESTS=ON -DHAYFORK_EMULATE_AVX512=ON \
		'-DHAYFORK_SANITIZE=address;undefined')
	$(call ctest,build-sanitized)
	HAYFORK_BUILD=build-sanitized $(pytest) --seeds 2 tests/command

# ThreadSanitizer cannot cope with the widest randomisation of addresses.
test-threads:
	@scripts/packages install build test
	@$(call build,build-threads,-DHAYFORK_TESTS=ON -DHAYFORK_SANITIZE=thread)
	setarch -R $(call ctest,build-threads) -R '^(api.sse2|corpus|index|scan.(lines|threads))$$'
	HAYFORK_BUILD=build-threads TSAN_OPTIONS=suppressions=$(CURDIR)/tests/races.supp \
		setarch -R $(pytest) --seeds 1 -m threaded tests/command

fuzzers:
	@scripts/packages install build test clang
	@$(call build,build-fuzz,-DCMAKE_C_COMPILER=clang -DHAYFORK_TESTS=ON -DHAYFORK_FUZZ=ON \
		'-DHAYFORK_SANITIZE=address;undefined',/tests/fuzz)

fuzz: fuzzers
	scripts/fuzz build-fuzz $(FUZZ_SECONDS) $(JOBS) $(ONLY)

test-fuzz: fuzzers
	$(call ctest,build-fuzz) -R '^fuzz'

test-clang:
	@scripts/packages install build test clang
	@$(call build,build-clang,-DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS=-funsigned-char \
		-DHAYFORK_SCAN=ON $(LIBRARY_TESTS))
	$(call ctest,build-clang)

test-neon:
	@scripts/packages install build test neon
	@$(call build,build-neon,--toolchain cmake/aarch64.cmake $(LIBRARY_TESTS))
	$(call ctest,build-neon) -E scalar

test-i686:
	@scripts/packages install build test i686
	@$(call build,build-i686,--toolchain cmake/i686.cmake $(QUICKLY) $(LIBRARY_TESTS))
	$(call ctest,build-i686) -E 'scalar|avx512'

test-musl:
	@scripts/packages install build musl
	@$(call build,build-musl,--toolchain cmake/musl.cmake $(QUICKLY) $(LIBRARY_TESTS))
	$(call ctest,build-musl)

test-windows: export WINEPREFIX = $(CURDIR)/build-windows/wine
test-windows: export WINEDEBUG = -all
test-windows:
	@scripts/packages install build windows
	@$(call build,build-windows,--toolchain cmake/mingw.cmake $(LIBRARY_TESTS))
	/usr/lib/wine/wine64 wineboot --init 2>/dev/null
	$(call ctest,build-windows)
	cmake --install build-windows --prefix build-windows/prefix >/dev/null
	cmake -S examples -B build-windows/user --toolchain $(CURDIR)/cmake/mingw.cmake \
		-DCMAKE_PREFIX_PATH=$(CURDIR)/build-windows/prefix >/dev/null
	MAKEFLAGS=-s cmake --build build-windows/user && $(call ctest,build-windows/user)

lint:
	@scripts/packages install build test python lint
	scripts/lint

format:
	git ls-files --cached --others --exclude-standard '*.c' '*.cpp' '*.h' '*.hpp' '*.js' |\
		xargs clang-format -i

bench:
	@scripts/packages install build python bench
	@$(call build,build,$(WITH_PYTHON))
	$(PYTHON) bench/run.py $(ONLY)

bench-release:
	@scripts/packages install build python bench
	@$(call build,build)
	$(PYTHON) bench/against_release.py $(RELEASE) $(ONLY)

clean:
	rm -rf build build-*
