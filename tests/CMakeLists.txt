if(HAYFORK_LACKS_CMOCKA)
  set(CMOCKA_INCLUDE ${CMAKE_CURRENT_SOURCE_DIR}/library/stand_in)
else()
  find_path(CMOCKA_INCLUDE cmocka.h REQUIRED)
  find_library(CMOCKA_LIBRARY cmocka REQUIRED)
endif()
if(WIN32)
  add_link_options(-static) # or the tests' threads would need a DLL of the compiler's
endif()

add_library(test_support STATIC library/support.c library/oracle.c library/row_oracle.c
  library/replace_oracle.c)
target_include_directories(test_support SYSTEM PUBLIC ${CMOCKA_INCLUDE})
target_include_directories(test_support PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC hayfork_static ${CMOCKA_LIBRARY} Threads::Threads)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(isas scalar neon)
else()
  set(isas scalar sse2 avx2 avx512)
endif()

# A run on an instruction set that the processor lacks is reported as skipped.
function(add_test_for_each_isa name)
  foreach(isa ${isas})
    add_test(NAME ${name}.${isa} COMMAND test_${name})
    set_tests_properties(${name}.${isa} PROPERTIES
      ENVIRONMENT HAYFORK_ISA=${isa} SKIP_RETURN_CODE 77 TIMEOUT 300)
  endforeach()
endfunction()

foreach(name api classic flags grid lists memmem rows saved sets signatures single)
  add_executable(test_${name} library/test_${name}.c)
  target_link_libraries(test_${name} PRIVATE test_support)
  add_test_for_each_isa(${name})
endforeach()

if(NOT CMAKE_TOOLCHAIN_FILE)
  enable_language(CXX)
  foreach(year 17 20)
    add_executable(test_cxx${year} library/test_cxx.cpp)
    set_property(TARGET test_cxx${year} PROPERTY CXX_STANDARD ${year})
    target_link_libraries(test_cxx${year} PRIVATE test_support)
    add_test(NAME cxx.${year} COMMAND test_cxx${year})
  endforeach()
endif()

include(CheckSymbolExists)
check_symbol_exists(__GLIBC__ stdlib.h HAYFORK_HAS_GLIBC)
add_library(failing_memory OBJECT library/failing_memory.c)
target_link_libraries(failing_memory PUBLIC test_support)
target_link_options(failing_memory INTERFACE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray
  LINKER:--wrap=free,--wrap=getcwd,--wrap=mmap$<$<BOOL:${HAYFORK_HAS_GLIBC}>:64>)

add_executable(test_no_memory library/test_no_memory.c)
target_link_libraries(test_no_memory PRIVATE failing_memory)
add_test(NAME no_memory COMMAND test_no_memory)

if(TARGET hayfork_index_static)
  target_sources(test_support PRIVATE library/index_support.c)
  target_link_libraries(test_support PUBLIC hayfork_index_static)
  target_compile_definitions(test_no_memory PRIVATE HAS_INDEXES)
  foreach(name corpus index suffix_sort)
    add_executable(test_${name} library/test_${name}.c)
    target_link_libraries(test_${name} PRIVATE test_support)
    add_test(NAME ${name} COMMAND test_${name})
  endforeach()
  target_include_directories(test_suffix_sort PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # An FM-index has a second copy of its loops, for processors that cannot count bits.
  add_test(NAME corpus.scalar COMMAND test_corpus)
  set_tests_properties(corpus.scalar PROPERTIES
    ENVIRONMENT "HAYFORK_ISA=scalar;HAYFORK_TEST_PERCENT=30")
endif()

if(TARGET hayfork_scan_static)
  add_subdirectory(scan)
  add_subdirectory(work)
endif()

if(HAYFORK_PROGRAMS)
  add_subdirectory(fuzz)
  if(NOT HAYFORK_SANITIZE)
    add_library(faults MODULE command/faults.c)
    set_target_properties(faults PROPERTIES
      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} C_VISIBILITY_PRESET default)
  endif()
endif()
