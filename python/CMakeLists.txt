find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

set(package ${CMAKE_CURRENT_BINARY_DIR}/hayfork)
add_library(hayfork_python MODULE native/module.c native/matcher.c native/matches.c native/index.c)
set_target_properties(hayfork_python PROPERTIES
  PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(hayfork_python PRIVATE hayfork_index_static Python3::Module)
target_link_options(hayfork_python PRIVATE LINKER:--exclude-libs,ALL)

file(MAKE_DIRECTORY ${package})
file(GLOB sources hayfork/*.py)
foreach(source ${sources})
  configure_file(${source} ${package} COPYONLY)
endforeach()
