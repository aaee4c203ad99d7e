find_path(DIVSUFSORT_INCLUDE divsufsort.h REQUIRED)
find_library(DIVSUFSORT_LIBRARY divsufsort REQUIRED)
find_library(DIVSUFSORT64_LIBRARY divsufsort64 REQUIRED)

add_library(hayfork_index_objects OBJECT
  builder.c file/index_file.c file/open_index.c
  suffix/lcp.c suffix/repeats.c suffix/shard.c suffix/suffix_build.c suffix/suffix_query.c
  trigram/segment.c trigram/trigram_build.c trigram/trigram_keep.c trigram/trigram_query.c
  trigram/trigrams.c)
target_include_directories(hayfork_index_objects PRIVATE ${includes})
target_include_directories(hayfork_index_objects SYSTEM PRIVATE ${DIVSUFSORT_INCLUDE})

# The shared library has its own copy of what libhayfork.so hides.
add_library(hayfork_index_static STATIC $<TARGET_OBJECTS:hayfork_index_objects>)
add_library(hayfork_index_shared SHARED $<TARGET_OBJECTS:hayfork_index_objects>
  ../base/memory.c ../base/unicode_tables.c)
target_include_directories(hayfork_index_shared PRIVATE ${includes})
set_target_properties(hayfork_index_static PROPERTIES EXPORT_NAME index_static)
set_target_properties(hayfork_index_shared PROPERTIES
  EXPORT_NAME index VERSION ${PROJECT_VERSION} SOVERSION 0 INSTALL_RPATH $ORIGIN)
foreach(linkage static shared)
  set_target_properties(hayfork_index_${linkage} PROPERTIES
    OUTPUT_NAME hayfork-index LINKER_LANGUAGE C)
  target_link_libraries(hayfork_index_${linkage} PUBLIC hayfork_${linkage}
    PRIVATE ${DIVSUFSORT_LIBRARY} ${DIVSUFSORT64_LIBRARY} Threads::Threads)
endforeach()
add_library(hayfork::index ALIAS hayfork_index_shared)
add_library(hayfork::index_static ALIAS hayfork_index_static)
