add_library(hayfork_index_objects OBJECT
  builder.c file/index_file.c file/open_index.c
  corpus/batch.c corpus/catalog.c corpus/corpus.c corpus/count.c corpus/dead_rows.c corpus/feed.c
  corpus/jobs.c corpus/lcp.c corpus/locate.c corpus/new_shards.c corpus/old_shards.c
  corpus/passages.c corpus/positions.c corpus/repeats.c corpus/seams.c corpus/text.c
  corpus/version_1.c corpus/whole_text.c
  fm/block_write.c fm/fm_search.c fm/fm_shard.c fm/fm_tables.c fm/fm_walk.c fm/fm_write.c
  sorting/hashed_names.c sorting/suffix_sort.c sorting/suffix_sort_wide.c
  suffix/key_search.c suffix/suffix_search.c suffix/suffix_shard.c
  trigram/segment.c trigram/trigram_build.c trigram/trigram_keep.c trigram/trigram_query.c
  trigram/trigrams.c)
target_include_directories(hayfork_index_objects PRIVATE ${includes})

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
  target_link_libraries(hayfork_index_${linkage} PUBLIC hayfork_${linkage} PRIVATE Threads::Threads)
endforeach()
add_library(hayfork::index ALIAS hayfork_index_shared)
add_library(hayfork::index_static ALIAS hayfork_index_static)
