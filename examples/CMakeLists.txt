foreach(name find stream)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE hayfork::hayfork)
endforeach()

add_test(NAME example.find COMMAND example_find)
set_tests_properties(example.find PROPERTIES PASS_REGULAR_EXPRESSION "^1-3\n9-11\n$")
add_test(NAME example.stream COMMAND example_stream)
set_tests_properties(example.stream PROPERTIES PASS_REGULAR_EXPRESSION "^found at 7\n$")

if(TARGET hayfork::index)
  add_executable(example_suffixes suffixes.c)
  target_link_libraries(example_suffixes PRIVATE hayfork::index)
  add_test(NAME example.suffixes COMMAND example_suffixes)
  set_tests_properties(example.suffixes PROPERTIES PASS_REGULAR_EXPRESSION "^3\n$")
endif()

if(TARGET hayfork::scan)
  add_executable(example_search_tree search_tree.c)
  target_link_libraries(example_search_tree PRIVATE hayfork::scan)
  add_test(NAME example.search_tree COMMAND example_search_tree "Permission is" LICENSE
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(example.search_tree PROPERTIES PASS_REGULAR_EXPRESSION "^LICENSE:[0-9]+:Perm")
endif()
