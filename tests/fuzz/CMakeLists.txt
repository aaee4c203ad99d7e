add_library(fuzz_support OBJECT fuzzing.c surviving.c)
target_include_directories(fuzz_support PUBLIC ../library)
target_link_libraries(fuzz_support PUBLIC test_support hayfork_cli)
set(wrapped die complain calloc free)
list(TRANSFORM wrapped PREPEND LINKER:--wrap=)

# Without HAYFORK_FUZZ they are only compiled, so that the linters see them.
function(add_fuzzer name)
  if(HAYFORK_FUZZ)
    add_executable(fuzz_${name} ${ARGN})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer ${wrapped})
    add_test(NAME fuzz.${name} COMMAND fuzz_${name} -seed=1 -runs=4000 -max_total_time=8
      -malloc_limit_mb=4200 -dict=${CMAKE_CURRENT_SOURCE_DIR}/words.dict)
    file(GLOB found found/${name}.*) # inputs that once failed
    if(found)
      add_test(NAME fuzz.${name}.found COMMAND fuzz_${name} ${found})
    endif()
  else()
    add_library(fuzz_${name} OBJECT ${ARGN})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
endfunction()

foreach(name archives codecs control_groups decoders ignore_files matcher normal_forms pattern_lists
             recipes records saved_sets sequences signatures tables)
  add_fuzzer(${name} ${name}.c)
endforeach()
add_fuzzer(grids grids.c ${PROJECT_SOURCE_DIR}/cli/grid/text_grid.c)
add_fuzzer(hay_values hay_values.c ${PROJECT_SOURCE_DIR}/cli/hay/built_in_types.c
  ${PROJECT_SOURCE_DIR}/cli/hay/file_types.c ${PROJECT_SOURCE_DIR}/cli/hay/words.c)
add_fuzzer(shares shares.c ../scan/share_chain.c)
foreach(kind fm suffix trigram)
  string(TOUPPER ${kind} name)
  add_fuzzer(${kind}_indexes indexes.c)
  target_compile_definitions(fuzz_${kind}_indexes PRIVATE
    FUZZED_KIND=HF_INDEX_${name} SAMPLES="${PROJECT_SOURCE_DIR}/tests/compat")
endforeach()
