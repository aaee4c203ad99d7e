set(includes ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})

# tests/work has the function that this makes each basic block call.
if(HAYFORK_COUNT_WORK)
  add_compile_options(-fsanitize-coverage=trace-pc -O1)
  add_compile_definitions(HF_SANITIZED)
endif()

# GCC keeps vectors on the stack as if Windows aligned that to more than 16 bytes.
if(WIN32 AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

add_library(hayfork_portable OBJECT
  base/byte_shares.c base/edges.c base/lock.c base/memory.c base/patterns.c base/random.c
  base/unicode_tables.c
  engines/engine.c engines/observer.c engines/row_cursor.c
  engines/classic/aho_corasick.c engines/classic/bm.c engines/classic/bm_badchar.c
  engines/classic/borders.c engines/classic/classic.c engines/classic/dfa.c engines/classic/kmp.c
  engines/classic/naive.c engines/classic/rk.c engines/classic/shift_and.c
  engines/multi/automaton.c engines/multi/automaton_build.c engines/multi/automaton_lazy.c
  engines/multi/candidates.c engines/multi/chain.c engines/multi/double_array.c
  engines/multi/hashed.c engines/multi/pivots.c
  engines/multi/set.c engines/multi/set_build.c engines/multi/shuffle.c engines/multi/survey.c
  engines/multi/table.c engines/multi/tuning.c engines/multi/whole_lines.c
  engines/signature/compile_motifs.c engines/signature/compile_signatures.c
  engines/signature/draft.c engines/signature/hex.c engines/signature/hex_tokens.c
  engines/signature/kmers.c engines/signature/rarity.c
  engines/signature/signature_search.c engines/signature/verify.c
  engines/single/oneshot.c engines/single/probes.c engines/single/single.c
  engines/single/single_build.c engines/single/skip.c engines/single/tuning.c
  engines/single/two_way.c engines/single/unfolded.c
  grid/by_anchor.c grid/by_hash.c grid/by_rows.c grid/grid.c
  kernels/dispatch.c
  matcher/compile.c matcher/describe.c matcher/folded_search.c matcher/folding.c matcher/iterator.c
  matcher/matcher.c matcher/names.c matcher/oneshot.c matcher/plan.c matcher/replace.c
  matcher/rows.c matcher/saved.c matcher/search.c matcher/stream.c matcher/wildcards.c)
target_include_directories(hayfork_portable PRIVATE ${includes})
set(objects $<TARGET_OBJECTS:hayfork_portable>)

# Only these objects get instruction-set flags, so the library runs on any processor of its family.
macro(add_kernels isa)
  add_library(hayfork_${isa} OBJECT kernels/kernels.c)
  target_include_directories(hayfork_${isa} PRIVATE ${includes})
  target_compile_definitions(hayfork_${isa} PRIVATE
    HF_ISA=${isa} HF_ISA_HEADER="base/vector/${isa}.h")
  target_compile_options(hayfork_${isa} PRIVATE ${ARGN})
  list(APPEND objects $<TARGET_OBJECTS:hayfork_${isa}>)
endmacro()

add_kernels(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64|i.86)$")
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
  add_kernels(sse2 -msse2)
  # GCC's generic tuning splits unaligned 256-bit loads in two.
  add_kernels(avx2 ${avx2_flags} -mtune=haswell)
  if(HAYFORK_EMULATE_AVX512)
    # SIMDe adds bytes as signed numbers.
    add_kernels(avx512 ${avx2_flags} -Wno-psabi -fno-sanitize=signed-integer-overflow)
    target_compile_definitions(hayfork_avx512 PRIVATE HF_EMULATE_AVX512)
    target_compile_definitions(hayfork_portable PRIVATE HF_EMULATE_AVX512)
  else()
    add_kernels(avx512 ${avx2_flags} -mavx512f -mavx512bw -mavx512vl -mavx512vbmi -mavx512vbmi2
                       -mtune=icelake-server)
  endif()
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  add_kernels(neon)
endif()

add_library(hayfork_static STATIC ${objects})
add_library(hayfork_shared SHARED ${objects})
set_target_properties(hayfork_static PROPERTIES EXPORT_NAME static)
set_target_properties(hayfork_shared PROPERTIES
  EXPORT_NAME hayfork VERSION ${PROJECT_VERSION} SOVERSION 0)
foreach(library hayfork_static hayfork_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME hayfork LINKER_LANGUAGE C)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  if(NOT WIN32)
    target_link_libraries(${library} PRIVATE Threads::Threads)
  endif()
endforeach()
if(WIN32)
  target_link_options(hayfork_shared PRIVATE -static-libgcc) # so that it needs no other DLL
  include(../cmake/Exports.cmake)
  set(public ${PROJECT_SOURCE_DIR}/include/hayfork)
  hayfork_export_from_dll(hayfork_shared
    ${public}.h ${public}/grid.h ${public}/signature.h ${public}/trace.h)
endif()
add_library(hayfork::hayfork ALIAS hayfork_shared)
add_library(hayfork::static ALIAS hayfork_static)

if(HAYFORK_INDEX OR HAYFORK_SCAN OR HAYFORK_PROGRAMS OR HAYFORK_PYTHON)
  add_subdirectory(index)
endif()
if(HAYFORK_SCAN OR HAYFORK_PROGRAMS OR HAYFORK_PYTHON)
  add_subdirectory(scan)
endif()
