find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

set(package ${CMAKE_CURRENT_BINARY_DIR}/hayfork)
set(native
  batch_pool.c bus_errors.c characters.c columns.c compiling.c cursor.c event_queue.c file_search.c
  index.c index_builder.c iterator.c matches.c module.c native.c new_file.c packed_results.c
  replacing.c row_batch.c scanning.c search_plan.c searcher.c shortcut.c stream.c
  text.c text_methods.c)
list(TRANSFORM native PREPEND native/)
add_library(hayfork_python MODULE ${native})
set_target_properties(hayfork_python PROPERTIES
  PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(hayfork_python
  PRIVATE hayfork_scan_static hayfork_index_static Threads::Threads Python3::Module)
target_link_options(hayfork_python PRIVATE LINKER:--exclude-libs,ALL)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS hayfork/*.py)
file(GLOB old_copies ${package}/*.py)
if(old_copies)
  file(REMOVE ${old_copies})
endif()
foreach(source ${sources})
  configure_file(${source} ${package} COPYONLY)
endforeach()
