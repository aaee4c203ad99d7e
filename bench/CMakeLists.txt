# The peers are installed by run.py, which passes STRINGZILLA_INCLUDE.
find_package(PkgConfig REQUIRED)
pkg_check_modules(HYPERSCAN REQUIRED IMPORTED_TARGET libhs)

add_library(bench_common STATIC common.c contenders.c hyperscan.c stringzilla.c)
target_include_directories(bench_common SYSTEM PRIVATE ${STRINGZILLA_INCLUDE})
set_source_files_properties(stringzilla.c PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
target_link_libraries(bench_common PUBLIC hayfork_static PkgConfig::HYPERSCAN ${CMAKE_DL_LIBS})

foreach(name case compile lists rows single)
  add_executable(bench_${name} ${name}.c)
  target_link_libraries(bench_${name} PRIVATE bench_common)
endforeach()

add_executable(bench_floor floor.c)
target_link_libraries(bench_floor PRIVATE Threads::Threads)

enable_language(CXX)
add_executable(bench_corpus_index corpus_index.c sdsl.cpp)
set_property(TARGET bench_corpus_index PROPERTY CXX_STANDARD 17)
set_source_files_properties(sdsl.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
target_link_libraries(bench_corpus_index PRIVATE
  bench_common hayfork_index_static sdsl divsufsort divsufsort64)
