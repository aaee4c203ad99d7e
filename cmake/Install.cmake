include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hayfork)
install(TARGETS hayfork_shared hayfork_static EXPORT hayfork-targets)
install(DIRECTORY include/ TYPE INCLUDE PATTERN index.h EXCLUDE PATTERN scan.h EXCLUDE)
set(pc_names hayfork)
foreach(part index scan)
  if(TARGET hayfork_${part}_shared)
    install(TARGETS hayfork_${part}_shared hayfork_${part}_static EXPORT hayfork-targets)
    install(FILES include/hayfork/${part}.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hayfork)
    list(APPEND pc_names hayfork-${part})
  endif()
endforeach()
install(EXPORT hayfork-targets NAMESPACE hayfork:: DESTINATION ${package_dir})

write_basic_package_version_file(hayfork-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/hayfork-config.cmake ${PROJECT_BINARY_DIR}/hayfork-config-version.cmake
        DESTINATION ${package_dir})

# Relative to the file itself, so that the prefix can be chosen when installing.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
foreach(name ${pc_names})
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
install(FILES LICENSE TYPE DOC RENAME copyright)
