foreach(name find stream)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE hayfork::hayfork)
endforeach()

add_test(NAME example.find COMMAND example_find)
set_tests_properties(example.find PROPERTIES PASS_REGULAR_EXPRESSION "^1-3\n9-11\n$")
add_test(NAME example.stream COMMAND example_stream)
set_tests_properties(example.stream PROPERTIES PASS_REGULAR_EXPRESSION "^found at 7\n$")
