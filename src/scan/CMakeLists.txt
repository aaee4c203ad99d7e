# libhayfork-scan is made of io/, walk/ and scan/.
set(sources
  io/allocation.c io/archive.c io/archive_input.c io/archive_stream.c io/attributes.c io/backlog.c
  io/codec.c io/codec_bzip2.c io/codec_compress.c io/codec_gzip.c io/codec_lz4.c io/codec_xz.c
  io/codec_zstd.c io/cpu_quota.c io/crew.c io/decode_converters.c io/decode_tables.c
  io/decode_unicode.c io/decoder.c io/decompressor.c io/diff.c io/encoder.c io/encoding.c
  io/encoding_names.c io/excerpt.c io/fallback.c io/fast_inflate.c io/fasta.c io/fault.c io/icu.c
  io/line_window.c io/mapping.c io/member.c io/monitor.c io/named_lists.c io/new_file.c
  io/normalizer.c io/on_demand.c io/packing.c io/part_finder.c io/parts.c io/path_list.c io/paths.c
  io/pattern_list.c io/reader.c io/record_splitter.c io/replacement.c io/sniffing.c io/source.c
  io/spellings.c io/spool.c io/table.c io/table_columns.c io/table_list.c io/text_file.c
  io/threads.c io/unpacker.c io/utf8.c io/whole_file.c io/zip_directory.c io/zip_member.c
  scan/block.c scan/conditions.c scan/cut_positions.c scan/cut_records.c scan/cut_sequences.c
  scan/cut_spans.c scan/cut_stream.c scan/cutter.c scan/deliver.c scan/editor.c scan/file_tally.c
  scan/findings.c scan/found_indexes.c scan/hints.c scan/history.c scan/indexed_search.c scan/job.c
  scan/lane.c scan/mapped_search.c scan/named_query.c scan/normal_search.c scan/occurrences.c
  scan/origins.c scan/outcome.c scan/pattern_checks.c scan/pipeline.c scan/query.c
  scan/query_saving.c scan/recorder.c scan/request.c scan/request_rules.c scan/rewrite.c scan/scan.c
  scan/scheduler.c scan/search_block.c scan/search_records.c scan/search_runs.c scan/select.c
  scan/select_context.c scan/share.c scan/sharing.c scan/smart_case.c scan/summary.c scan/tally.c
  scan/unseen.c scan/workers.c walk/braces.c walk/folder_listing.c walk/git_command.c
  walk/git_files.c walk/git_repository.c walk/gitignore.c walk/glob_index.c walk/ignore_files.c
  walk/ignore_rules.c walk/index_guide.c walk/index_roots.c
  walk/indexed_tree.c walk/member_walk.c walk/name_filter.c walk/path_filter.c walk/recipe.c
  walk/shortcut.c walk/sorted_walk.c walk/stamps.c walk/subtree.c
  walk/tree_location.c walk/walk.c walk/wildcards.c)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/src/)
add_library(hayfork_scan_objects OBJECT ${sources})

# Only hayfork-index uses these. No public function leads to them, so the shared library lacks them.
add_library(hayfork_scan_static STATIC $<TARGET_OBJECTS:hayfork_scan_objects>
  ../walk/first_change.c ../walk/index_in_place.c ../walk/tree_indexing.c ../walk/tree_listing.c)
target_link_libraries(hayfork_scan_static PUBLIC hayfork_static PRIVATE hayfork_index_static)

# The shared library has its own hidden copy of the code that reads an index, and of what that needs
# of libhayfork's. Linking libhayfork-index would make every program load the suffix sorter.
add_library(hayfork_scan_shared SHARED $<TARGET_OBJECTS:hayfork_scan_objects>
  ../base/memory.c ../base/unicode_tables.c)
add_dependencies(hayfork_scan_shared hayfork_index_static)
target_link_libraries(hayfork_scan_shared
  PUBLIC hayfork_shared PRIVATE $<BUILD_INTERFACE:$<TARGET_FILE:hayfork_index_static>>)
target_link_options(hayfork_scan_shared PRIVATE LINKER:--exclude-libs,ALL)

set_target_properties(hayfork_scan_static PROPERTIES EXPORT_NAME scan_static)
set_target_properties(hayfork_scan_shared PROPERTIES
  EXPORT_NAME scan VERSION ${PROJECT_VERSION} SOVERSION 0 INSTALL_RPATH $ORIGIN)
target_include_directories(hayfork_scan_objects PRIVATE ${includes})
foreach(linkage static shared)
  set_target_properties(hayfork_scan_${linkage} PROPERTIES OUTPUT_NAME hayfork-scan)
  target_include_directories(hayfork_scan_${linkage} PRIVATE ${includes})
  target_link_libraries(hayfork_scan_${linkage} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
endforeach()
add_library(hayfork::scan ALIAS hayfork_scan_shared)
add_library(hayfork::scan_static ALIAS hayfork_scan_static)
