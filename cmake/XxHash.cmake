# xxHash is used as one header, which serves any system. A compiler for another C library must not
# see the system headers that lie beside it, so it gets a copy in a folder of its own.
include(CheckIncludeFile)
check_include_file(xxhash.h HAYFORK_HAS_XXHASH)
if(NOT HAYFORK_HAS_XXHASH)
  unset(HAYFORK_HAS_XXHASH CACHE)
  find_file(HAYFORK_XXHASH_HEADER xxhash.h PATHS /usr/include NO_CMAKE_FIND_ROOT_PATH)
  if(NOT HAYFORK_XXHASH_HEADER)
    message(FATAL_ERROR "xxhash.h is missing; Debian has it in libxxhash-dev")
  endif()
  configure_file(${HAYFORK_XXHASH_HEADER} xxhash/xxhash.h COPYONLY)
  include_directories(SYSTEM ${PROJECT_BINARY_DIR}/xxhash)
endif()
