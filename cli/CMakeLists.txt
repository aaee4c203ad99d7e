add_executable(hayfork
  block.c colors.c cores.c flag_table.c flags.c format.c help.c history.c input.c job.c main.c
  message.c options.c output.c pattern_list.c query.c results.c scheduler.c search.c select.c
  source.c stored.c tally.c walk.c)
set_target_properties(hayfork PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(hayfork PRIVATE hayfork_static Threads::Threads)
install(TARGETS hayfork)
