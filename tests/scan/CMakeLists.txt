find_package(ZLIB REQUIRED)

add_library(scan_support STATIC scan_support.c share_chain.c)
target_include_directories(scan_support PUBLIC ../library ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(scan_support PUBLIC test_support hayfork_scan_static ZLIB::ZLIB)

foreach(name lines mapping no_memory options quota shares text threads)
  add_executable(test_scan_${name} test_${name}.c)
  target_link_libraries(test_scan_${name} PRIVATE scan_support)
  add_test(NAME scan.${name} COMMAND test_scan_${name})
  set_tests_properties(scan.${name} PROPERTIES TIMEOUT 300)
endforeach()
target_link_libraries(test_scan_no_memory PRIVATE failing_memory)
target_link_libraries(test_scan_shares PRIVATE failing_memory)
