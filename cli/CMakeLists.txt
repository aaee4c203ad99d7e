include_directories(${CMAKE_CURRENT_SOURCE_DIR})
find_program(SCDOC scdoc)
if(CMAKE_INSTALL_PREFIX STREQUAL /usr)
  set(zsh_folder vendor-completions)
else()
  set(zsh_folder site-functions)
endif()

# What the programs share. Only the objects that a program uses are linked into it.
add_library(hayfork_cli STATIC
  common/files.c common/flags.c common/help.c common/json.c common/message.c common/nearest.c
  common/notices.c common/output.c common/progress.c common/unopened.c common/values.c
  front/patterns.c front/run.c front/settle.c front/settle_actions.c front/shared_flags.c
  front/slips.c
  print/colors.c print/format.c print/format_json.c print/format_occurrence.c print/prefix.c
  print/printer.c print/ripgrep/colors.c print/ripgrep/graphemes.c print/ripgrep/hyperlinks.c
  print/ripgrep/json.c print/ripgrep/lines.c print/ripgrep/prefix.c print/ripgrep/printer.c
  print/ripgrep/template.c print/ripgrep/text.c)
set_target_properties(hayfork_cli PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(hayfork_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(hayfork_cli PUBLIC hayfork_scan_static hayfork_index_static Threads::Threads)
# So that a program loads only the libraries that it calls.
target_link_options(hayfork_cli INTERFACE LINKER:--as-needed)

# A program is FOLDER/main.c and the further sources. FOLDER/flag_table.c feeds its help, its manual
# page and its completions.
function(add_program name folder)
  add_executable(${name} ${folder}/main.c ${folder}/flag_table.c ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE hayfork_cli)
  install(TARGETS ${name})
  if(CMAKE_CROSSCOMPILING OR NOT SCDOC)
    return()
  endif()

  add_executable(describe-${name} manual/describe.c ${folder}/flag_table.c)
  target_link_libraries(describe-${name} PRIVATE hayfork_cli)
  set(out ${PROJECT_BINARY_DIR}/manual)
  set(template ${CMAKE_CURRENT_SOURCE_DIR}/manual/${name}.1.scd)
  set(made ${out}/${name}.1 ${out}/${name}.bash ${out}/_${name} ${out}/${name}.fish)
  file(MAKE_DIRECTORY ${out})
  add_custom_command(OUTPUT ${made} DEPENDS describe-${name} ${template}
    COMMAND describe-${name} ${name} man < ${template} > ${out}/${name}.scd
    COMMAND ${SCDOC} < ${out}/${name}.scd > ${out}/${name}.1
    COMMAND describe-${name} ${name} bash > ${out}/${name}.bash
    COMMAND describe-${name} ${name} zsh > ${out}/_${name}
    COMMAND describe-${name} ${name} fish > ${out}/${name}.fish)
  add_custom_target(manual-${name} ALL DEPENDS ${made})
  set(data ${CMAKE_INSTALL_DATADIR})
  install(FILES ${out}/${name}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${out}/${name}.bash DESTINATION ${data}/bash-completion/completions RENAME ${name})
  install(FILES ${out}/_${name} DESTINATION ${data}/zsh/${zsh_folder})
  install(FILES ${out}/${name}.fish DESTINATION ${data}/fish/vendor_completions.d)
endfunction()

add_program(hayfork search)

add_program(hay hay hay/built_in_types.c hay/file_types.c hay/read_flags.c hay/settle.c hay/words.c)

add_program(hayfork-index index index/asking.c index/building.c index/inspecting.c index/locating.c
  index/opening.c index/session.c)

# The page's files are joined into one, which the program holds as an array.
foreach(name page.html page.css common.js reasons.js strip.js automaton.js tables.js player.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS explain/page/${name})
  get_filename_component(kind ${name} EXT)
  file(READ explain/page/${name} part)
  string(APPEND page${kind} "${part}")
endforeach()
string(REPLACE @STYLE@ "${page.css}" page "${page.html}")
string(REPLACE @SCRIPT@ "${page.js}" page "${page}")
string(HEX "${page}" page_bytes)
string(REGEX REPLACE "(..)" "0x\\1," page_bytes ${page_bytes})
file(CONFIGURE OUTPUT page.c CONTENT "const unsigned char PAGE[] = {${page_bytes}0};\n")
add_program(hayfork-explain explain explain/compare.c explain/recording.c explain/show_json.c
  explain/show_page.c explain/show_text.c explain/show_trie.c ${CMAKE_CURRENT_BINARY_DIR}/page.c)

find_package(PNG REQUIRED)
add_program(hayfork-grid grid grid/outlines.c grid/picture.c grid/text_grid.c)
target_link_libraries(hayfork-grid PRIVATE PNG::PNG)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC)
