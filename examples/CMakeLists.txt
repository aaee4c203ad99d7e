# These build on their own too, against an installed hayfork:
#
#   cmake -S examples -B build-examples -DCMAKE_PREFIX_PATH=PREFIX
#   cmake --build build-examples && ctest --test-dir build-examples
cmake_minimum_required(VERSION 3.20)
project(hayfork_examples LANGUAGES C)
if(NOT TARGET hayfork::hayfork)
  find_package(hayfork REQUIRED)
  enable_testing()
endif()

# What follows the expected output is given to the program.
function(add_example source library expected)
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE ${library})
  if(WIN32) # where a program looks for its DLLs beside itself
    add_custom_command(TARGET example_${name} POST_BUILD COMMAND ${CMAKE_COMMAND} -E
      copy_if_different $<TARGET_FILE:${library}> $<TARGET_FILE_DIR:example_${name}>)
  endif()
  add_test(NAME example.${name} COMMAND example_${name} ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

add_example(find.c hayfork::hayfork "^1-3\n9-11\n$")
add_example(rows.c hayfork::hayfork "^2\n0\n0\n0\n$")
add_example(stream.c hayfork::hayfork "^found at 7\n$")
if(TARGET hayfork::index)
  add_example(suffixes.c hayfork::index "^3\n$")
endif()
if(TARGET hayfork::scan)
  add_example(search_tree.c hayfork::scan "^find.c:[0-9]+:int main" "int main" find.c)
endif()

# A toolchain file may name a C compiler alone, whose programs the system's C++ would not match.
if(CMAKE_CXX_COMPILER OR NOT CMAKE_TOOLCHAIN_FILE)
  include(CheckLanguage)
  check_language(CXX)
endif()
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  set(CMAKE_CXX_STANDARD 17)
  add_example(words.cpp hayfork::hayfork "^2 Fig\n22 plum\nA \\*+, a figure and a \\*+\n$")
endif()
